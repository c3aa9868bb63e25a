import { findMinima } from "../surrogate/densities.js";
import { ReducedProblem } from "../surrogate/reduced-problem.js";
import { searchJointly } from "./joint.js";
import { refine } from "./local-search.js";
import { byCost, type Trial } from "./local-solve.js";
import { bestCandidates, MAX_MINIMA, type MultistartOptions, THOROUGH } from "./multistart.js";
import { polish } from "./polish.js";

/** The rows of all the candidates together that may be fitted in full. */
const POLISHED_ROWS = 1e6;
/** A robust fit of up to this many rows is also started from so many random halves of them. */
const FEW_ROWS = 100;
const HALVES = 16;
/** How far above the lowest a surrogate's minimum may lie and still win on the true cost, in standard errors squared. */
const MARGIN = 20;

/** A check looks further than a search for a start: its seed passes the stop rule from the first. */
const CHECKING: MultistartOptions = { ...THOROUGH, failuresIfGood: 8 };

/** The best minima of the surrogates, each taken to its minimum of the true cost. */
export function polishedMinima(reduced: ReducedProblem, seeds: readonly Float64Array[]): Trial[] {
  const starts = surrogateMinima(reduced, seeds, THOROUGH).map(({ values }) => values);
  return polishAll(reduced, starts, fitsToHalves(reduced, starts[0]));
}

/** The same without the minimum that `reached` lies in. */
export function polishedRivals(reduced: ReducedProblem, reached: Float64Array): Trial[] {
  const own = refine(reduced, reached);
  const others = surrogateMinima(reduced, [own.values], CHECKING)
    .filter((trial) => reduced.isLower(trial, own) || reduced.isLower(own, trial))
    .map(({ values }) => values);
  return polishAll(reduced, others, fitsToHalves(reduced, reached));
}

function polishAll(reduced: ReducedProblem, starts: readonly Float64Array[], more: readonly Float64Array[]): Trial[] {
  const affordable = Math.max(2, POLISHED_ROWS / reduced.context.problem.rowsUsed);
  const polished: Trial[] = [];
  for (const values of [...starts.slice(0, affordable), ...more])
    polished.push(polish(reduced, values, Math.min(...polished.map(({ cost }) => cost))));
  return polished.sort(byCost).slice(0, MAX_MINIMA);
}

function surrogateMinima(reduced: ReducedProblem, seeds: readonly Float64Array[], options: MultistartOptions): Trial[] {
  const { context, surrogates, structure } = reduced;
  if (surrogates.length > 1 && structure.nonlinear.length > 0) return [reduced.project(searchJointly(reduced, seeds))];
  const minima = findMinima(reduced, [...seeds, ...regressionStarts(reduced)], options);
  return bestCandidates(reduced, minima, context.hasConstraints ? Infinity : MARGIN);
}

/** A regression on many columns inside exp or a logistic has one minimum, which zeros lead to and random draws may not. */
function regressionStarts({ context, surrogates, structure, base, free }: ReducedProblem): Float64Array[] {
  const isRegression = surrogates[0].rows.variables.length > 2 && structure.nonlinear.length > 0;
  const zeros = base.map((value, index) => (free.includes(index) ? 0 : value));
  return isRegression && context.isWithinLimits(zeros) ? [zeros] : [];
}

/** Among few rows, neighbours cannot tell which are the outliers. Some random halves of the rows will hold none. */
function fitsToHalves(reduced: ReducedProblem, from: Float64Array): Float64Array[] {
  const { context, surrogates, base, free } = reduced;
  if (context.problem.rowsUsed > FEW_ROWS || !surrogates.every(({ dataSet }) => dataSet.likelihood.loss)) return [];
  return Array.from({ length: HALVES }, () => {
    const halves = surrogates.map((surrogate) => {
      const all = surrogate.dataSet.likelihood.observe(surrogate.dataSet);
      return surrogate.of({ ...all, weight: all.weight.map((each) => (context.rng.chance(0.5) ? each : 1e-6 * each)) });
    });
    return new ReducedProblem(context, halves, base, free, { like: reduced }).localSolve(from, { iterations: 10 })
      .values;
  });
}
