// What is said of the minima that a search found and the result does not report.
import { varianceOf } from "../../covariance/factor.js";
import { rowStatistics } from "../../fcn/data-set/data-set.js";
import { pick } from "../../fcn/data-set/select-rows.js";
import { fittedDataSets } from "../../fcn/fitted-data-set.js";
import { lowerDegenerate, rivalMinimum, searchFoundLower } from "../../findings/catalogue/convergence.js";
import type { Warning } from "../../findings/warning.js";
import { concatenate, dot } from "../../math/vector.js";
import { Dispersion } from "../../optimize/least-squares/dispersion.js";
import type { Trial } from "../../search/multistart/local-solve.js";
import { type FitterRun, isValid } from "./run-fitter.js";
import { gain, isUsable } from "./select-best.js";

/** A minimum this much higher, in standard errors squared, is still a twentieth as likely. */
const RIVAL_MARGIN = 6;
/** A minimum is a separate one if a parameter differs by this many standard errors. Nearer, the errors cover it. */
const SEPARATION = 4;
/** A smaller difference, in standard errors squared, is one of convergence. */
const RESOLUTION = 1e-3;

/** Whether a trial of the search is worth a fit: it is lower than a valid fit, or nearly as low and far from it. */
export function mayRival({ values, cost }: Trial, best: FitterRun): boolean {
  if (!isValid(best)) return false;
  const { resolution } = Dispersion.at(best.point);
  const excess = (cost - best.outcome.value) / resolution;
  if (excess < -RESOLUTION) return true;
  return excess < RIVAL_MARGIN && isSeparate(pick(values, best.fcn.layout().free), best);
}

/** At most one warning: of the lowest of the other runs, or else of the best rival. */
export function otherMinimumWarnings(best: FitterRun, others: readonly FitterRun[]): Warning[] {
  const usable = others.filter(isUsable).sort((a, b) => a.outcome.value - b.outcome.value);
  const lower = usable.find((run) => gain(run, best) > RESOLUTION && !isAlias(run, best));
  if (lower) {
    const [reduction, values] = [best.outcome.value - lower.outcome.value, freeValuesByName(lower)];
    return [isValid(lower) ? searchFoundLower(reduction, values) : lowerDegenerate(reduction, values)];
  }
  const rival = usable.find(
    (run) => isValid(run) && gain(best, run) < RIVAL_MARGIN && isSeparate(run.outcome.x, best) && !isAlias(run, best),
  );
  return rival ? [rivalMinimum(gain(best, rival), freeValuesByName(rival))] : [];
}

function isSeparate(x: Float64Array, { outcome, point, covariance }: FitterRun): boolean {
  const scale = covariance.kind === "sandwich" ? 1 : Dispersion.at(point).resolution;
  return x.some((value, j) => (value - outcome.x[j]) ** 2 > SEPARATION ** 2 * scale * varianceOf(covariance.factor, j));
}

/** Whether two fits have the same curve at every row, as when two peaks have changed places. */
function isAlias(run: FitterRun, best: FitterRun): boolean {
  const [first, second] = [run, best].map(({ fcn }) =>
    concatenate(fittedDataSets(fcn).map(({ dataSet, values }) => rowStatistics(dataSet, values).pull)),
  );
  const difference = first.map((pull, row) => pull - second[row]);
  return dot(difference, difference) <= RESOLUTION * Dispersion.at(best.point).resolution;
}

function freeValuesByName({ fcn }: FitterRun): Record<string, number> {
  return Object.fromEntries(fcn.freeParameters().map(({ name, value }) => [name, value]));
}
