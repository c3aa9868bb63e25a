// Which of two fits of one cost is to be reported.
import { pooledTest } from "../../assessment/pooled-test.js";
import { Prediction } from "../../fcn/curve/prediction.js";
import type { FittedRows } from "../../fcn/data-set/bound-rows.js";
import { failedIntegration, fittedDataSets, hasNegativeWeights } from "../../fcn/fitted-data-set.js";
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

/**
 * Valid, or on its way to a lowest cost that no finite parameters reach. Either is a true answer about the model. But a
 * mixture of densities nearly always has such a limit, so for events only a valid fit is sound.
 */
export function isSound(run: FitterRun): boolean {
  return (
    isValid(run) ||
    (hasDiverged(run) && run.fcn.problem().dataSets.every(({ likelihood }) => likelihood.rowsAre !== "events"))
  );
}

/** A run that is still descending at the cap on iterations is taken to have diverged too. */
export function hasDiverged({ outcome: { termination } }: FitterRun): boolean {
  return termination.reason === "unbounded" || termination.reason === "max-iterations";
}

/** The warning that the fit from the user's start gave way to another. */
export function abandonedFor(own: FitterRun, other: FitterRun): Warning {
  const isLower = isUsable(own) && gain(other, own) > SAME_MINIMUM;
  return startAbandoned(
    isUsable(own) ? own.outcome.value : undefined,
    other.outcome.value,
    isLower,
    failedIntegration(own.fcn),
  );
}

/** Whether the cost that a run reached can be compared with that of another. */
export function isUsable(run: FitterRun): boolean {
  const { value, termination } = run.outcome;
  return Number.isFinite(value) && termination.reason !== "infeasible" && (isValid(run) || !isUnboundedLikelihood(run));
}

/** A density can be raised without bound where events lie: by being negative where none do, by a spike on one value, or by vanishing at a negative weight. */
function isUnboundedLikelihood({ fcn, outcome }: FitterRun): boolean {
  if (!outcome.converged && hasNegativeWeights(fcn)) return true;
  const tests = fittedDataSets(fcn).flatMap((fitted) => {
    const test = fitted.dataSet.likelihood.goodness(fitted);
    return test?.bias === Infinity ? [{ fitted, test }] : [];
  });
  if (tests.length === 0) return false;
  if (tests.some(({ fitted }) => !fitted.dataSet.curve.across && hasSpike(fitted))) return true;
  const { negative, chiSquared } = pooledTest(tests, outcome.x.length);
  return negative !== undefined || Number.isNaN(chiSquared);
}

/** Whether the density at some event is too high to last until the next, for it would integrate to more than 1. */
function hasSpike({ dataSet, values }: FittedRows): boolean {
  const [x] = dataSet.rows.columns;
  const distinct = x.toSorted().filter((value, k, sorted) => value !== sorted[k - 1]);
  const density = Prediction.of(dataSet.curve, dataSet.domain, true).evaluate(values, {
    columns: [distinct],
    length: distinct.length,
  });
  const gapAt = (k: number): number =>
    Math.min(distinct[k] - (distinct[k - 1] ?? -Infinity), (distinct[k + 1] ?? Infinity) - distinct[k]);
  return density.some((value, k) => !(value * gapAt(k) < 1));
}

/** How much lower the first is than the second, in standard errors squared. */
export function gain({ point: first }: FitterRun, { point: second }: FitterRun): number {
  const { resolution } = Dispersion.at(first.value < second.value ? first : second);
  return (second.value - first.value) / Math.max(resolution, 1e-7 * Math.abs(first.value)) || 0;
}
