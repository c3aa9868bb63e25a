import { maxAbs, norm } from "../../math/vector.js";
import { isBlocked } from "../bounds.js";
import type { EvaluationBudget } from "../evaluation-budget.js";
import { Evaluator } from "../evaluator.js";
import { LineFunction } from "../line-search/line.js";
import { LINE_SEARCH_DEFAULTS, type LineSearchOptions, wolfeStep } from "../line-search/wolfe.js";
import { emptyPoint, isFinitePoint, type Point } from "../point.js";
import type { Bounds, IterationSummary, Objective, Termination } from "../solver.js";
import {
  explainStall,
  type StepPrediction,
  toleranceMet,
  TOLERANCES,
  type Tolerances,
} from "../termination/convergence.js";
import type { Neighborhood } from "../termination/neighborhood.js";
import { typicalSizes, VariableScaling } from "../termination/scaling.js";
import type { ModelSolver } from "../termination/verify-minimum.js";

export interface QuasiNewtonOptions {
  readonly tolerances?: Partial<Tolerances>;
  readonly lineSearch?: Partial<LineSearchOptions>;
  /** Takes the place of `wolfeStep`. */
  readonly searchLine?: typeof wolfeStep;
  /** The typical size of each variable, where one is known; NaN elsewhere. */
  readonly scale?: Float64Array;
  /** A value that the objective cannot go below, or need not. It sizes the first step and ends the run. */
  readonly lowerBound?: number;
}

/** A relative step below this many times the gradient's relative error is mostly that error. */
const MIN_STEP_TO_ERROR = 1000;
/** A run has stalled after this many steps in a row that neither reduce the value nor halve the predicted reduction. */
const MAX_IDLE_STEPS = 4;

/**
 * What the quasi-Newton methods share: propose a step from a quadratic model, stop if a tolerance is met, and else take
 * the step. Their stops are not verified, so they are run inside a `VerifiedSolver`. The start must be within the bounds.
 */
export abstract class QuasiNewtonSolver implements ModelSolver {
  readonly hasConstraints: boolean = false;
  readonly budget: EvaluationBudget;
  protected readonly evaluator: Evaluator;
  protected readonly scaling: VariableScaling;
  protected readonly lineSearchOptions: LineSearchOptions;
  protected current: Point;
  protected trial: Point;
  /** The step proposed. */
  protected readonly p: Float64Array;
  /** The last step taken, and the change of the gradient over it. */
  protected readonly s: Float64Array;
  protected readonly y: Float64Array;
  protected steps = 0;
  protected slope: number | undefined;

  private readonly searchLine: typeof wolfeStep;
  private readonly tolerances: Tolerances;
  private readonly lowerBound: number;
  private readonly residual: Float64Array;
  /** The prediction at the last step that made progress, and the number of steps since. */
  private lastProgress: StepPrediction | undefined;
  private idleSteps = 0;

  constructor(
    objective: Objective,
    readonly start: Float64Array,
    bounds: Bounds,
    options: QuasiNewtonOptions,
  ) {
    const n = start.length;
    this.evaluator = new Evaluator(objective, bounds);
    this.budget = this.evaluator.budget;
    this.tolerances = { ...TOLERANCES, ...options.tolerances };
    this.lineSearchOptions = { ...LINE_SEARCH_DEFAULTS, ...options.lineSearch };
    this.searchLine = options.searchLine ?? wolfeStep;
    this.lowerBound = options.lowerBound ?? -Infinity;
    [this.current, this.trial] = [emptyPoint(n), emptyPoint(n)];
    [this.p, this.s, this.y, this.residual] = Array.from({ length: 4 }, () => new Float64Array(n));
    this.current.x.set(start);
    this.evaluator.fill(this.current);
    this.scaling = new VariableScaling(this.current, typicalSizes(this.current, options.scale));
  }

  get x(): Float64Array {
    return this.current.x;
  }

  get value(): number {
    return this.current.value;
  }

  get gradient(): Float64Array {
    return this.current.gradient;
  }

  get evaluations(): number {
    return this.budget.count;
  }

  get convergesToRounding(): boolean {
    return this.evaluator.objective.precision === undefined;
  }

  abstract curvatureRoots(): Float64Array;
  abstract resetModel(): void;
  abstract refineModel(): Float64Array[];
  /** Writes the model's step to p, and returns the reduction that it predicts. */
  protected abstract propose(): number;
  /** Moves along p or near it and updates the model. False if no better point was found. */
  protected abstract advance(prediction: StepPrediction): boolean;

  step(): Termination | undefined {
    if (!isFinitePoint(this.current))
      return { reason: "not-finite", message: "The gradient is not finite at the start." };
    if (this.x.length === 0 && this.isFeasible())
      return { reason: "nothing-free", message: "Every variable is fixed." };
    for (;;) {
      const prediction = this.predict();
      const claim = this.isFeasible() ? (this.boundReached() ?? toleranceMet(prediction, this.tolerances)) : undefined;
      const gradientError = this.evaluator.objective.precision ?? 0;
      if (prediction.relativeStep < MIN_STEP_TO_ERROR * gradientError && this.useCentralDifferences()) continue;
      if (!claim && !this.isIdle(prediction) && this.advance(prediction)) return this.boundReached();
      if (this.useCentralDifferences()) continue;
      this.lastProgress = undefined;
      return claim ?? explainStall(prediction, this.evaluator.nonFiniteValue);
    }
  }

  iterationSummary(): IterationSummary {
    const summary = { gradientNorm: norm(this.projectedGradient()), stepLength: norm(this.s) };
    return this.slope === undefined ? summary : { ...summary, slope: this.slope };
  }

  predict(): StepPrediction {
    const { x, value, scaling } = this;
    return {
      value,
      predictedReduction: this.propose(),
      reduction: scaling.firstValue - value,
      noise: scaling.noise(x, value, this.curvatureRoots()),
      relativeStep: scaling.relativeLength(this.p, x),
      isStepFloored: this.p.some((move, j) => Math.abs(move) > this.tolerances.step * Math.abs(x[j])),
      gradientNorm: maxAbs(this.projectedGradient()),
    };
  }

  neighborhood(): Neighborhood {
    return { evaluator: this.evaluator, point: this.current, scaling: this.scaling };
  }

  isFeasible(): boolean {
    return true;
  }

  freeGradient(): Float64Array {
    return this.projectedGradient();
  }

  travel(): Float64Array | undefined {
    return this.s;
  }

  moveTo(point: Point): boolean {
    this.trial = point;
    this.accept();
    return true;
  }

  /** The gradient, with zero for each variable that it pushes against a bound. */
  protected projectedGradient(gradient = this.gradient): Float64Array {
    const { residual, evaluator, x } = this;
    for (let j = 0; j < x.length; j++) residual[j] = isBlocked(evaluator.bounds, x, j, -gradient[j]) ? 0 : gradient[j];
    return residual;
  }

  /** Searches along p and moves to the step found, whose α it returns; 0 if there is none. */
  protected lineSearchStep(noise: number): number {
    const line = new LineFunction(this.evaluator, this.current, this.p, this.trial, noise);
    this.slope = line.start.slope;
    // The minimiser of the parabola that just touches the lower bound (Fletcher, section 2.6).
    const toLowerBound = (2 * (this.lowerBound - this.value)) / this.slope;
    const isSized = this.steps === 0 && toLowerBound > 0 && toLowerBound < Infinity;
    const options = isSized ? { ...this.lineSearchOptions, firstStep: toLowerBound } : this.lineSearchOptions;
    const { alpha, phi, slope } = this.searchLine(line, options);
    // If f fell by no more than rounding and the directional derivative did not shrink, the gradient is probably wrong.
    const isGradientInconsistent =
      -phi <= noise && slope < options.c2 * this.slope && alpha < Math.min(line.end, options.maxStep, 1);
    if (!(phi <= noise) || isGradientInconsistent || !line.separates(0, alpha) || !line.moveTo(alpha)) return 0;
    this.accept();
    return alpha;
  }

  /** Moves to the trial point. */
  protected accept(): void {
    const { current, trial, s, y, scaling, evaluator } = this;
    for (let j = 0; j < s.length; j++) {
      s[j] = trial.x[j] - current.x[j];
      y[j] = trial.gradient[j] - current.gradient[j];
    }
    [this.current, this.trial] = [trial, current];
    scaling.visit(this.x);
    this.steps++;
    // A value that was not finite explains a later stall only if it has kept the steps short ever since.
    if (Number.isNaN(evaluator.nonFiniteValue) || evaluator.nonFiniteValue === Infinity)
      if (scaling.relativeLength(s, this.x) > 1e-6) evaluator.nonFiniteValue = undefined;
  }

  /** Whether the run still takes steps but makes no progress, as it does once its gradient is mostly error. */
  private isIdle(prediction: StepPrediction): boolean {
    const { value, predictedReduction, noise } = prediction;
    const last = this.lastProgress;
    const hasProgressed =
      !last ||
      Math.abs(value - last.value) > Math.max(noise, 0.01 * predictedReduction) ||
      predictedReduction < last.predictedReduction / 2;
    if (hasProgressed) [this.lastProgress, this.idleSteps] = [prediction, 0];
    return this.idleSteps++ >= MAX_IDLE_STEPS;
  }

  private useCentralDifferences(): boolean {
    if (!this.evaluator.objective.useCentralDifferences?.()) return false;
    this.trial.x.set(this.x);
    this.evaluator.fill(this.trial);
    if (isFinitePoint(this.trial)) this.gradient.set(this.trial.gradient);
    this.lastProgress = undefined;
    return true;
  }

  /** Ends a run that has come down to the bound given for the objective, or has met −∞. */
  private boundReached(): Termination | undefined {
    if (!this.isFeasible()) return undefined;
    if (this.value <= this.lowerBound)
      return { reason: "target-reached", message: "The objective reached the bound that was given for it." };
    if (this.evaluator.nonFiniteValue !== -Infinity) return undefined;
    return { reason: "unbounded", message: "The objective has no bound: it became infinite." };
  }
}
