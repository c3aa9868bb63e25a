import { oneOf, rule } from "../check.js";
import {
  type Covariance,
  covarianceAt,
  covarianceMatrix,
  indicesOf,
  undeterminedIn,
} from "../covariance/covariance.js";
import type { DataInput } from "../data/data-source.js";
import type { TupleCut } from "../data/tuple-cut.js";
import { listNames, suggest } from "../did-you-mean.js";
import { HippofitError } from "../error.js";
import { COVARIANCE_KINDS, type CovarianceKind } from "../fcn/likelihoods/row-cost.js";
import type { CostFunction, CostPoint } from "../fcn/objective/cost-function.js";
import type { Parameter } from "../fcn/parameters/parameter.js";
import type { Problem } from "../fcn/problem.js";
import { StatedFCN } from "../fcn/stated-fcn.js";
import { mapped } from "../mapped.js";
import type { Model, ModelFunction } from "../models/model.js";
import type { Linearization } from "../optimize/least-squares/linearization.js";
import { type Controls, run, type SolverResult } from "../optimize/run.js";
import { isConverged, type Solver, type Termination } from "../optimize/solver.js";
import { checkClaim } from "./check-claim.js";
import { falseConvergence } from "./false-convergence.js";

/** @internal A time limit and an observer for one run. */
export type FitterControls = Pick<Controls, "timeLimit" | "onIteration">;

/** How a fitter's run ended, and the cost linearized there. */
export interface FitterResult {
  readonly outcome: SolverResult;
  readonly point: CostPoint;
}

/** @internal A solver, and what a least-squares method knows besides at the end of its run. */
export interface FitSolver extends Solver {
  readonly linearization?: Linearization<CostFunction>;
  readonly isOnBreak?: boolean;
  readonly gaussNewtonDistance?: number;
}

/** A solver's result, with the state of the FCN that it left, by which later changes are detected. */
interface SolverRun extends FitterResult {
  readonly problem: Problem;
  readonly parameters: readonly Parameter[];
}

/**
 * Drives a method of minimising over a `StatedFCN`, which holds the model, the data and the parameters.
 * A subclass gives a `name` and `calcBestFit`, which leaves its answer in the FCN through `setFreeParameters`.
 */
export abstract class Fitter {
  /** The method's name, as reports show it. */
  abstract readonly name: string;
  private controls: FitterControls = {};
  /** The latest run of a built-in solver. */
  private lastRun: SolverRun | undefined;
  private fcn: StatedFCN | undefined;
  private iterationParameters: Readonly<Record<string, number>>;

  /** `defaults` are the method's iteration parameters; `max_iterations` is always one. */
  constructor(defaults: Readonly<Record<string, number>> = {}) {
    this.iterationParameters = { max_iterations: 2000, ...defaults };
  }

  /** Moves the free parameters to the minimum. True only if it converged. */
  abstract calcBestFit(): boolean;

  /** Sets the cost. One that has no model yet takes over the model, data, cuts and parameters of the last. */
  setFCN(fcn: StatedFCN): void {
    rule("a StatedFCN, such as new ChiSquaredFCN()", (value) => value instanceof StatedFCN)(fcn, "The cost");
    if (this.fcn && !fcn.inputs().model && !fcn.inputs().data) fcn.adopt(this.fcn);
    this.fcn = fcn;
  }

  /** The cost. */
  getFCN(): StatedFCN {
    if (this.fcn) return this.fcn;
    throw new HippofitError(
      "no-fcn",
      "The fitter has no cost yet. Call setFCN first, for example with a new ChiSquaredFCN().",
    );
  }

  /** Sets the model, and returns every parameter to the start and limits that the model brings. */
  setFunction(source: Model | ModelFunction | string): void {
    this.getFCN().setFunction(source);
  }

  /** Sets the data. */
  setDataSource(data: DataInput): void {
    this.getFCN().setDataSource(data);
  }

  /** Whether to weight the rows by their uncertainties, where there are any. */
  setUseErrors(use: boolean): void {
    this.getFCN().setUseErrors(use);
  }

  /** Whether the rows are weighted by uncertainties. */
  getUseErrors(): boolean {
    return this.getFCN().getUseErrors();
  }

  /** Holds parameters at their values: a flag for each in order, or for some by name. */
  setFixedFlags(flags: readonly (boolean | number)[] | Readonly<Record<string, boolean>>): void {
    this.getFCN().setFixedFlags(flags);
  }

  /** A flag for each parameter in order, true where it is fixed. */
  getFixedFlags(): boolean[] {
    return this.getFCN().getFixedFlags();
  }

  /** Keeps a parameter, given by name or index, within inclusive limits. */
  setLimits(which: string | number, lower: number, upper: number): void {
    this.getFCN().setLimits(which, lower, upper);
  }

  /** Sets the scale on which a parameter moves. It bounds the first step, and sizes a function model's differences. */
  setStepSize(which: string | number, size: number): void {
    this.getFCN().setStepSize(which, size);
  }

  /** Sets the cuts that a row must all pass, and turns them on. */
  setFitCut(cuts: TupleCut | readonly TupleCut[]): void {
    this.getFCN().setFitCut(cuts);
  }

  /** Turns the cuts on or off. */
  setFitRange(on: boolean): void {
    this.getFCN().setFitRange(on);
  }

  /** The free parameters' values in order, written to `out` if it is given. */
  fillFreeParameters(out?: number[]): number[] {
    return this.getFCN().fillFreeParameters(out);
  }

  /** The value of each parameter, free or fixed. */
  getParameters(): Record<string, number> {
    return this.getFCN().getParameters();
  }

  /** The cost at the present values. */
  objectiveValue(): number {
    return this.getFCN().objectiveValue();
  }

  /** The rows within the cuts, less the free parameters. */
  calcDegreesOfFreedom(): number {
    return this.getFCN().calcDegreesOfFreedom();
  }

  /**
   * The unscaled covariance of the free parameters at their present values, with NaN for those that the data do not
   * determine. It throws at a saddle.
   */
  calcCovariance(kind: CovarianceKind = this.defaultCovariance()): number[][] {
    oneOf(COVARIANCE_KINDS)(kind, "The kind of covariance");
    const free = this.getFCN().freeParameters();
    const point = this.getFCN().linearize();
    if (!Number.isFinite(point.value)) {
      throw new HippofitError(
        "not-finite",
        `The cost is ${point.value} here, and has no covariance. Call calcBestFit from a start where it is finite.`,
      );
    }
    const covariance = this.covariance(kind, point);
    const saddle = indicesOf(covariance.status, "falling");
    if (saddle.length === 0) return covarianceMatrix(covariance.factor, free.length, undeterminedIn(covariance));
    const names = listNames(saddle.map((index) => free[index].name));
    throw new HippofitError(
      "saddle",
      `This is a saddle and has no covariance: the cost falls along ${names}. Fit again from another start.`,
    );
  }

  /** Whether a model is well formed and, if there are data, can be fitted to them with this cost. */
  isCompatible(source: Model | ModelFunction | string): boolean {
    const trial = this.getFCN().clone();
    try {
      trial.setFunction(source);
      trial.parameters();
      return true;
    } catch (error) {
      if (error instanceof HippofitError) return false;
      throw error;
    }
  }

  /** Whether the cost integrates the model: over bins, or over the range to normalise it. */
  needsIntegrated(): boolean {
    return this.getFCN().needsIntegrated();
  }

  /** Whether the method uses the model's derivatives. */
  needsDerivatives(): boolean {
    return false;
  }

  /** The value of an iteration parameter, such as `max_iterations`. */
  iterParam(name: string): number {
    if (Object.hasOwn(this.iterationParameters, name)) return this.iterationParameters[name];
    const remedy = suggest(name, Object.keys(this.iterationParameters), "iteration parameters");
    throw new HippofitError("bad-option", `The fitter has no iteration parameter "${name}". ${remedy}`);
  }

  /** Sets an iteration parameter. */
  setIterParam(name: string, value: number): void {
    this.iterParam(name);
    if (!(typeof value === "number" && value >= 0))
      throw new HippofitError("bad-option", `${name} is ${value}. It must be a number, and not negative.`);
    const parameters = { ...this.iterationParameters, [name]: value };
    this.checkIterParams(parameters);
    this.iterationParameters = parameters;
  }

  /** An independent copy, with a copy of the FCN. */
  clone(): this {
    const copy: this = Object.assign(Object.create(Object.getPrototypeOf(this)), this);
    copy.fcn = this.fcn?.clone();
    copy.controls = {};
    copy.lastRun = undefined;
    return copy;
  }

  /** Takes a copy of another fitter's FCN, and its iteration parameters if it is of the same method. */
  copyFrom(other: Fitter): void {
    rule("a Fitter", (value) => value instanceof Fitter)(other, "What to copy from");
    this.fcn = other.fcn?.clone();
    this.lastRun = undefined;
    if (other.name === this.name) this.iterationParameters = other.iterationParameters;
  }

  /** Throws if a set of iteration parameters makes no sense to the method. */
  protected checkIterParams(_parameters: Readonly<Record<string, number>>): void {}

  /** @internal Sets this FCN for the time of `use`, and then restores the FCN and the iteration parameters. */
  borrow<Result>(fcn: StatedFCN, use: () => Result): Result {
    const { fcn: own, iterationParameters } = this;
    this.fcn = fcn;
    try {
      return use();
    } finally {
      this.fcn = own;
      this.iterationParameters = iterationParameters;
    }
  }

  /** @internal Runs `calcBestFit`, which may be a subclass's own, and tells how it ended. */
  solve(controls: FitterControls = {}): FitterResult {
    this.lastRun = undefined;
    this.controls = controls;
    try {
      return this.resultOf(this.calcBestFit());
    } finally {
      this.controls = {};
    }
  }

  /** @internal The covariance at the present values. */
  covariance(kind: CovarianceKind, point: CostPoint = this.getFCN().linearize()): Covariance {
    if (kind !== "quasi-newton") return covarianceAt(point, kind);
    throw new HippofitError(
      "conflicting-options",
      `Covariance "quasi-newton" comes from method "bfgs", not "${this.name}". Change one of the two.`,
    );
  }

  /** @internal */
  protected defaultCovariance(): CovarianceKind {
    return this.getFCN().defaultCovariance();
  }

  /** @internal Runs a solver to its end, and leaves its point in the FCN. */
  protected drive(solver: FitSolver): boolean {
    const { timeLimit, onIteration } = this.controls;
    const ended = run(solver, { maxIterations: this.iterParam("max_iterations"), timeLimit, onIteration });
    const fcn = this.getFCN();
    fcn.setFreeParameters(ended.x);
    const point = fcn.linearize(solver.linearization);
    const fault = ended.converged ? falseConvergence(fcn, point, solver) : undefined;
    const outcome = fault ? { ...ended, converged: false, termination: fault } : ended;
    const parameters = mapped(fcn.parameters(), (parameter) => ({ ...parameter }));
    this.lastRun = { outcome, point, problem: fcn.problem(), parameters };
    return outcome.converged;
  }

  /** A built-in solver's outcome stands if a subclass changed nothing after it. Any other claim is checked. */
  private resultOf(claimsSuccess: boolean): FitterResult {
    const { lastRun } = this;
    const outcome = lastRun?.outcome;
    const fcn = this.getFCN();
    if (lastRun?.outcome.converged === claimsSuccess && isUnchanged(fcn, lastRun)) return lastRun;
    const point = fcn.linearize();
    const { x, value } = point;
    // The cost sees a value beyond a limit as one on that limit, so that is the result.
    fcn.setFreeParameters(x);
    const termination: Termination = !Number.isFinite(value)
      ? { reason: "not-finite", message: `The cost is ${value} where the fitter "${this.name}" ended.` }
      : claimsSuccess
        ? checkClaim(point)
        : outcome?.converged === false
          ? outcome.termination
          : { reason: "no-progress", message: `The fitter "${this.name}" reported that it did not converge.` };
    const { iterations = 0, evaluations = 0 } = outcome ?? {};
    return { outcome: { x, value, iterations, evaluations, converged: isConverged(termination), termination }, point };
  }
}

function isUnchanged(fcn: StatedFCN, { problem, parameters }: SolverRun): boolean {
  const isSame = ({ value, fixed, lower, upper }: Parameter, k: number): boolean => {
    const before = parameters[k];
    return Object.is(value, before.value) && fixed === before.fixed && lower === before.lower && upper === before.upper;
  };
  return fcn.problem() === problem && fcn.parameters().every(isSame);
}
