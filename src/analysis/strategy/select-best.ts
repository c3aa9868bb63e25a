// Which of two fits of one cost is to be reported.
import { pooledTest } from "../../assessment/pooled-test.js";
import { fittedDataSets } from "../../fcn/fitted-data-set.js";
import { startAbandoned } from "../../findings/catalogue/convergence.js";
import type { Warning } from "../../findings/warning.js";
import { Dispersion } from "../../optimize/least-squares/dispersion.js";
import { type FitterRun, isValid } from "./run-fitter.js";

/** Minima that differ by less than this, in standard errors squared, are equal. */
const SAME_MINIMUM = 0.01;
/** What a fit that is not sound must gain over a sound one, in the same unit: a peak can always collapse on a stray row. */
const VALIDITY_MARGIN = 4;

export function isBetter(challenger: FitterRun, holder: FitterRun): boolean {
  if (!isUsable(challenger) || !isUsable(holder)) return isUsable(challenger);
  const gained = gain(challenger, holder);
  if (isSound(challenger) !== isSound(holder)) return gained > (isSound(holder) ? VALIDITY_MARGIN : -VALIDITY_MARGIN);
  return gained > (challenger.outcome.converged && !holder.outcome.converged ? -SAME_MINIMUM : SAME_MINIMUM);
}

/** Valid, or on its way to a lowest cost that no finite parameters reach. Either is a true answer about the model. */
export function isSound(run: FitterRun): boolean {
  return isValid(run) || hasDiverged(run);
}

/** A run that is still descending at the cap on iterations is taken to have diverged too. */
export function hasDiverged({ outcome: { termination } }: FitterRun): boolean {
  return termination.reason === "unbounded" || termination.reason === "max-iterations";
}

/** The warning that the fit from the user's start gave way to another. */
export function abandonedFor(own: FitterRun, other: FitterRun): Warning {
  const isLower = isUsable(own) && gain(other, own) > SAME_MINIMUM;
  return startAbandoned(isUsable(own) ? own.outcome.value : undefined, other.outcome.value, isLower);
}

/** Whether the cost that a run reached can be compared with that of another. */
export function isUsable(run: FitterRun): boolean {
  const { value, termination } = run.outcome;
  return Number.isFinite(value) && termination.reason !== "infeasible" && (isValid(run) || !isUnboundedLikelihood(run));
}

/** A density that is negative where no event lies can be raised without bound where they do. */
function isUnboundedLikelihood({ fcn, outcome }: FitterRun): boolean {
  const tests = fittedDataSets(fcn).flatMap((fitted) => {
    const test = fitted.dataSet.likelihood.goodness(fitted);
    return test?.bias === Infinity ? [{ fitted, test }] : [];
  });
  if (tests.length === 0) return false;
  const { negative, chiSquared } = pooledTest(tests, outcome.x.length);
  return negative !== undefined || Number.isNaN(chiSquared);
}

/** How much lower the first is than the second, in standard errors squared. */
export function gain({ point: first }: FitterRun, { point: second }: FitterRun): number {
  const { resolution } = Dispersion.at(first.value < second.value ? first : second);
  return (second.value - first.value) / Math.max(resolution, 1e-7 * Math.abs(first.value)) || 0;
}
