// The first steps of a fit are far longer than its errors, and a small share of the rows points the way as well as all.

import { subsample } from "../../fcn/data-set/subsample.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { SEGMENT_ROWS } from "../../formula/kernel/blocks.js";
import { clamp } from "../../math/vector.js";
import { Dispersion } from "../../optimize/least-squares/dispersion.js";
import type { MethodSpec } from "../spec/spec.js";
import { type FitterRun, isValid, runFitter } from "./run-fitter.js";

const SHARE = 1 / 64;
/** On a shorter table too little is saved. */
const LEAST_ROWS = 8 * SEGMENT_ROWS;
const PATIENCE = 30;
/** The cost must be within `SLACK` of a parabola at so many standard errors from the minimum. */
const REACH = 3;
const SLACK = 0.25;

/** Moves the start of a fit of one long table to the minimum of a subsample, if that is sure to lie near the whole's. */
export function takeHeadStart(fcn: StatedFCN, { method, maxIterations, timeLimit }: MethodSpec): void {
  const { dataSets, priors, rowsUsed } = fcn.problem();
  if (rowsUsed < LEAST_ROWS || dataSets.length > 1 || dataSets[0].whitening) return;
  if (maxIterations !== undefined || priors.length > 0 || fcn.constraints() || fcn.objective().isLinear) return;
  const few = fcn.withDataSets([subsample(dataSets[0], Math.max(SEGMENT_ROWS, SHARE * rowsUsed))]);
  const run = runFitter(
    few,
    { method: typeof method === "string" ? method : "auto", timeLimit, covariance: "hessian", tolerance: 1e-6 },
    PATIENCE,
  );
  if (isValid(run) && isParabolic(run)) fcn.setFreeParameters(run.outcome.x);
}

/** A subsample that has missed a narrow peak, or hardly shows a faint one, has lost what the start knew of it. */
function isParabolic({ fcn, outcome, covariance }: FitterRun): boolean {
  const objective = fcn.objective();
  const { lower, upper } = fcn.bounds();
  const variance = Dispersion.at(fcn.linearize()).errorDef;
  const riseAlong = (axis: Float64Array, errors: number): number => {
    const x = outcome.x.map((value, j) => clamp(value + errors * Math.sqrt(variance) * axis[j], lower[j], upper[j]));
    return (objective.value(x) - outcome.value) / variance;
  };
  return covariance.factor.every((axis) =>
    [-REACH, REACH].every((errors) => Math.abs(riseAlong(axis, errors) / REACH ** 2 - 1) < SLACK),
  );
}
