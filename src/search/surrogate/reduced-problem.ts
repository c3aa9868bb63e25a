import { covarianceFactor, varianceOf } from "../../covariance/factor.js";
import { pick } from "../../fcn/data-set/select-rows.js";
import { CostFunction } from "../../fcn/objective/cost-function.js";
import type { ResidualBlock } from "../../fcn/objective/residual-block.js";
import { Dispersion } from "../../optimize/least-squares/dispersion.js";
import { linearize } from "../../optimize/least-squares/linearization.js";
import type { SearchContext } from "../context.js";
import { type Glide, glide, type Trial } from "../multistart/local-solve.js";
import { isPlausible } from "../multistart/stop-rule.js";
import { drawBlindly } from "../propose/blind.js";
import { Clues } from "../propose/clues.js";
import { Draft, type Leeway } from "../propose/draft.js";
import { drawFromFormula } from "../propose/read-formula.js";
import { type Structure, structureOf } from "../structure/structure.js";
import { isAlwaysIllConditioned } from "./projection/conditioning.js";
import { LinearSolver } from "./projection/linear-solver.js";
import { Projection } from "./projection/projection.js";
import { RoughCost } from "./projection/rough-cost.js";
import { type Surrogate, unlessThrown } from "./surrogate.js";

/** What a pass costs before its first row, and what each integral adds, in operations on one row. */
const PASS_WORK = 10_000;
const INTEGRAL_ROWS = 1500;
/** Minima this share of one row's cost apart are one. */
const SAME = 1e-3;
/** In standard errors. */
const FIRM = 10;

interface Precedent {
  /** A landscape of the same parameters, which saves working out the structure again. */
  readonly like?: ReducedProblem;
  /** Values that explain some of the data, so that clues are taken from what they leave. */
  readonly after?: Float64Array;
}

/** The cost of some sketches as a function of some parameters: the ground that a search covers. */
export class ReducedProblem {
  readonly structure: Structure;
  /** What the data themselves suggest, for each sketch. */
  readonly clues: readonly Clues[];
  /** The work of one pass over the rows. */
  readonly work: number;
  /** Its columns are nearly dependent at any values, as the powers of a timestamp are. */
  private readonly isIllConditioned: boolean;
  private readonly solver: LinearSolver;
  private readonly rows: number;
  private readonly magnitude: number;
  private readonly leeways: (readonly Leeway[])[];

  /** The parameters that are not `free` stay at their `base` values. */
  constructor(
    readonly setting: SearchContext,
    readonly sketches: readonly Surrogate[],
    readonly base: Float64Array,
    readonly free: readonly number[],
    { like, after }: Precedent = {},
  ) {
    const isKnown = (index: number): boolean => free.includes(index) || !Number.isNaN(base[index]);
    const priors = setting.problem.priors.filter(
      ({ parameters }) => parameters.every(isKnown) && parameters.some((index) => free.includes(index)),
    );
    this.clues = sketches.map((sketch) => new Clues(sketch, after));
    this.leeways = this.leewaysGiven([]);
    this.structure = like?.structure ?? structureOf(sketches, priors, free, () => this.draw(base, free));
    const { linear } = this.structure;
    this.leeways = this.leewaysGiven(linear);

    const own = [...sketches.map((sketch) => sketch.partLinearIn(linear)), ...priors];
    this.rows = own.reduce((sum, { rows }) => sum + rows.length, 0);
    this.magnitude = Math.hypot(...own.map(({ magnitude }) => magnitude));
    this.isIllConditioned = like?.isIllConditioned ?? this.needsExactFactors(own);
    this.work = sketches.reduce((sum, sketch) => sum + workOf(sketch, this.isIllConditioned), 0);
    const Cost = this.isIllConditioned ? CostFunction : RoughCost;
    this.solver = new LinearSolver((values, indices) => new Cost(own, values, indices), linear, setting.parameters);
  }

  get isOpaque(): boolean {
    return this.sketches.some(({ anatomy }) => anatomy.isOpaque);
  }

  /** `values` with the `open` parameters drawn anew. */
  draw(values: Float64Array, open: readonly number[], clues = this.clues): Float64Array {
    const drawn = values.slice();
    for (const index of open) drawn[index] = NaN;
    for (const k of this.setting.dice.shuffled([...this.sketches.keys()])) {
      const sketch = this.sketches[k];
      if (!sketch.parameters.some((index) => open.includes(index) && Number.isNaN(drawn[index]))) continue;
      const draft = new Draft(sketch.own(drawn), this.leeways[k], clues[k], this.setting.dice);
      if (sketch.anatomy.isOpaque) drawBlindly(draft);
      else drawFromFormula(draft, sketch.anatomy.root);
      sketch.parameters.forEach((index, own) => (drawn[index] = draft.values[own]));
    }
    return drawn;
  }

  /** What is left unexplained at these values. */
  cluesAt(values: Float64Array): Clues[] {
    return this.clues.map((first) => new Clues(first.sketch, values, first));
  }

  /** Solves for the linear parameters, in place. */
  project(values: Float64Array): Trial {
    this.setting.effort.spent += this.work;
    const cost = unlessThrown(this.sketches, () => this.solver.solve(values));
    return { values, cost: cost !== undefined && cost >= 0 ? cost : Infinity };
  }

  /** Goes downhill in the nonlinear parameters. */
  refine(values: Float64Array, options: Glide): Trial {
    const { effort, parameters: limits } = this.setting;
    const { nonlinear } = this.structure;
    if (nonlinear.length === 0) return this.project(values.slice());
    const trial = unlessThrown(this.sketches, () => {
      const problem = new Projection(this.solver, values, nonlinear);
      const solver = glide(problem, { values, free: nonlinear, limits }, options, effort);
      effort.spent += 4 * this.work * solver.evaluations;
      const reached = solver.value < Infinity && problem.complete(solver.x);
      return reached && { values: reached, cost: solver.value };
    });
    return trial || { values, cost: Infinity };
  }

  /** One row's share of a cost: the change that one standard error makes. */
  unit(cost: number): number {
    return new Dispersion(cost, this.rows - this.free.length, false, this.magnitude).resolution;
  }

  isLower(trial: Trial, than: Trial): boolean {
    return trial.cost + SAME * this.unit(trial.cost) < than.cost;
  }

  isPlausible({ values, cost }: Trial): boolean {
    return cost < Infinity && this.sketches.every((sketch) => isPlausible(sketch, values)) && this.isFirm(values, cost);
  }

  /** A model with a peak or a wave to place can leave a faint one in the noise, and then has a part to spare. */
  private isFirm(values: Float64Array, cost: number): boolean {
    const { free, sketches } = this;
    const parts = sketches.flatMap(({ anatomy: { heights, amplitudes }, parameters }) =>
      heights.length > 0 ? amplitudes.map((own) => parameters[own]).filter((index) => free.includes(index)) : [],
    );
    if (parts.length === 0) return true;
    const order = [...this.structure.linear, ...this.structure.nonlinear];
    const [objective, x] = [this.solver.costOf(values, order), pick(values, order)];
    const { determined } = covarianceFactor(linearize(objective, x));
    const variance = (index: number): number => varianceOf(determined, order.indexOf(index));
    return parts.every((index) => values[index] ** 2 > FIRM ** 2 * this.unit(cost) * variance(index));
  }

  private needsExactFactors(parts: readonly ResidualBlock[]): boolean {
    const { free, base, structure, sketches } = this;
    const { dice } = this.setting;
    const point = (): Float64Array =>
      pick(this.draw(base, structure.nonlinear), free).map((value, k) =>
        structure.linear.includes(free[k]) ? dice.between(1, 2) : value,
      );
    return unlessThrown(sketches, () => isAlwaysIllConditioned(new RoughCost(parts, base, free), point)) ?? true;
  }

  private leewaysGiven(linear: readonly number[]): Leeway[][] {
    const { setting } = this;
    return this.sketches.map(({ parameters, dataSet: { curve } }) =>
      parameters.map((index, own) => {
        const { lower, upper } = setting.parameters[index];
        const name = curve.parameters[own];
        const typical = setting.priorRange(index, name) ?? curve.model.roles[name]?.range;
        return { lower, upper, typical, isLinear: linear.includes(index) };
      }),
    );
  }
}

function workOf({ rows, anatomy, parameters, dataSet }: Surrogate, isIllConditioned: boolean): number {
  const integrated = dataSet.domain.length * INTEGRAL_ROWS;
  return (
    PASS_WORK + (rows.y.length + integrated) * (anatomy.work + parameters.length ** 2 * (isIllConditioned ? 1.5 : 0.25))
  );
}
