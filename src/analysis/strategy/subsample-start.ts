// The first steps of a fit are far longer than its errors, and a small subsample of the rows gives them as well as all.

import { probeAxis } from "../../covariance/axis-probe.js";
import { subsample } from "../../fcn/data-set/subsample.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { SEGMENT_ROWS } from "../../formula/kernel/blocks.js";
import { Dispersion } from "../../optimize/least-squares/dispersion.js";
import type { MethodSpec } from "../spec/spec.js";
import { type FitterRun, isValid, runFitter } from "./run-fitter.js";

const FRACTION = 1 / 64;
/** On a shorter table too little is saved. */
const MIN_ROWS = 8 * SEGMENT_ROWS;
/** A subsample that needs more iterations than this is no guide. */
const ITERATION_CAP = 30;

/** Moves the start of a fit of one long table to the minimum of a subsample, if that is sure to lie near the whole's. */
export function startFromSubsample(fcn: StatedFCN, { method, maxIterations, timeLimit }: MethodSpec): void {
  const { dataSets, priors, rowsUsed } = fcn.problem();
  if (rowsUsed < MIN_ROWS || dataSets.length > 1 || dataSets[0].whitening) return;
  if (maxIterations !== undefined || priors.length > 0 || fcn.constraints() || fcn.objective().isLinear) return;
  const few = fcn.withDataSets([subsample(dataSets[0], Math.max(SEGMENT_ROWS, FRACTION * rowsUsed))]);
  const run = runFitter(
    few,
    { method: typeof method === "string" ? method : "auto", timeLimit, covariance: "hessian", tolerance: 1e-6 },
    ITERATION_CAP,
  );
  if (isValid(run) && isParabolic(run)) fcn.setFreeParameters(run.outcome.x);
}

/**
 * Whether the cost is within 25% of a parabola at three standard errors, along every axis. A subsample that has missed
 * a narrow peak, or hardly shows a faint one, fails this, and would lose what the start knew of the peak.
 */
function isParabolic({ point, covariance }: FitterRun): boolean {
  const rise = 3 ** 2 * Dispersion.at(point).errorDef;
  return covariance.factor.every((axis) => {
    const ratios = probeAxis(point, axis, Math.sqrt(rise), rise);
    return ratios.length === 2 && ratios.every((ratio) => Math.abs(ratio - 1) < 0.25);
  });
}
