import type { Observations } from "../fcn/data-set/observations.js";
import type { StatedFCN } from "../fcn/stated-fcn.js";
import { clamp } from "../math/vector.js";
import type { SearchControls } from "./budget.js";
import { SearchContext } from "./context.js";
import { polishedMinima, polishedRivals } from "./multistart/candidates.js";
import { byCost, type Trial } from "./multistart/local-solve.js";
import { polish } from "./multistart/polish.js";
import { residualsLookRandom } from "./multistart/stop-rule.js";
import { ResidualFeatures } from "./propose/residual-features.js";
import { discountOutliers, withoutOutliers } from "./surrogate/outliers.js";
import { ReducedProblem } from "./surrogate/reduced-problem.js";
import { Surrogate } from "./surrogate/surrogate.js";

/** The rows of a surrogate, of the larger one of a second pass, and the most that a faint wave can ask for. */
const SURROGATE_ROWS = 600;
const SECOND_PASS_ROWS = 4000;
const MAX_ROWS = 100_000;
/** A line of this power stands well clear of the noise in a periodogram. */
const CLEAR_POWER = 30;

/** A search for the lowest minima of a cost, given the user's `start` (NaN for none). It never changes the FCN. */
export class Search {
  private readonly context: SearchContext;
  /** The free parameters that the surrogates have, and the start with a stand-in for those of the noise. */
  private readonly free: readonly number[];
  private readonly base: Float64Array;
  private readonly observed: readonly Observations[];
  /** Surrogates of all data sets. There is a second list where outliers can be judged in two ways. */
  private readonly views: readonly (readonly Surrogate[])[];

  constructor(fcn: StatedFCN, start: readonly number[], controls: SearchControls) {
    const { problem, rng } = (this.context = SearchContext.of(fcn, start, controls));
    const { ofNoise, parameters } = this.context;
    const isOfNoise = new Set(ofNoise);
    this.free = this.context.free.filter((index) => !isOfNoise.has(index));
    this.base = this.context.start.map((value, index) =>
      isOfNoise.has(index) && Number.isNaN(value) ? clamp(1, parameters[index].lower, parameters[index].upper) : value,
    );
    this.observed = problem.dataSets.map((dataSet) => dataSet.likelihood.observe(dataSet));
    const surrogates = problem.dataSets.map((dataSet, k) => {
      const ways = dataSet.likelihood.loss ? withoutOutliers(this.observed[k]) : [this.observed[k]];
      return ways.map(
        (rows) => new Surrogate(dataSet, problem.indicesOf(dataSet.parameterNames), rows, SURROGATE_ROWS, rng),
      );
    });
    const first = surrogates.map(([surrogate]) => surrogate);
    this.views = surrogates.some(({ length }) => length > 1)
      ? [first, surrogates.map((ways) => ways[ways.length - 1])]
      : [first];
  }

  /** The user's start with what it lacks filled in, best first. */
  complete(): Trial[] {
    const [{ start, budget }, { free }] = [this.context, this];
    const missing = free.filter((index) => Number.isNaN(start[index]));
    return budget.during(0, missing.length < free.length ? 0.3 : 0.99, () => this.minima(missing, []));
  }

  /** Starts at the lowest minima, best first, given the values that a fit has `reached` already. */
  globalSearch(reached: Float64Array): Trial[] {
    return this.context.budget.during(0, 0.99, () => this.minima(this.free, [reached]));
  }

  /** The minima apart from that of a sound fit which may be as low, best first. It makes no pass over all rows for none. */
  otherMinima(reached: Float64Array): Trial[] {
    const { context, views } = this;
    const found = views.flatMap((view, k) =>
      context.budget.during(k / views.length, (k + 1) / views.length, () =>
        polishedRivals(new ReducedProblem(context, view, this.base, this.free), reached),
      ),
    );
    return found.sort(byCost);
  }

  /** The best values near those that a fit has `reached`, with each break point tried in the neighbouring gaps. */
  polish(reached: Float64Array): Float64Array {
    const { context, views } = this;
    return polish(new ReducedProblem(context, views[0], this.base, this.free), reached, Infinity).values;
  }

  /** Reports that the search is over. False if the time limit ended it. */
  finish(): boolean {
    const { budget } = this.context;
    budget.report(1);
    return !budget.wasCutShort;
  }

  private minima(free: readonly number[], seeds: readonly Float64Array[]): Trial[] {
    const { context, views } = this;
    const [{ budget }, { base: start }] = [context, this];
    const [surrogates] = views;
    const fraction = 0.7 / views.length;
    const found = views.flatMap((view, k) =>
      budget.during(k * fraction, (k + 1) * fraction, () =>
        polishedMinima(new ReducedProblem(context, view, start, free), seeds),
      ),
    );
    const [{ values, cost }] = found.sort(byCost);
    const sizes =
      cost < Infinity && !budget.isSpent ? surrogates.map((surrogate) => rowsForSecondPass(surrogate, values)) : [];
    if (sizes.some((size) => size > 0)) {
      const larger = surrogates.map((surrogate, k) => {
        const all = this.observed[k];
        const rows = surrogate.dataSet.likelihood.loss ? discountOutliers(all, surrogate.expected(values, all)) : all;
        return surrogate.of(rows, Math.max(sizes[k], SURROGATE_ROWS));
      });
      const reduced = new ReducedProblem(context, larger, start, free, { after: values });
      found.push(...budget.during(0.7, 1, () => polishedMinima(reduced, [values])));
    }
    // Where no trial had a cost, the linear parameters were never solved for. The fit will say what is wrong.
    const filled = (value: number, index: number): number =>
      Number.isNaN(value) ? clamp(1, context.parameters[index].lower, context.parameters[index].upper) : value;
    return found.sort(byCost).map((trial) => ({ ...trial, values: trial.values.map(filled) }));
  }
}

/** The rows for a second pass, or 0. The first may have taken a narrow feature for outliers, or missed a faint one. */
function rowsForSecondPass(surrogate: Surrogate, values: Float64Array): number {
  const { all, rows, features, dataSet } = surrogate;
  if (rows !== all && features.waves.length > 0) {
    const [n, power] = [all.y.length, new ResidualFeatures(surrogate, [], values).strongestPower()];
    if (power > 2 * Math.log(n) + 10) return clamp((CLEAR_POWER * n) / power, SECOND_PASS_ROWS, MAX_ROWS);
  }
  return dataSet.likelihood.loss || (rows !== all && !residualsLookRandom(surrogate, values, all))
    ? SECOND_PASS_ROWS
    : 0;
}
