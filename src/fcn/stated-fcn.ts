import { type DataInput, DataSource } from "../data/data-source.js";
import type { TupleCut } from "../data/tuple-cut.js";
import { HippofitError } from "../error.js";
import { mapped } from "../mapped.js";
import { Model, model, type ModelFunction } from "../models/model.js";
import { type Linearization, linearize } from "../optimize/least-squares/linearization.js";
import type { Bounds, Constraints } from "../optimize/solver.js";
import { Curve } from "./curve/curve.js";
import { bindDataSet, type ColumnOptions } from "./data-set/bind.js";
import { checkBins } from "./data-set/bins.js";
import type { DataSet } from "./data-set/data-set.js";
import { splitIntoGroups } from "./data-set/groups.js";
import { type ResponseColumn, responsesOf } from "./data-set/responses.js";
import { UNBINNED } from "./likelihoods/events.js";
import type { Likelihood } from "./likelihoods/likelihood.js";
import type { LossOptions } from "./likelihoods/losses.js";
import { CUSTOM } from "./likelihoods/measurements.js";
import type { CovarianceKind, RowCost } from "./likelihoods/row-cost.js";
import { CostFunction, type CostPoint } from "./objective/cost-function.js";
import { compileConstraints, independentEqualities } from "./parameters/constraints.js";
import { ParameterLayout } from "./parameters/layout.js";
import { ParameterSet, type ParameterStates } from "./parameters/parameter-set.js";
import { effectiveValue, type Parameter } from "./parameters/parameter.js";
import type { Ties } from "./parameters/ties.js";
import { type ParameterOptions, Problem } from "./problem.js";

/** What every cost can be told. */
export interface FCNOptions extends ColumnOptions, ParameterOptions {}

/**
 * A cost with its state: a model, data, cuts, and each parameter's value, fixed flag and limits.
 * A subclass gives a `name` and the formulas of one row in `rowCost`; derivatives and the kernel follow from those.
 */
export abstract class StatedFCN {
  /** The cost's name, as reports show it. */
  abstract readonly name: string;
  private model: Model | undefined;
  private data: DataSource | undefined;
  private cuts: readonly TupleCut[] = [];
  private cutsApply = true;
  /** @internal */
  protected errorsWanted = true;
  /** @internal */
  protected options: FCNOptions & LossOptions;
  private joined: readonly StatedFCN[] = [];
  private states: ParameterStates = new Map();
  private bound: { readonly problem: Problem; readonly set: ParameterSet } | undefined;

  constructor(options: FCNOptions = {}) {
    this.options = options;
  }

  /** The cost of one row. `useErrors` is false when the rows' uncertainties are to be ignored. */
  protected abstract rowCost(useErrors: boolean): RowCost;

  /** Sets the model, and returns every parameter to the start and limits that the model brings. */
  setFunction(source: Model | ModelFunction | string): void {
    this.model = source instanceof Model ? source : model(source);
    this.states = new Map();
    this.bound = undefined;
  }

  /** Sets the data. The parameters keep their state. */
  setDataSource(data: DataInput): void {
    this.data = DataSource.from(data);
    this.bound = undefined;
  }

  /** Sets the cuts that a row must all pass, and turns them on. */
  setFitCut(cuts: TupleCut | readonly TupleCut[]): void {
    this.cuts = [cuts].flat();
    this.setFitRange(true);
  }

  /** Turns the cuts on or off. */
  setFitRange(on: boolean): void {
    this.cutsApply = on;
    this.bound = undefined;
  }

  /** Whether to weight the rows by their uncertainties, where there are any. On at first. */
  setUseErrors(use: boolean): void {
    this.errorsWanted = Boolean(use);
    this.bound = undefined;
  }

  /** Whether the rows are weighted by uncertainties, given or implied by the cost. */
  getUseErrors(): boolean {
    return true;
  }

  /** Holds parameters at their values: a flag for each in order, or for some by name. */
  setFixedFlags(flags: readonly (boolean | number)[] | Readonly<Record<string, boolean>>): void {
    this.parameterSet().setFixedFlags(flags);
  }

  /** A flag for each parameter in order, true where it is fixed. */
  getFixedFlags(): boolean[] {
    return this.parameters().map(({ fixed }) => fixed);
  }

  /** Keeps a parameter, given by name or index, within inclusive limits. Equal limits fix it. */
  setLimits(which: string | number, lower: number, upper: number): void {
    this.parameterSet().setLimits(which, lower, upper);
  }

  /** Sets the scale on which a parameter moves. It bounds the first step, and sizes a function model's differences. */
  setStepSize(which: string | number, size: number): void {
    this.parameterSet().setStepSize(which, size);
    this.bound = undefined;
  }

  /** The value of each independent parameter, free or fixed; NaN where it has no start yet. */
  getParameters(): Record<string, number> {
    return Object.fromEntries(this.parameters().map((parameter) => [parameter.name, effectiveValue(parameter)]));
  }

  /** Sets some parameters' values, by name. */
  setParameters(values: Readonly<Record<string, number>>): void {
    for (const [name, value] of Object.entries(values))
      for (const parameter of this.select(name, "the values")) parameter.value = value;
  }

  /** The free parameters' values in order, written to `out` if it is given. */
  fillFreeParameters(out: number[] = []): number[] {
    out.length = 0;
    for (const parameter of this.freeParameters()) out.push(effectiveValue(parameter));
    return out;
  }

  /** Sets the free parameters' values, in the order of `fillFreeParameters`. */
  setFreeParameters(values: ArrayLike<number>): void {
    this.parameterSet().setFreeValues(values);
  }

  /** The cost at the present values, on the scale of −2 ln L. */
  objectiveValue(): number {
    const objective = this.objective();
    return objective.value(this.start(objective));
  }

  /** The rows within the cuts, plus priors and independent equality constraints, less the free parameters. */
  calcDegreesOfFreedom(): number {
    const { rowsUsed, priors } = this.problem();
    const constraints = this.constraints();
    const equalities = constraints ? independentEqualities(constraints, this.fillFreeParameters()) : 0;
    return rowsUsed + priors.length + equalities - this.freeParameters().length;
  }

  /** Whether the model is integrated: over bins, or over the range to normalise it. */
  needsIntegrated(): boolean {
    if (this.options.binEdges !== undefined || this.definition().cost.events) return true;
    return this.model?.formula !== undefined && Curve.of({ model: this.model, variables: [], ties: {} }).hasPdf;
  }

  /** An independent copy, with the same state. The model and the data are shared, as neither ever changes. */
  clone(): this {
    const copy: this = Object.assign(Object.create(Object.getPrototypeOf(this)), this);
    copy.adopt(this);
    if (this.bound) copy.bind(this.bound.problem);
    return copy;
  }

  /** @internal Takes over another's model, data, cuts and parameters. */
  adopt(other: StatedFCN): void {
    this.model = other.model;
    this.data = other.data;
    this.cuts = other.cuts;
    this.cutsApply = other.cutsApply;
    this.states = new Map(Array.from(other.states, ([name, parameter]) => [name, { ...parameter }]));
    this.bound = undefined;
  }

  /** @internal Adds another's rows and cost to this one's. Equal names are one parameter. */
  join(other: StatedFCN): void {
    this.joined = [...this.joined, other];
    this.bound = undefined;
  }

  /** @internal A copy that fits other rows, such as a subsample or a resample. */
  withDataSets(dataSets: readonly DataSet[]): this {
    const copy = this.clone();
    copy.bind(new Problem(dataSets, this.options));
    return copy;
  }

  /** @internal What has been set so far. */
  inputs(): { readonly model: Model | undefined; readonly data: DataSource | undefined } {
    return { model: this.model, data: this.data };
  }

  /** @internal The options that it was made with, and the first setting that has been made on it since. */
  settings(): { readonly options: FCNOptions; readonly changed: string | undefined } {
    const { model, cuts, errorsWanted, options } = this;
    const states = [...this.states.values()];
    const hasOwnLimits = ({ name, lower, upper }: Parameter): boolean =>
      (lower > -Infinity || upper < Infinity) && String(model?.limits[name]) !== String([lower, upper]);
    const changes = {
      setFitCut: this.cutsApply && cuts.length > 0,
      setFixedFlags: states.some(({ fixed }) => fixed),
      setLimits: states.some(hasOwnLimits),
      setUseErrors: !errorsWanted,
    };
    return { options, changed: Object.entries(changes).find(([, isChanged]) => isChanged)?.[0] };
  }

  /** @internal */
  problem(): Problem {
    if (this.bound) return this.bound.problem;
    const { ties = {} } = this.options;
    const dataSets = this.dataSets(ties, 0);
    this.joined.forEach((fcn, k) => dataSets.push(...fcn.dataSets(ties, k + 1)));
    return this.bind(new Problem(dataSets, this.options));
  }

  /** @internal The live state of the independent parameters, in the problem's order. */
  parameters(): readonly Parameter[] {
    return this.parameterSet().all;
  }

  /** @internal */
  freeParameters(): Parameter[] {
    return this.parameterSet().free();
  }

  /** @internal Where the free parameters stand among all. */
  layout(): ParameterLayout {
    const set = this.parameterSet();
    return new ParameterLayout(set.all.length, set.freeIndices());
  }

  /** @internal The parameters that a name or an index stands for. `where` tells a message what was being set. */
  select(which: string | number, where: string): Parameter[] {
    return this.parameterSet().select(which, where);
  }

  /** @internal The cost as a function of the free parameters, with the others at their present values. */
  objective(): CostFunction {
    const set = this.parameterSet();
    return new CostFunction(this.problem().residualBlocks, set.values(), set.freeIndices());
  }

  /** @internal The free parameters' values. A linear fit needs none, and starts from zero. */
  start(objective: CostFunction): Float64Array {
    return this.parameterSet().start(objective.isLinear);
  }

  /** @internal The cost and its normal equations at the present values. A solver may have them already. */
  linearize(known?: Linearization<CostFunction>): CostPoint {
    const objective = known?.objective ?? this.objective();
    const { x, value, normal } = known ?? linearize(objective, this.start(objective));
    const hasZeroVariance = this.problem().hasZeroVariance(this.parameters());
    return { objective, x, value, normal, bounds: this.bounds(), constraints: this.constraints(), hasZeroVariance };
  }

  /** @internal The limits of the free parameters. */
  bounds(): Bounds {
    return this.parameterSet().bounds();
  }

  /** @internal The constraints as functions of the free parameters, if there are any. */
  constraints(): Constraints | undefined {
    if (!this.options.constraints?.length) return undefined;
    return compileConstraints(this.problem(), this.parameterSet().values(), this.layout());
  }

  /** @internal The covariance that suits this cost, joined ones included. */
  defaultCovariance(): CovarianceKind {
    const kinds = mapped(this.problem().dataSets, ({ likelihood, cost }) => likelihood.defaultCovariance(cost));
    if (kinds.includes("sandwich")) return "sandwich";
    return kinds.includes("hessian") || this.problem().priors.length > 0 ? "hessian" : "gauss-newton";
  }

  /** @internal The cost's formulas and statistics. */
  definition(): { readonly cost: RowCost; readonly likelihood: Likelihood } {
    const cost = this.rowCost(this.errorsWanted);
    return { cost, likelihood: this.likelihood?.() ?? (cost.events ? UNBINNED : CUSTOM) };
  }

  /** @internal The same for other options than its own. */
  definitionUnder(options: FCNOptions): ReturnType<StatedFCN["definition"]> {
    const own = this.options;
    this.options = options;
    try {
      return this.definition();
    } finally {
      this.options = own;
    }
  }

  /** @internal The statistics of the cost. Without it, only what the row formulas tell is known. */
  protected likelihood?(): Likelihood;

  private dataSets(ties: Ties, origin: number): DataSet[] {
    const { data, options } = this;
    const own = this.requireModel();
    if (!data) throw new HippofitError("no-data", "There are no data to fit. Call setDataSource first.");
    const cuts = this.cutsApply ? this.cuts : [];
    const steps = this.differenceSteps();
    const responses = responsesOf(own, data, options);
    const bind = (response?: ResponseColumn): DataSet[] => {
      const { cost, likelihood } = response ? this.definitionUnder({ ...options, ...response }) : this.definition();
      const whole = bindDataSet({
        costName: this.name,
        cost,
        likelihood,
        origin,
        model: own,
        data,
        options,
        cuts,
        ties,
        steps,
        response,
        responses,
        withCensoring:
          cost.inputs?.censored === undefined
            ? (censored) => this.definitionUnder({ ...options, ...response, censored } as FCNOptions)
            : undefined,
      });
      whole.likelihood.checkRows?.(whole);
      const dataSets = options.groups ? splitIntoGroups(whole, options.groups) : [whole];
      dataSets.forEach(checkBins);
      const { completeRows } = whole.likelihood;
      return completeRows ? dataSets.map((each) => ({ ...each, rows: completeRows(each) })) : dataSets;
    };
    return responses ? responses.flatMap(bind) : bind();
  }

  private parameterSet(): ParameterSet {
    if (this.data) this.problem();
    if (this.bound) return this.bound.set;
    const { x = this.requireModel().x ?? [], ties = {} } = this.options;
    return ParameterSet.ofModel(this.requireModel(), ["x", x, Object.keys(ties)].flat(), this.states);
  }

  private differenceSteps(): Record<string, number> | undefined {
    if (this.model?.formula !== undefined) return undefined;
    const given = [...this.states.values()].filter(({ stepSize }) => stepSize > 0);
    return Object.fromEntries(given.map(({ name, stepSize }) => [name, Math.cbrt(Number.EPSILON) * stepSize]));
  }

  private bind(problem: Problem): Problem {
    this.bound = { problem, set: ParameterSet.of(problem, this.states) };
    return problem;
  }

  private requireModel(): Model {
    if (this.model) return this.model;
    throw new HippofitError("no-model", "There is no model to fit. Call setFunction first.");
  }
}
