import { type Assessment, isInadequate } from "../../assessment/assess.js";
import { explainsMoreThanChance, FEW_DOF } from "../../assessment/significance.js";
import { featuresOf } from "../../search/structure/features.js";
import { type FitterRun, isValid } from "./run-fitter.js";

/** A fit with few degrees of freedom is trusted only if it has uncertainties, or leaves no more than this fraction of the variance. */
const MAX_UNEXPLAINED = 0.01;

/** Whether a fit may have ended in the wrong minimum. It reads only what the result needs anyway. */
export function needsSearch(run: FitterRun, assessment: Assessment): boolean {
  if (!isValid(run) || isInadequate(assessment)) return true;
  const { rSquared, pValue } = assessment.statistics;
  const dof = run.fcn.calcDegreesOfFreedom();
  if (rSquared === undefined || dof <= 0) return false;
  if (!explainsMoreThanChance(rSquared, run.outcome.x.length - 1, dof)) return true;
  return dof < FEW_DOF && pValue === undefined && 1 - rSquared > MAX_UNEXPLAINED && isMultimodal(run);
}

/** Whether quite different values could fit a few rows about as well: with a wave, a break point, or several peaks. */
function isMultimodal({ fcn, point }: FitterRun): boolean {
  const { waves, components } = featuresOf(fcn.problem().residualBlocks[0].cost);
  const placed = components.filter(({ positions }) => positions.length > 0);
  return waves.length > 0 || placed.length > 1 || point.objective.breakVariables("any").length > 0;
}
