import type { Statistics } from "../../../assessment/statistics.js";
import { isRecord } from "../../../check.js";
import { HippofitError } from "../../../error.js";
import { Curve } from "../../../fcn/curve/curve.js";
import type { CovarianceKind } from "../../../fcn/likelihoods/row-cost.js";
import type { Ties } from "../../../fcn/parameters/ties.js";
import type { Warning } from "../../../findings/warning.js";
import type { Estimate, Measurement } from "../../../inference/estimate.js";
import { type DataSetRecord, type PlainCurve, plainCurve } from "../../../inference/prediction/fitted-model.js";
import { definitionsOf } from "../../../models/model.js";
import type { Iteration } from "../../../optimize/run.js";
import type { Termination } from "../../../optimize/solver.js";
import { modelOf } from "../../spec/create-fcn.js";
import type { FitRequest } from "../../spec/spec.js";
import type { FitRecord } from "../record.js";
import { numbersByName, type Saved, toSaved } from "./numbers.js";
import { checkSaved } from "./saved-shape.js";
import { loadSpec, plainJSON, type SavedSpec, saveSpec } from "./saved-spec.js";

const FORMAT = "hippofit-fit";
const VERSION = 1;

/** The members of a result that are worked out from its record. They are saved for other programs to read. */
interface SavedValues {
  readonly values: Readonly<Record<string, number>>;
  readonly errors: Readonly<Record<string, number>>;
  readonly free: readonly string[];
  readonly covariance: readonly (readonly number[])[];
  readonly correlation: readonly (readonly number[])[];
  readonly derived: Readonly<Record<string, Measurement>>;
  readonly rowsUsed: number;
}

interface SavedSummary {
  readonly minimum: number;
  readonly dof: number;
  readonly statistics: Statistics;
  readonly converged: boolean;
  readonly valid: boolean;
  readonly termination: Termination;
  readonly warnings: readonly Warning[];
  readonly method: string;
  readonly searched: boolean;
  readonly covarianceKind: CovarianceKind;
  readonly errorScale: "absolute" | "scaled";
  readonly iterations: number;
  readonly evaluations: number;
  readonly trace?: readonly Iteration[];
}

/** What `fromJSON` needs besides. */
interface SavedState {
  readonly estimate: Omit<Estimate, "factor"> & { readonly axes: Estimate["factor"] };
  readonly derived: Ties;
  readonly dataSets: readonly (Omit<DataSetRecord, "curve"> & PlainCurve)[];
}

/** A saved result. A number that is not finite stands as the text "NaN", "Infinity" or "-Infinity". */
export type FitJSON = Saved<SavedValues & SavedSummary> & {
  readonly format: typeof FORMAT;
  readonly version: number;
  /** The spec; for `fitTogether`, the options. */
  readonly spec: Partial<SavedSpec>;
  /** For `fitTogether`, the spec of each data set. */
  readonly parts?: readonly SavedSpec[];
  /** For `FitResult.fromJSON` alone. */
  readonly state: unknown;
};

export function save(record: FitRecord, figures: SavedValues): FitJSON {
  const { request, dataSets, estimate, derived, ...outline } = record;
  const specs = request.specs.map((spec, k) =>
    saveSpec(spec, (dataSets.find((each) => each.spec === k) as DataSetRecord).curve.model),
  );
  // The definitions are saved with the spec.
  const { factor, define: _, ...rest } = estimate;
  const state: SavedState = {
    estimate: { ...rest, axes: factor },
    derived,
    dataSets: dataSets.map(({ curve, ...facts }) => ({ ...facts, ...plainCurve(curve) })),
  };
  const asked =
    request.specs[0] === request.options ? { spec: specs[0] } : { spec: plainJSON(request.options), parts: specs };
  return { format: FORMAT, version: VERSION, ...toSaved({ ...figures, ...outline }), ...asked, state: toSaved(state) };
}

export function load(source: FitJSON | string): FitRecord {
  const json = parsed(source);
  checkSaved(json);
  const {
    dof,
    converged,
    valid,
    termination,
    warnings,
    method,
    searched,
    covarianceKind,
    errorScale,
    iterations,
    evaluations,
  } = json;
  const specs = (json.parts ?? [json.spec as SavedSpec]).map(loadSpec);
  const request: FitRequest = { specs, options: json.parts ? json.spec : specs[0] };
  const models = specs.map(modelOf);
  const { estimate, derived, dataSets } = json.state as Saved<SavedState>;
  return {
    ...{ request, derived, converged, valid, termination, method, searched, covarianceKind, errorScale },
    warnings: warnings as Warning[],
    dataSets: dataSets.map(({ variables, ties, output, samples, noise, across, domain, ...rest }) => ({
      ...(rest as Omit<DataSetRecord, "curve" | "domain">),
      // Release 1.0 had only built-in costs, each named as its family.
      family: rest.family ?? rest.costName,
      curve: Curve.of({
        ...{ model: models[Number(rest.spec)], variables, ties, output: Number(output ?? 0), noise },
        across: across && [Number(across[0]), Number(across[1])],
        samples: samples?.map(({ x, y, name, dose }) => ({
          ...{ x: Float64Array.from(x, Number), y: Float64Array.from(y, Number) },
          ...(name !== undefined && { name }),
          ...(dose !== undefined && { dose: Number(dose) }),
        })),
      }),
      domain: domain.map(([low, high]) => [Number(low), Number(high)]),
    })),
    estimate: {
      names: estimate.names,
      ties: estimate.ties,
      define: definitionsOf(models),
      values: Float64Array.from(estimate.values, Number),
      free: estimate.free.map(Number),
      factor: estimate.axes.map((axis) => Float64Array.from(axis, Number)),
      scale: Number(estimate.scale),
      scatter: Number(estimate.scatter),
      undetermined: estimate.undetermined.map(Number),
    },
    minimum: Number(json.minimum),
    dof: Number(dof),
    statistics: numbersByName(json.statistics),
    iterations: Number(iterations),
    evaluations: Number(evaluations),
    trace: json.trace?.map(
      ({ x, ...figures }) => ({ ...numbersByName(figures), x: x.map(Number) }) as unknown as Iteration,
    ),
  };
}

function parsed(source: FitJSON | string): FitJSON {
  let json: unknown = source;
  try {
    if (typeof source === "string") json = JSON.parse(source.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new HippofitError(
      "bad-saved-fit",
      `This is not a saved fit, or it is cut off: ${(error as Error).message}. Give the whole text that was saved.`,
    );
  }
  if (!isRecord(json) || json.format !== FORMAT) {
    throw new HippofitError(
      "bad-saved-fit",
      `This is not a saved fit: it has no "format": "${FORMAT}". Give what toJSON or --json wrote.`,
    );
  }
  if (json.version !== VERSION) {
    const remedy =
      typeof json.version === "number" && json.version > VERSION
        ? "Upgrade hippofit to open it."
        : "The file is damaged.";
    throw new HippofitError(
      "unknown-version",
      `This fit was saved in format version ${JSON.stringify(json.version)}, and this hippofit reads version ${VERSION}. ${remedy}`,
    );
  }
  return json as FitJSON;
}
