// Many data sets are searched one at a time, once a few of them together have settled what they share.
import { exploreAny } from "../surrogate/densities.js";
import { pooledSketch } from "../surrogate/pooled.js";
import { ReducedProblem } from "../surrogate/reduced-problem.js";
import type { Surrogate } from "../surrogate/surrogate.js";
import type { Trial } from "./local-solve.js";
import { finalists, type Patience, THOROUGH } from "./multistart.js";
import { spreadOf } from "./stop-rule.js";

const PILOTS = 3;
/** For one of many data sets, whose like has been solved. */
const BRIEF: Patience = { content: 2, doubtful: 9, work: 3e7 };
/** Up to this many, each data set gets a fair share of a thorough search. */
const FEW_DATA_SETS = 12;
const FRINGE_CLIMBS = 8;

/** Values for the free parameters of a landscape of several sketches, starting from `seeds` if there are any. */
export function exploreJointly(whole: ReducedProblem, seeds: readonly Float64Array[]): Float64Array {
  const { setting, sketches, free } = whole;
  const { effort } = setting;
  const uses = new Int32Array(whole.base.length);
  for (const { parameters } of sketches) for (const index of parameters) uses[index]++;
  const shared = free.filter((index) => uses[index] > 1);
  const ranked = bySignal(sketches);
  const [pilots, others] = [ranked.slice(0, PILOTS), ranked.slice(PILOTS)];
  const ofPilots = free.filter((index) => pilots.some(({ parameters }) => parameters.includes(index)));

  const joint = new PartialSolution(whole);
  effort.during(0, 0.3, () => joint.extend(pilots, seeds));
  if (shared.length > 0)
    effort.during(0.3, 0.5, () => joint.solve(pilots, ofPilots, [joint.values, ...seeds], THOROUGH));
  effort.during(0.5, 0.8, () => joint.extend(others, seeds));
  if (shared.length === 0 || others.length === 0) return joint.values;

  // What is shared is now known from all, which may show a data set that it went wrong.
  joint.values = whole.refine(joint.values, { iterations: 20 }).values;
  // Runs that lie far apart fix a frequency only to one of several fringes, and it takes all of them to choose.
  const isWavy = sketches.length <= FEW_DATA_SETS && ranked[0].anatomy.waves.length > 0;
  if (isWavy) joint.solve(sketches, free, [joint.values], { ...THOROUGH, content: FRINGE_CLIMBS });
  const settled = joint.solveEach(shared);
  const pooled = effort.during(0.8, 0.9, () => sharedByPooling(whole, ranked, shared, settled.values));
  if (!pooled) return settled.values;
  joint.values = pooled;
  const rival = whole.refine(joint.solveEach(shared).values, { iterations: 20 });
  return (whole.isLower(rival, settled) ? rival : settled).values;
}

/** The values with a shared peak or wave where the rows of all groups together put it, if that is elsewhere. */
function sharedByPooling(
  whole: ReducedProblem,
  ranked: readonly Surrogate[],
  shared: readonly number[],
  values: Float64Array,
): Float64Array | undefined {
  const [{ anatomy, parameters }] = ranked;
  if (!anatomy.heights.some(({ places }) => places.some((own) => shared.includes(parameters[own])))) return undefined;
  const free = whole.free.filter((index) => parameters.includes(index));
  const pool = new ReducedProblem(whole.setting, [pooledSketch(ranked, values)], values, free, { after: values });
  const before = pool.refine(values, { iterations: 20 });
  const [best] = finalists(pool, exploreAny(pool, [before.values], THOROUGH), 0);
  if (!(best.cost < before.cost - pool.unit(best.cost))) return undefined;
  return values.map((value, index) => (shared.includes(index) ? best.values[index] : value));
}

/** The values found so far; NaN for the parameters of the data sets still to come. */
class PartialSolution {
  values: Float64Array;
  private readonly solved: Surrogate[] = [];

  constructor(private readonly whole: ReducedProblem) {
    this.values = whole.base.slice();
    for (const index of whole.free) this.values[index] = NaN;
  }

  /** Searches each sketch in turn for the parameters that it brings. */
  extend(sketches: readonly Surrogate[], seeds: readonly Float64Array[]): void {
    const { length } = this.whole.sketches;
    const later = length <= FEW_DATA_SETS ? { ...THOROUGH, work: (PILOTS * THOROUGH.work) / length } : BRIEF;
    sketches.forEach((sketch, k) => {
      const unknown = sketch.parameters.filter((index) => Number.isNaN(this.values[index]));
      const like = this.solved.find(({ dataSet }) => dataSet.curve === sketch.dataSet.curve);
      const from = like ? [...seeds, this.borrowed(like, sketch)] : seeds;
      const solve = (): void => this.solve([sketch], unknown, from, like ? later : THOROUGH);
      if (unknown.length > 0) this.whole.setting.effort.during(k / sketches.length, (k + 1) / sketches.length, solve);
      this.solved.push(sketch);
    });
  }

  /** Searches each sketch again for what is its own, with the `shared` parameters as they stand. */
  solveEach(shared: readonly number[]): Trial {
    const { sketches, free } = this.whole;
    for (const sketch of sketches) {
      const own = sketch.parameters.filter((index) => free.includes(index) && !shared.includes(index));
      if (own.length > 0) this.solve([sketch], own, [this.values], { ...BRIEF, content: 1 });
    }
    return this.whole.project(this.values.slice());
  }

  /** Searches some sketches for the `free` parameters, with the others as they stand. */
  solve(
    sketches: readonly Surrogate[],
    free: readonly number[],
    seeds: readonly Float64Array[],
    patience: Patience,
  ): void {
    const { setting } = this.whole;
    const landscape = new ReducedProblem(setting, sketches, this.values, free);
    const own = seeds
      .map((seed) => this.values.map((value, index) => (free.includes(index) ? seed[index] : value)))
      .filter((seed) => setting.isWithinLimits(seed));
    [{ values: this.values }] = finalists(landscape, exploreAny(landscape, own, patience), 0);
  }

  /** The values with one sketch's parameters copied to another of the same curve. */
  private borrowed(from: Surrogate, to: Surrogate): Float64Array {
    const values = this.values.slice();
    to.parameters.forEach((index, own) => (values[index] = this.values[from.parameters[own]]));
    return values;
  }
}

/** Those that vary most come first. A flat one says nothing of what is shared. */
function bySignal(sketches: readonly Surrogate[]): Surrogate[] {
  const spreads = sketches.map((sketch) => ({ sketch, spread: spreadOf(sketch.rows) }));
  return spreads.sort((a, b) => b.spread - a.spread).map(({ sketch }) => sketch);
}
