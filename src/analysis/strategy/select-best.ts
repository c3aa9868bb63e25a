// Which of two fits of one cost is to be reported.
import { fittedDataSets } from "../../fcn/fitted-data-set.js";
import type { Warning } from "../../findings/warning.js";
import { formatNumber } from "../../format-number.js";
import { pooledTest } from "../../inference/goodness/pooled-test.js";
import { Dispersion } from "../../optimize/least-squares/dispersion.js";
import { type FitterRun, isValid } from "./run-fitter.js";

// Differences of cost, in standard errors squared.
const CLEARLY_LOWER = 0.01;
/** What a fit that is not valid must gain over one that is: a peak can always collapse on a stray row. */
const WORTH_VALIDITY = 4;

export function isBetter(challenger: FitterRun, holder: FitterRun): boolean {
  if (!isUsable(challenger) || !isUsable(holder)) return isUsable(challenger);
  const gained = gain(challenger, holder);
  if (isValid(challenger) !== isValid(holder)) return gained > (isValid(holder) ? WORTH_VALIDITY : -WORTH_VALIDITY);
  return gained > (challenger.outcome.converged && !holder.outcome.converged ? -CLEARLY_LOWER : CLEARLY_LOWER);
}

/** The position of a jump is the same minimum anywhere between two rows, and the search puts it midway. */
export function isRecentred(other: FitterRun, own: FitterRun): boolean {
  const { insensitive } = own.covariance;
  const isSame = (value: number, k: number): boolean =>
    insensitive.includes(k) || Math.abs(other.outcome.x[k] - value) <= 1e-6 * Math.abs(value);
  const isEqual = other.outcome.converged && Math.abs(gain(other, own)) <= CLEARLY_LOWER;
  return insensitive.length > 0 && isEqual && own.outcome.x.every(isSame);
}

/** Says that the fit from the user's start gave way to another. */
export function startAbandoned(own: FitterRun, other: FitterRun): Warning {
  const ending = isUsable(own) ? `ended at a cost of ${formatNumber(own.outcome.value)}` : "could not go on";
  const kind = isUsable(own) && gain(other, own) > CLEARLY_LOWER ? "lower" : "sounder";
  const found = `a search found a ${kind} minimum, ${formatNumber(other.outcome.value)}, which is reported instead`;
  return {
    code: "start-abandoned",
    message: `The fit from the given start ${ending}, and ${found}. To keep to the start, set limits or use search "never".`,
  };
}

function isUsable(run: FitterRun): boolean {
  const { value, termination } = run.outcome;
  return Number.isFinite(value) && termination.reason !== "infeasible" && (isValid(run) || !isBottomless(run));
}

/** A density that is negative where no event lies can be raised without bound where they do. */
function isBottomless({ fcn, outcome }: FitterRun): boolean {
  const tests = fittedDataSets(fcn).flatMap((fitted) => {
    const test = fitted.dataSet.likelihood.goodness(fitted);
    return test?.bias === Infinity ? [{ fitted, test }] : [];
  });
  if (tests.length === 0) return false;
  const { negative, chiSquared } = pooledTest(tests, outcome.x.length);
  return negative !== undefined || Number.isNaN(chiSquared);
}

/** How much lower the first is than the second, in standard errors squared. */
function gain({ fcn, outcome }: FitterRun, second: FitterRun): number {
  const lower = outcome.value < second.outcome.value ? fcn : second.fcn;
  const { resolution } = Dispersion.at(lower.linearize());
  return (second.outcome.value - outcome.value) / Math.max(resolution, 1e-7 * Math.abs(outcome.value)) || 0;
}
