import { costGraphOf } from "../fcn/data-set/data-set.js";
import { pick } from "../fcn/data-set/select-rows.js";
import type { Parameter } from "../fcn/parameters/parameter.js";
import type { Problem } from "../fcn/problem.js";
import type { StatedFCN } from "../fcn/stated-fcn.js";
import { parametersIn } from "../formula/structure/terms.js";
import type { Constraints } from "../optimize/solver.js";
import { SearchBudget, type SearchControls } from "./budget.js";
import { Rng } from "./propose/rng.js";

/** What all stages of one search share. Parameters are numbered as in the problem. */
export class SearchContext {
  private constructor(
    readonly problem: Problem,
    readonly parameters: readonly Parameter[],
    /** The user's start; NaN where there is none. */
    readonly start: Float64Array,
    readonly free: readonly number[],
    private readonly constraints: Constraints | undefined,
    readonly rng: Rng,
    readonly budget: SearchBudget,
  ) {}

  static of(fcn: StatedFCN, start: readonly number[], controls: SearchControls): SearchContext {
    const [rng, budget] = [new Rng(controls.seed ?? 0), new SearchBudget(controls)];
    return new SearchContext(
      fcn.problem(),
      fcn.parameters(),
      Float64Array.from(start),
      fcn.layout().free,
      fcn.constraints(),
      rng,
      budget,
    );
  }

  /** The same with further parameters after the problem's own, which have no start and no limits. */
  withMore(count: number): SearchContext {
    const unset: Parameter = { name: "", value: NaN, fixed: false, lower: -Infinity, upper: Infinity, stepSize: NaN };
    const parameters = [...this.parameters, ...Array.from({ length: count }, () => unset)];
    const start = Float64Array.from(parameters, (_, index) => this.start[index] ?? NaN);
    return new SearchContext(this.problem, parameters, start, this.free, this.constraints, this.rng, this.budget);
  }

  /** The free parameters that no model has, and only the noise does. */
  get ofNoise(): number[] {
    const { dataSets } = this.problem;
    if (!dataSets.some(({ curve }) => curve.noise)) return [];
    const ofModels = new Set(
      dataSets.flatMap((dataSet) => {
        const indices = this.problem.indicesOf(dataSet.parameterNames);
        return parametersIn(costGraphOf(dataSet).expected).map((own) => indices[own]);
      }),
    );
    return this.free.filter((index) => !ofModels.has(index));
  }

  get hasConstraints(): boolean {
    return this.constraints !== undefined;
  }

  isWithinLimits(values: Float64Array): boolean {
    return !this.free.some(
      (index) => values[index] < this.parameters[index].lower || values[index] > this.parameters[index].upper,
    );
  }

  /** The total violation of the constraints. Those on parameters with no value yet do not count. */
  violation(values: Float64Array): number {
    if (!this.constraints) return 0;
    const { isEquality } = this.constraints;
    const margins = new Float64Array(isEquality.length);
    this.constraints.evaluate(pick(values, this.free), margins);
    return margins.reduce(
      (sum, margin, k) => sum + ((isEquality[k] ? Math.abs(margin) : Math.max(0, -margin)) || 0),
      0,
    );
  }

  /** Where a parameter's prior puts it, to two standard deviations. */
  priorRange(index: number, own: string): readonly [number, number] | undefined {
    const { priors = {} } = this.problem.options;
    const name = [this.parameters[index].name, own].find((each) => Object.hasOwn(priors, each));
    if (name === undefined) return undefined;
    const [mean, sd] = priors[name];
    return [mean - 2 * sd, mean + 2 * sd];
  }
}
