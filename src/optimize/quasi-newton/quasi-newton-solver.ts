import { maxAbs, norm } from "../../math/vector.js";
import { isBlocked } from "../bounds.js";
import type { EvaluationBudget } from "../evaluation-budget.js";
import { Evaluator } from "../evaluator.js";
import { LineFunction } from "../line-search/line.js";
import { LINE_SEARCH_DEFAULTS, type LineSearchOptions, wolfeStep } from "../line-search/wolfe.js";
import { emptyPoint, isFinitePoint, type Point } from "../point.js";
import {
  type Bounds,
  isConverged,
  type Objective,
  type Solver,
  type IterationSummary,
  type Termination,
} from "../solver.js";
import { audit, unproven } from "../termination/audit/audit.js";
import { Trail } from "../termination/audit/trail.js";
import {
  diverged,
  explainStall,
  type StepPrediction,
  runaway,
  TOLERANCES,
  type Tolerances,
  tellingFall,
  toleranceMet,
} from "../termination/convergence.js";
import { typicalSizes, VariableScaling } from "../termination/scaling.js";
import { Progress } from "../termination/stall.js";
import type { Neighborhood } from "./curvature-probe.js";

export interface QuasiNewtonOptions {
  readonly tolerances?: Partial<Tolerances>;
  readonly lineSearch?: Partial<LineSearchOptions>;
  /** The size of a telling change in each variable, where one is known; NaN elsewhere. */
  readonly scale?: Float64Array;
  /** A value that the objective cannot go below, or need not. It sizes the first step and ends the run. */
  readonly lowerBound?: number;
}

/** A step under this many times the gradient's relative error is mostly that error. */
const BLUR = 1000;
/** A step under this share of the variables' sizes is a creep. */
const CREEP = 1e-6;
/** A run may start afresh this many times, so that one that only inches along a crease does end. */
const MOST_RESCUES = 20;

/**
 * What the quasi-Newton methods share: propose a step from a quadratic model, and take it. Such a model can be far
 * wrong along directions not yet travelled, so neither its claim to have converged nor a stall is believed until the
 * model has been checked against the objective. The start must be within the bounds.
 */
export abstract class QuasiNewtonSolver implements Solver {
  readonly budget: EvaluationBudget;
  protected readonly evaluator: Evaluator;
  protected readonly yardstick: VariableScaling;
  protected readonly lineSearch: LineSearchOptions;
  protected current: Point;
  protected trial: Point;
  /** The step proposed. */
  protected readonly p: Float64Array;
  /** The last step taken, and the change of the gradient over it. */
  protected readonly s: Float64Array;
  protected readonly y: Float64Array;
  protected steps = 0;
  protected slope: number | undefined;

  private readonly tolerances: Tolerances;
  private readonly lowerBound: number;
  private readonly residual: Float64Array;
  private readonly progress = new Progress();
  private trail: Trail;
  private rescues = 0;

  constructor(
    objective: Objective,
    protected readonly start: Float64Array,
    bounds: Bounds,
    options: QuasiNewtonOptions,
  ) {
    const n = start.length;
    this.evaluator = new Evaluator(objective, bounds);
    this.budget = this.evaluator.budget;
    this.tolerances = { ...TOLERANCES, ...options.tolerances };
    this.lineSearch = { ...LINE_SEARCH_DEFAULTS, ...options.lineSearch };
    this.lowerBound = options.lowerBound ?? -Infinity;
    [this.current, this.trial] = [emptyPoint(n), emptyPoint(n)];
    [this.p, this.s, this.y, this.residual] = Array.from({ length: 4 }, () => new Float64Array(n));
    this.current.x.set(start);
    this.evaluator.fill(this.current);
    this.yardstick = new VariableScaling(this.current, typicalSizes(this.current, options.scale));
    this.trail = new Trail(start, this.yardstick.typical.slice(), bounds);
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

  /** Where the objective that the model stands for can be measured. */
  site(): Neighborhood {
    return { evaluator: this.evaluator, point: this.current, yardstick: this.yardstick };
  }

  /** Writes the model's step to p, and returns the fall that it promises. */
  protected abstract propose(): number;
  /** Moves along p or near it and updates the model; false if nothing better was found. */
  protected abstract advance(prospect: StepPrediction): boolean;
  /** Makes the model trustworthy here; true if that turned up a lower point and moved there. */
  protected abstract check(): boolean;
  /** Starts the model afresh, from the sizes that the variables have now. */
  protected abstract forget(): void;
  /** The square roots of the diagonal of the model's Hessian. */
  protected abstract roots(): Float64Array;

  step(): Termination | undefined {
    if (!isFinitePoint(this.current))
      return { reason: "not-finite", message: "The gradient is not finite at the start." };
    if (this.x.length === 0 && this.isFeasible())
      return { reason: "nothing-free", message: "Every variable is fixed." };
    // What stood in the way of a creeping run is kept, as the likely reason for its stall.
    if (this.evaluator.nonFiniteValue !== undefined && !this.isCreeping()) this.evaluator.nonFiniteValue = undefined;
    for (let isChecked = false; ; ) {
      const prospect = this.prospect();
      const claim = this.isFeasible() ? toleranceMet(prospect, this.tolerances) : undefined;
      const isBlurred = prospect.relativeStep < BLUR * (this.evaluator.objective.precision ?? 0);
      if (isBlurred && this.sharpen()) continue;
      if (!claim && !this.progress.isIdle(prospect) && this.advance(prospect)) return this.review();
      if (this.sharpen()) continue;
      if (isChecked || !this.progress.needsCheck(prospect, this.isCreeping())) return this.conclude(claim, prospect);
      if (this.check()) return this.review();
      isChecked = true;
    }
  }

  iterationSummary(): IterationSummary {
    const figures = { gradientNorm: norm(this.projectedGradient()), stepLength: norm(this.s) };
    return this.slope === undefined ? figures : { ...figures, slope: this.slope };
  }

  protected stalled(prospect: StepPrediction): Termination {
    return explainStall(prospect, this.yardstick.firstValue, this.evaluator.nonFiniteValue);
  }

  /** Whether this point may be given as an answer. */
  protected isFeasible(): boolean {
    return true;
  }

  /** The gradient without the entries that a bound bears. */
  protected projectedGradient(gradient = this.gradient): Float64Array {
    const { residual, evaluator, x } = this;
    for (let j = 0; j < x.length; j++) residual[j] = isBlocked(evaluator.bounds, x, j, -gradient[j]) ? 0 : gradient[j];
    return residual;
  }

  /** Searches along p and moves to the step found, whose α it returns; 0 if there is none. */
  protected searchLine(noise: number): number {
    const line = new LineFunction(this.evaluator, this.current, this.p, this.trial, noise);
    this.slope = line.start.slope;
    // The minimiser of the parabola that just touches the lower bound (Fletcher, section 2.6).
    const reach = (2 * (this.lowerBound - this.value)) / this.slope;
    const isSized = this.steps === 0 && reach > 0 && reach < Infinity;
    const sample = wolfeStep(line, this.lineSearch, isSized ? reach : this.lineSearch.firstStep);
    const { c2, maxStep } = this.lineSearch;
    // A fall that only the slopes vouch for, and that left them as steep as before, shows them to be wrong.
    const isFeigned =
      -sample.phi <= noise && sample.slope < c2 * this.slope && sample.alpha < Math.min(line.end, maxStep, 1);
    if (sample.alpha === 0 || isFeigned || !line.separates(0, sample.alpha) || !line.settle(sample)) return 0;
    this.accept();
    return sample.alpha;
  }

  /** Moves to the trial point. */
  protected accept(): void {
    const { current, trial, s, y } = this;
    for (let j = 0; j < s.length; j++) {
      s[j] = trial.x[j] - current.x[j];
      y[j] = trial.gradient[j] - current.gradient[j];
    }
    [this.current, this.trial] = [trial, current];
    this.yardstick.visit(this.x);
    this.trail.add(this.current);
    this.steps++;
  }

  /** Moves to the trial point, which was reached by no step of the model's. */
  protected leap(): boolean {
    this.accept();
    return true;
  }

  /** The slopes that are left to follow; NaN for a variable that a constraint holds. */
  protected freeSlopes(): Float64Array {
    return this.projectedGradient();
  }

  /** Whether the method can follow slopes until the value itself has no more digits. */
  protected isKeen(): boolean {
    return this.evaluator.objective.precision === undefined;
  }

  /** Whether anything but the objective has a say in where the run ends. */
  protected isConstrained(): boolean {
    return false;
  }

  private isCreeping(): boolean {
    return this.yardstick.relativeLength(this.s, this.x) <= CREEP;
  }

  protected prospect(): StepPrediction {
    const { x, value, yardstick } = this;
    const promise = this.propose();
    return {
      value,
      predictedReduction: promise,
      fall: yardstick.firstValue - value,
      noise: yardstick.noise(x, value, this.roots()),
      relativeStep: yardstick.relativeLength(this.p, x),
      isStepFloored: this.p.some((move, j) => Math.abs(move) > this.tolerances.step * Math.abs(x[j])),
      gradientNorm: maxAbs(this.projectedGradient()),
    };
  }

  private conclude(claim: Termination | undefined, prospect: StepPrediction): Termination | undefined {
    const { x } = this;
    this.s.fill(0);
    const leverage = maxAbs(this.projectedGradient().map((slope, j) => slope * x[j]));
    const divergence = this.isFeasible() ? diverged(prospect, this.yardstick.growth(x), leverage) : undefined;
    const verdict = this.review() ?? divergence ?? claim ?? this.stalled(prospect);
    const isStall = verdict.reason === "no-progress" || verdict.reason === "not-finite";
    if (isStall && this.isFeasible()) return this.confirm(verdict, { ...prospect, predictedReduction: 0 });
    return isConverged(verdict) && verdict.reason !== "target-reached" ? this.confirm(verdict, prospect) : verdict;
  }

  /** The verdict that the audit leaves, or none if the run goes on. */
  private confirm(verdict: Termination, prospect: StepPrediction): Termination | undefined {
    const { start, trail } = this;
    const finding = audit({
      site: this.site(),
      prospect,
      slopes: this.freeSlopes(),
      start,
      trail,
      isKeen: this.isKeen(),
    });
    if (finding.kind === "astray") return this.startAfresh(finding.lower, verdict);
    if (finding.kind === "endless") return finding.termination;
    // Across a constraint there are lower values however smooth the objective is.
    if (!isConverged(verdict) || this.isConstrained()) return verdict;
    const fall = tellingFall(prospect) + Number.EPSILON ** 2 * prospect.fall;
    const doubt = finding.doubt ?? this.evaluator.objective.roughness?.(this.x, fall);
    return doubt ? unproven(doubt) : verdict;
  }

  /** Goes on with new sizes and a new model, from a lower point if there is one. */
  private startAfresh(lower: Point | undefined, verdict: Termination): Termination | undefined {
    if (lower) this.trial = lower;
    if (this.rescues++ >= MOST_RESCUES || (lower && !this.leap())) {
      return isConverged(verdict) ? unproven("keeps falling where no step of the method leads") : verdict;
    }
    this.yardstick.resize(this.x, this.s);
    this.trail = new Trail(this.x.slice(), this.yardstick.typical.slice(), this.evaluator.bounds);
    this.forget();
    this.progress.forget();
    return this.review();
  }

  private sharpen(): boolean {
    if (!this.evaluator.objective.useCentralDifferences?.()) return false;
    this.trial.x.set(this.x);
    this.evaluator.fill(this.trial);
    if (isFinitePoint(this.trial)) this.gradient.set(this.trial.gradient);
    this.progress.restart();
    return true;
  }

  private review(): Termination | undefined {
    if (!this.isFeasible()) return undefined;
    if (this.value <= this.lowerBound) {
      return { reason: "target-reached", message: "The objective reached the bound that was given for it." };
    }
    return runaway(this.value, () => this.yardstick.growth(this.x), this.evaluator.nonFiniteValue);
  }
}
