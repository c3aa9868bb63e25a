import type { DataInput } from "../data/data-source.js";
import { deferredNoiseCheck } from "./diagnostics/noise.js";
import { FitResult } from "./result/fit-result.js";
import { recordOf } from "./result/record.js";
import { fcnFactory } from "./spec/build-fcn.js";
import { type JointOptions, type JointPart, jointRequest } from "./spec/joint-request.js";
import { checkSpec, type FitRequest, type FitSpec } from "./spec/spec.js";
import { findMinimum } from "./strategy/find-minimum.js";

/** A spec that has been checked and compiled, to fit to any number of tables. */
export interface PreparedFit {
  /** The same as `fit(data, spec)`. */
  fit(data: DataInput): FitResult;
}

/**
 * Fits a model to a table. It is synchronous and deterministic, and changes neither argument.
 * A poor or failed fit is a result, with `valid` and `warnings` to say so; bad input throws a `HippofitError`.
 *
 * @example
 * const result = fit(data, { model: "a*exp(-t/tau) + c", y: "counts", sigma: "err" });
 */
export function fit(data: DataInput, spec: FitSpec): FitResult {
  return prepare(spec).fit(data);
}

/** Checks a spec once, for many fits. */
export function prepare(spec: FitSpec): PreparedFit {
  const checked = checkSpec(spec);
  const solve = solver({ specs: [checked], options: checked });
  return { fit: (data) => solve([data]) };
}

/**
 * Fits several data sets at once, each with its own model and cost. Equal names are one parameter.
 * A key of `options` that concerns a data set, such as `sigma`, is the default for all of them.
 */
export function fitTogether(parts: readonly JointPart[], options: JointOptions = {}): FitResult {
  return solver(jointRequest(parts, options))(parts.map(({ data }) => data));
}

function solver(request: FitRequest): (tables: readonly DataInput[]) => FitResult {
  const state = fcnFactory(request);
  return (tables) => {
    const { fcn, warnings } = state(tables);
    const found = findMinimum(fcn, request);
    const record = recordOf(request, found, warnings);
    return new FitResult(record, () => found.fcn, deferredNoiseCheck({ found, estimate: record.estimate, request }));
  };
}
