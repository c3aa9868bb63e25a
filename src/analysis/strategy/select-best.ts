// Which of two fits of one cost is to be reported.
import type { Warning } from "../../error.js";
import { isUnweighted } from "../../fcn/data-set/data-set.js";
import { formatNumber } from "../../format-number.js";
import { fittedSamples } from "../../inference/fitted-data-set.js";
import { pooledTest } from "../../inference/goodness/pooled-test.js";
import { type Descent, isValid } from "./run-fitter.js";

// Differences of cost, in standard errors squared.
const CLEARLY_LOWER = 0.01;
/** What a fit that is not valid must gain over one that is: a peak can always collapse on a stray row. */
const WORTH_VALIDITY = 4;

export function isBetter(challenger: Descent, holder: Descent): boolean {
  if (!isUsable(challenger) || !isUsable(holder)) return isUsable(challenger);
  const gained = gain(challenger, holder);
  if (isValid(challenger) !== isValid(holder)) return gained > (isValid(holder) ? WORTH_VALIDITY : -WORTH_VALIDITY);
  return gained > (challenger.outcome.converged && !holder.outcome.converged ? -CLEARLY_LOWER : CLEARLY_LOWER);
}

/** The position of a jump is the same minimum anywhere between two rows, and the search puts it midway. */
export function isRecentred(other: Descent, own: Descent): boolean {
  const { idle } = own.covariance;
  const isSame = (value: number, k: number): boolean =>
    idle.includes(k) || Math.abs(other.outcome.x[k] - value) <= 1e-6 * Math.abs(value);
  const isEqual = other.outcome.converged && Math.abs(gain(other, own)) <= CLEARLY_LOWER;
  return idle.length > 0 && isEqual && own.outcome.x.every(isSame);
}

/** Says that the fit from the user's start gave way to another. */
export function startAbandoned(own: Descent, other: Descent): Warning {
  const ending = isUsable(own) ? `ended at a cost of ${formatNumber(own.outcome.value)}` : "could not go on";
  const kind = isUsable(own) && gain(other, own) > CLEARLY_LOWER ? "lower" : "sounder";
  const found = `a search found a ${kind} minimum, ${formatNumber(other.outcome.value)}, which is reported instead`;
  return {
    code: "start-abandoned",
    message: `The fit from the given start ${ending}, and ${found}. To keep to the start, set limits or use search "never".`,
  };
}

function isUsable(descent: Descent): boolean {
  const { value, termination } = descent.outcome;
  return Number.isFinite(value) && termination.reason !== "infeasible" && (isValid(descent) || !isBottomless(descent));
}

/** A density that is negative where no event lies can be raised without bound where they do. */
function isBottomless({ fcn, outcome }: Descent): boolean {
  const events = fittedSamples(fcn).filter(({ sample }) => sample.cost.events);
  if (events.length === 0) return false;
  const { negative, chiSquared } = pooledTest(events, outcome.x.length);
  return negative !== undefined || Number.isNaN(chiSquared);
}

/** How much lower the first is than the second, in standard errors squared. */
function gain({ fcn, outcome }: Descent, second: Descent): number {
  const { samples, parts } = fcn.problem();
  const perRow = Math.min(outcome.value, second.outcome.value) / Math.max(1, fcn.calcDegreesOfFreedom());
  // Uncertainties that are stated far too large must not make every minimum look the same.
  const stated = samples.some(({ cost }) => cost.events) ? 1 : Math.min(1, perRow);
  const unit = samples.every(isUnweighted) ? perRow : stated;
  const rounding = (1e-10 * Math.hypot(...parts.map(({ magnitude }) => magnitude))) ** 2;
  return (second.outcome.value - outcome.value) / (Math.max(unit, 1e-7 * Math.abs(outcome.value)) + rounding) || 0;
}
