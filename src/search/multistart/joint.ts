// Many data sets are searched one at a time, once a few of them together have fixed the shared parameters.
import { sumOf } from "../../math/vector.js";
import { findMinima } from "../surrogate/densities.js";
import { pooledSurrogate } from "../surrogate/pooled.js";
import { ReducedProblem } from "../surrogate/reduced-problem.js";
import type { Surrogate } from "../surrogate/surrogate.js";
import type { Trial } from "./local-solve.js";
import { bestCandidates, type MultistartOptions, THOROUGH } from "./multistart.js";
import { totalSumOfSquares } from "./stop-rule.js";

/** The surrogates of one table or group. They have the same parameters, and are searched together. */
type Responses = readonly Surrogate[];

const LEADING_DATA_SETS = 3;
/** For one of many data sets, whose like has been solved. */
const BRIEF: MultistartOptions = { failuresIfGood: 2, failuresIfPoor: 9, work: 3e7 };
/** Up to this many, each data set gets a fair share of a thorough search. */
const FEW_DATA_SETS = 12;

/** Values for the free parameters of a reduced problem of several surrogates, starting from `seeds` if there are any. */
export function searchJointly(whole: ReducedProblem, seeds: readonly Float64Array[]): Float64Array {
  const { context, surrogates, free } = whole;
  const { budget } = context;
  const tables = byTable(surrogates);
  const uses = new Int32Array(whole.base.length);
  for (const [{ parameters }] of tables) for (const index of parameters) uses[index]++;
  const shared = free.filter((index) => uses[index] > 1);
  const ranked = bySignal(tables);
  const [leading, others] = [ranked.slice(0, LEADING_DATA_SETS), ranked.slice(LEADING_DATA_SETS)];
  const ofLeading = free.filter((index) => leading.some(([{ parameters }]) => parameters.includes(index)));

  const joint = new PartialSolution(whole, tables);
  budget.during(0, 0.3, () => joint.extend(leading, seeds));
  if (shared.length > 0)
    budget.during(0.3, 0.5, () => joint.solve(leading.flat(), ofLeading, [joint.values, ...seeds], THOROUGH));
  budget.during(0.5, 0.8, () => joint.extend(others, seeds));
  if (shared.length === 0 || others.length === 0) return joint.values;

  // What is shared is now known from all, which may show a data set that it went wrong.
  joint.values = whole.localSolve(joint.values, { iterations: 20 }).values;
  const settled = joint.solveEach(shared);
  const pooled = budget.during(0.8, 0.9, () => sharedByPooling(whole, ranked.flat(), shared, settled.values));
  if (!pooled) return settled.values;
  joint.values = pooled;
  const rival = whole.localSolve(joint.solveEach(shared).values, { iterations: 20 });
  return (whole.isLower(rival, settled) ? rival : settled).values;
}

/** The values with a shared peak or wave where the rows of all groups together put it, if that is elsewhere. */
function sharedByPooling(
  whole: ReducedProblem,
  ranked: readonly Surrogate[],
  shared: readonly number[],
  values: Float64Array,
): Float64Array | undefined {
  const [{ features, parameters }] = ranked;
  if (!features.components.some(({ positions }) => positions.some((own) => shared.includes(parameters[own]))))
    return undefined;
  const free = whole.free.filter((index) => parameters.includes(index));
  const pool = new ReducedProblem(whole.context, [pooledSurrogate(ranked, values)], values, free, { after: values });
  const before = pool.localSolve(values, { iterations: 20 });
  const [best] = bestCandidates(pool, findMinima(pool, [before.values], THOROUGH), 0);
  if (!(best.cost < before.cost - pool.resolution(best.cost))) return undefined;
  return values.map((value, index) => (shared.includes(index) ? best.values[index] : value));
}

/** The values found so far; NaN for the parameters of the data sets still to come. */
class PartialSolution {
  values: Float64Array;
  private readonly solved: Surrogate[] = [];

  constructor(
    private readonly whole: ReducedProblem,
    private readonly tables: readonly Responses[],
  ) {
    this.values = whole.base.slice();
    for (const index of whole.free) this.values[index] = NaN;
  }

  /** Searches each table in turn for the parameters that it brings. */
  extend(tables: readonly Responses[], seeds: readonly Float64Array[]): void {
    const { length } = this.tables;
    const later = length <= FEW_DATA_SETS ? { ...THOROUGH, work: (LEADING_DATA_SETS * THOROUGH.work) / length } : BRIEF;
    tables.forEach((responses, k) => {
      const [surrogate] = responses;
      const unknown = surrogate.parameters.filter((index) => Number.isNaN(this.values[index]));
      const like = this.solved.find(
        ({ dataSet }) => dataSet.origin === surrogate.dataSet.origin || dataSet.curve === surrogate.dataSet.curve,
      );
      const from = like ? [...seeds, this.borrowed(like, surrogate)] : seeds;
      const solve = (): void => this.solve(responses, unknown, from, like ? later : THOROUGH);
      if (unknown.length > 0) this.whole.context.budget.during(k / tables.length, (k + 1) / tables.length, solve);
      this.solved.push(surrogate);
    });
  }

  /** Searches each table again for what is its own, with the `shared` parameters as they stand. */
  solveEach(shared: readonly number[]): Trial {
    const { free } = this.whole;
    for (const responses of this.tables) {
      const own = responses[0].parameters.filter((index) => free.includes(index) && !shared.includes(index));
      if (own.length > 0) this.solve(responses, own, [this.values], { ...BRIEF, failuresIfGood: 1 });
    }
    return this.whole.project(this.values.slice());
  }

  /** Searches some surrogates for the `free` parameters, with the others as they stand. */
  solve(
    surrogates: readonly Surrogate[],
    free: readonly number[],
    seeds: readonly Float64Array[],
    options: MultistartOptions,
  ): void {
    const { context } = this.whole;
    const reduced = new ReducedProblem(context, surrogates, this.values, free);
    const own = seeds
      .map((seed) => this.values.map((value, index) => (free.includes(index) ? seed[index] : value)))
      .filter((seed) => context.isWithinLimits(seed));
    [{ values: this.values }] = bestCandidates(reduced, findMinima(reduced, own, options), 0);
  }

  /** The values with one surrogate's parameters copied to another of the same curve. */
  private borrowed(from: Surrogate, to: Surrogate): Float64Array {
    const values = this.values.slice();
    to.parameters.forEach((index, own) => (values[index] = this.values[from.parameters[own]]));
    return values;
  }
}

/** Those that vary most come first. A flat one says nothing of what is shared. */
function bySignal(tables: readonly Responses[]): Responses[] {
  const spreads = tables.map((table) => ({ table, spread: sumOf(table.map(({ rows }) => totalSumOfSquares(rows))) }));
  return spreads.sort((a, b) => b.spread - a.spread).map(({ table }) => table);
}

function byTable(surrogates: readonly Surrogate[]): Responses[] {
  const tables = new Map<string, Surrogate[]>();
  for (const surrogate of surrogates) {
    const key = `${surrogate.dataSet.origin} ${surrogate.dataSet.group?.label}`;
    if (!tables.get(key)?.push(surrogate)) tables.set(key, [surrogate]);
  }
  return [...tables.values()];
}
