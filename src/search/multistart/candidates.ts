import { findMinima, findOneMinimum } from "../surrogate/densities.js";
import { ReducedProblem } from "../surrogate/reduced-problem.js";
import { areOneTable } from "../surrogate/surrogate.js";
import { canonicalize } from "../symmetry/canonicalize.js";
import { searchJointly } from "./joint.js";
import { refine } from "./local-search.js";
import { byCost, type Trial } from "./local-solve.js";
import { bestCandidates, MAX_MINIMA, type MultistartOptions, THOROUGH } from "./multistart.js";
import { polish } from "./polish.js";

/** The rows of all the candidates together that may be fitted in full. */
const POLISHED_ROWS = 1e6;
/** Up to this many rows, or events, a surrogate may rank the minima otherwise than the true cost does. */
const FEW_ROWS = 100;
const FEW_EVENTS = 500;
/** The random subsets of such rows that are fitted. */
const SUBSETS = 24;
/** How far above the lowest a surrogate's minimum may lie and still win on the true cost, in standard errors squared. */
const MARGIN = 20;

/** A check looks further than a search for a start: its seed passes the stop rule from the first. */
const CHECKING: MultistartOptions = { ...THOROUGH, failuresIfGood: 8 };

/** The best minima of the surrogates, each taken to its minimum of the true cost. */
export function polishedMinima(reduced: ReducedProblem, seeds: readonly Float64Array[]): Trial[] {
  const starts = surrogateMinima(reduced, seeds, THOROUGH).map(({ values }) => values);
  return polishAll(reduced, starts, fitsToSubsets(reduced, starts[0]));
}

/** The same without the minimum that `reached` lies in. */
export function polishedRivals(reduced: ReducedProblem, reached: Float64Array): Trial[] {
  const own = refine(reduced, reached);
  const others = surrogateMinima(reduced, [own.values], CHECKING)
    .filter((trial) => reduced.isLower(trial, own) || reduced.isLower(own, trial))
    .map(({ values }) => values);
  return polishAll(reduced, others, fitsToSubsets(reduced, reached));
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
  const isJoint = surrogates.some((surrogate) => !areOneTable(surrogate, surrogates[0]));
  if (isJoint && structure.nonlinear.length > 0) return [reduced.project(searchJointly(reduced, seeds))];
  const minima = findMinima(reduced, [...seeds, ...regressionStarts(reduced)], options);
  return bestCandidates(reduced, minima, context.hasConstraints || mayMisrank(reduced) ? Infinity : MARGIN);
}

/** A regression on many columns inside exp or a logistic has one minimum, which zeros lead to and random draws may not. */
function regressionStarts({ context, surrogates, structure, base, free }: ReducedProblem): Float64Array[] {
  const isRegression = surrogates[0].rows.variables.length > 2 && structure.nonlinear.length > 0;
  const zeros = base.map((value, index) => (free.includes(index) ? 0 : value));
  return isRegression && context.isWithinLimits(zeros) ? [zeros] : [];
}

/** Whether the rows are few and the true cost is not least squares. */
function mayMisrank({ context, surrogates }: ReducedProblem): boolean {
  const { rowsAre, loss } = surrogates[0].dataSet.likelihood;
  return (
    (rowsAre !== "measurements" || loss !== undefined) &&
    context.problem.rowsUsed <= (rowsAre === "events" ? FEW_EVENTS : FEW_ROWS)
  );
}

/**
 * Starts from fits to random subsets of the rows. Some subsets hold no outlier,
 * which among few rows their neighbours cannot tell. Half of the fits begin at `from`, and half anew.
 */
function fitsToSubsets(reduced: ReducedProblem, from: Float64Array): Float64Array[] {
  const { context, surrogates, base, free, structure } = reduced;
  const { likelihood } = surrogates[0].dataSet;
  if (!mayMisrank(reduced)) return [];
  const count = likelihood.loss ? SUBSETS : structure.nonlinear.length > 0 ? SUBSETS / 4 : 0;
  const observed = surrogates.map(({ dataSet }) => dataSet.likelihood.observe(dataSet));
  const starts: Float64Array[] = [];
  for (let k = 0; k < count && !context.budget.isSpent; k++) {
    const isNew = surrogates.length === 1 && structure.nonlinear.length > 0 && (k % 2 === 1 || !likelihood.loss);
    const kept = isNew ? 0.8 : 0.5;
    const subsets = surrogates.map((surrogate, j) =>
      surrogate.of({
        ...observed[j],
        weight: observed[j].weight.map((each) => (context.rng.chance(kept) ? each : 1e-6 * each)),
      }),
    );
    const subset = new ReducedProblem(context, subsets, base, free, { like: reduced });
    const trial = isNew ? undefined : subset.localSolve(from, { iterations: 10 });
    if (!trial) starts.push(...findOneMinimum(subset));
    else if (trial.cost < Infinity) starts.push(canonicalize(subset, trial).values);
  }
  return starts;
}
