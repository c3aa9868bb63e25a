import { pick } from "../../fcn/data-set/select-rows.js";
import { CostFunction } from "../../fcn/objective/cost-function.js";
import { type ResidualBlock, roundingErrorOf } from "../../fcn/objective/residual-block.js";
import { Dispersion } from "../../optimize/least-squares/dispersion.js";
import type { SearchContext } from "../context.js";
import { localSolve, type LocalSolveOptions, type Trial } from "../multistart/local-solve.js";
import { drawForBlackBox } from "../propose/black-box.js";
import { drawFromEquations } from "../propose/equations.js";
import { type ParameterRange, PartialDraw } from "../propose/partial-draw.js";
import { drawFromFormula } from "../propose/read-formula.js";
import type { Coordinates } from "../propose/reference-points.js";
import { ResidualFeatures } from "../propose/residual-features.js";
import { TYPICAL } from "../propose/rng.js";
import { type Structure, structureOf } from "../structure/structure.js";
import { waveBands } from "../structure/wave-bands.js";
import { CholeskyCost } from "./projection/cholesky-cost.js";
import { isAlwaysIllConditioned } from "./projection/conditioning.js";
import { LinearSolver } from "./projection/linear-solver.js";
import { VariableProjection } from "./projection/projection.js";
import { areOneTable, type Surrogate, unlessThrown } from "./surrogate.js";

/** What a pass costs before its first row, and what each integral adds, in operations on one row. */
const PASS_WORK = 10_000;
const INTEGRAL_ROWS = 1500;
/** Minima that differ by less than this, in standard errors squared, count as one. */
const SAME = 1e-3;

interface ReducedOptions {
  /** A reduced problem of the same parameters, which saves working out the structure again. */
  readonly like?: ReducedProblem;
  /** Values that explain some of the data, so that residual features are taken from what they leave. */
  readonly after?: Float64Array;
}

/** The least-squares problem that a search solves: some surrogates, as a function of some parameters. */
export class ReducedProblem {
  readonly structure: Structure;
  /** What the data themselves suggest, for each surrogate. */
  readonly residualFeatures: readonly ResidualFeatures[];
  /** The work of one pass over the rows. */
  readonly work: number;
  /** Its columns are nearly dependent at any values, as the powers of a timestamp are. */
  private readonly isIllConditioned: boolean;
  readonly solver: LinearSolver;
  readonly rows: number;
  private readonly magnitude: number;
  private readonly ranges: (readonly ParameterRange[])[];

  /** The parameters that are not `free` stay at their `base` values. */
  constructor(
    readonly context: SearchContext,
    readonly surrogates: readonly Surrogate[],
    readonly base: Float64Array,
    readonly free: readonly number[],
    { like, after }: ReducedOptions = {},
  ) {
    const isKnown = (index: number): boolean => free.includes(index) || !Number.isNaN(base[index]);
    const priors = context.problem.priors.filter(
      ({ parameters }) => parameters.every(isKnown) && parameters.some((index) => free.includes(index)),
    );
    const open = base.map((value, index) => (free.includes(index) ? NaN : value));
    this.residualFeatures = surrogates.map(
      (surrogate) =>
        new ResidualFeatures(surrogate, waveBands(surrogate, surrogate.own(open), context.parameters), after),
    );
    this.ranges = this.rangesGiven([]);
    this.structure = like?.structure ?? structureOf(surrogates, priors, free, () => this.draw(base, free));
    const { linear } = this.structure;
    this.ranges = this.rangesGiven(linear);

    const own = [...surrogates.map((surrogate) => surrogate.blockLinearIn(linear)), ...priors];
    this.rows = own.reduce((sum, { rows }) => sum + rows.length, 0);
    this.magnitude = Math.hypot(...own.map(({ magnitude }) => magnitude));
    this.isIllConditioned = like?.isIllConditioned ?? this.needsExactFactors(own);
    this.work = surrogates.reduce((sum, surrogate) => sum + workOf(surrogate, this.isIllConditioned), 0);
    const Cost = this.isIllConditioned ? CostFunction : CholeskyCost;
    this.solver = new LinearSolver((values, indices) => new Cost(own, values, indices), linear, context.parameters);
  }

  get isBlackBox(): boolean {
    return this.surrogates.some(({ features }) => features.isBlackBox);
  }

  get hasEquations(): boolean {
    return this.surrogates.some(({ features }) => features.outline.equations);
  }

  /** `values` with the `open` parameters drawn anew. */
  draw(values: Float64Array, open: readonly number[], residualFeatures = this.residualFeatures): Float64Array {
    const drawn = values.slice();
    for (const index of open) drawn[index] = NaN;
    for (const k of this.context.rng.shuffled([...this.surrogates.keys()])) {
      const surrogate = this.surrogates[k];
      if (!surrogate.parameters.some((index) => open.includes(index) && Number.isNaN(drawn[index]))) continue;
      const drawOf = (j: number): PartialDraw =>
        new PartialDraw(this.surrogates[j].own(drawn), this.ranges[j], residualFeatures[j], this.context.rng);
      const draw = drawOf(k);
      if (surrogate.features.isBlackBox) drawForBlackBox(draw);
      else if (surrogate.features.outline.equations) {
        const others = this.surrogates.flatMap((other, j) => (j !== k && areOneTable(other, surrogate) ? [j] : []));
        drawFromEquations([draw, ...others.filter((j) => this.surrogates[j].features.outline.equations).map(drawOf)]);
      } else drawFromFormula(draw, surrogate.features);
      surrogate.parameters.forEach((index, own) => (drawn[index] = draw.values[own]));
    }
    return drawn;
  }

  /** The same for the first surrogate with no randomness, and with its scales taken from these two places. */
  drawTypical(values: Float64Array, open: readonly number[], near: Coordinates, far: Coordinates): Float64Array {
    const [surrogate] = this.surrogates;
    const drawn = values.map((value, index) => (open.includes(index) ? NaN : value));
    const draw = new PartialDraw(surrogate.own(drawn), this.ranges[0], this.residualFeatures[0], TYPICAL);
    draw.points.pin(near, far);
    drawFromFormula(draw, surrogate.features);
    surrogate.parameters.forEach((index, own) => (drawn[index] = draw.values[own]));
    return drawn;
  }

  /** What is left unexplained at these values. */
  residualFeaturesAt(values: Float64Array): ResidualFeatures[] {
    return this.residualFeatures.map((first) => first.at(values));
  }

  /** Solves for the linear parameters, in place. */
  project(values: Float64Array): Trial {
    this.context.budget.spent += this.work;
    const cost = unlessThrown(this.surrogates, () => this.solver.solve(values));
    return { values, cost: cost !== undefined && cost >= 0 ? cost : Infinity };
  }

  /** Goes downhill in the nonlinear parameters. */
  localSolve(values: Float64Array, options: LocalSolveOptions): Trial {
    const { budget, parameters: limits } = this.context;
    const { nonlinear } = this.structure;
    if (nonlinear.length === 0) return this.project(values.slice());
    const trial = unlessThrown(this.surrogates, () => {
      const problem = new VariableProjection(this.solver, values, nonlinear);
      const solver = localSolve(problem, { values, free: nonlinear, limits }, options, budget);
      budget.spent += 4 * this.work * solver.evaluations;
      const reached = solver.value < Infinity && problem.complete(solver.x);
      return reached && { values: reached, cost: this.withRounding(solver.value, reached) };
    });
    return trial || { values, cost: Infinity };
  }

  /** The change in the cost that one standard error makes. */
  resolution(cost: number): number {
    return new Dispersion(cost, this.rows - this.free.length, false, this.magnitude).resolution;
  }

  isLower(trial: Trial, than: Trial): boolean {
    return trial.cost + SAME * this.resolution(trial.cost) < than.cost;
  }

  /** The most that a cost could be without rounding, if that is much more. A search must not fit the rounding errors. */
  private withRounding(cost: number, values: Float64Array): number {
    const error = Math.hypot(...this.surrogates.map(({ block }) => roundingErrorOf(block, values)));
    const bound = (Math.sqrt(cost) + error) ** 2;
    return bound - cost > SAME * this.resolution(cost) ? bound : cost;
  }

  private needsExactFactors(parts: readonly ResidualBlock[]): boolean {
    const { free, base, structure, surrogates } = this;
    const { rng } = this.context;
    const point = (): Float64Array =>
      pick(this.draw(base, structure.nonlinear), free).map((value, k) =>
        structure.linear.includes(free[k]) ? rng.between(1, 2) : value,
      );
    return unlessThrown(surrogates, () => isAlwaysIllConditioned(new CholeskyCost(parts, base, free), point)) ?? true;
  }

  private rangesGiven(linear: readonly number[]): ParameterRange[][] {
    const { context } = this;
    return this.surrogates.map(({ parameters, dataSet: { curve } }) =>
      parameters.map((index, own) => {
        const { lower, upper } = context.parameters[index];
        const name = curve.parameters[own];
        const typical = context.priorRange(index, name) ?? curve.model.roles[name]?.range;
        return { lower, upper, typical, isLinear: linear.includes(index) };
      }),
    );
  }
}

function workOf({ rows, features, parameters, dataSet }: Surrogate, isIllConditioned: boolean): number {
  const integrated = dataSet.curve.hasPdf || dataSet.cost.events ? dataSet.domain.length * INTEGRAL_ROWS : 0;
  return (
    PASS_WORK +
    features.integrationWork +
    (rows.y.length + integrated) * (features.work + parameters.length ** 2 * (isIllConditioned ? 1.5 : 0.25))
  );
}
