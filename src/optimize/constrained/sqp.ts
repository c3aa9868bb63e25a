import { addScaled, dot, maxAbs } from "../../math/vector.js";
import { Evaluator } from "../evaluator.js";
import { isFinitePoint, type Point } from "../point.js";
import type { TangentSpace } from "../quasi-newton/completion.js";
import { type DenseOptions, DenseQuasiNewton } from "../quasi-newton/dense.js";
import { type QuadraticStep, quadraticStep } from "../quasi-newton/quadratic-program.js";
import type { Bounds, Constraints, IterationSummary, Objective, Termination } from "../solver.js";
import { brief, type StepPrediction } from "../termination/convergence.js";
import type { Neighborhood } from "../termination/neighborhood.js";
import { lagrangian } from "./lagrangian.js";
import { LinearizedConstraints } from "./linearized-constraints.js";
import { Merit } from "./merit.js";
import { Restoration } from "./restoration.js";

export interface SQPOptions extends DenseOptions {
  /** A constraint holds if it is violated by no more than a relative change of this size in the variables can correct. */
  readonly constraintTolerance?: number;
}

const CONSTRAINT_TOLERANCE = 1e-10;
const POWELL_DAMPING = 0.2;
/** No variable moves further in one step than this many times its size. */
const MAX_RELATIVE_STEP = 10;
/** An infeasible point from which less than this fraction of the step can be taken calls for restoration. */
const MIN_INFEASIBLE_STEP = 1e-3;
/** So do this many steps in a row that double the violation: off the constraints the merit may have no minimum. */
const MAX_WORSENING_STEPS = 5;
/** What the multipliers leave of a gradient is their own error if it is below this fraction. */
const MULTIPLIER_PRECISION = 1e-6;

/**
 * Sequential quadratic programming (Nocedal and Wright, algorithm 18.3): a damped BFGS approximation of the Hessian of
 * the Lagrangian f − λᵀc, and backtracking on the ℓ₁ merit function with a second-order correction. Where the
 * linearised constraints contradict each other or lead nowhere, it first restores feasibility.
 */
export class SQP extends DenseQuasiNewton {
  override readonly hasConstraints: boolean;
  /** λ, from the latest quadratic program. */
  multipliers: Float64Array;
  /** The constraints at x. */
  local: LinearizedConstraints;
  private trialConstraints: LinearizedConstraints;
  private subproblem: QuadraticStep | undefined;
  /** Whether the subproblem only keeps the violations from growing. */
  private isRelaxed = false;
  private readonly merit: Merit;
  private readonly tolerance: number;
  private restoration: Restoration | undefined;
  private worseningSteps = 0;
  private hasBeenFeasible = false;

  constructor(
    objective: Objective,
    constraints: Constraints,
    start: Float64Array,
    bounds: Bounds,
    options: SQPOptions = {},
  ) {
    super(objective, start, bounds, options);
    this.local = new LinearizedConstraints(constraints, start.length).linearizeAt(start);
    this.trialConstraints = new LinearizedConstraints(constraints, start.length);
    this.multipliers = new Float64Array(this.local.values.length);
    this.hasConstraints = this.multipliers.length > 0;
    this.merit = new Merit(this.evaluator, this.lineSearchOptions, this.multipliers.length);
    this.tolerance = options.constraintTolerance ?? CONSTRAINT_TOLERANCE;
    if (this.local.isFinite()) this.propose();
  }

  /** The most by which a constraint is broken. */
  get violation(): number {
    return maxAbs(this.local.violations());
  }

  override step(): Termination | undefined {
    if (!this.local.isFinite())
      return { reason: "not-finite", message: "A constraint or its gradient is not finite at the start." };
    if (this.isFeasible()) [this.hasBeenFeasible, this.restoration] = [true, undefined];
    const stop = super.step();
    if (this.isFeasible() || !isFinitePoint(this.current)) return stop;
    const mayGoOn = !this.restoration?.isStuck && (!stop || this.restore());
    return mayGoOn ? undefined : this.infeasible();
  }

  override iterationSummary(): IterationSummary {
    return { ...super.iterationSummary(), violation: this.violation };
  }

  /** For each constraint, whether it holds the point: it is an equality, or is reached and pressed against. */
  active(): boolean[] {
    const { constraints, values } = this.local;
    const units = this.units();
    return constraints.isEquality.map(
      (isEquality, i) => isEquality || (this.multipliers[i] > 0 && values[i] <= Math.sqrt(this.tolerance) * units[i]),
    );
  }

  override tangent(): TangentSpace {
    const active = this.active();
    return { ...super.tangent(), normals: this.local.normals.filter((_, i) => active[i]) };
  }

  override neighborhood(): Neighborhood {
    const { evaluator, local, multipliers, x } = this;
    const active = this.active();
    const tolerances = this.units().map((unit, i) => (active[i] ? 0.01 : this.tolerance) * unit);
    const objective = lagrangian(
      evaluator.objective,
      new LinearizedConstraints(local.constraints, x.length),
      multipliers,
      tolerances,
    );
    const gradient = local.subtractFrom(this.gradient.slice(), multipliers);
    return {
      evaluator: new Evaluator(objective, evaluator.bounds, this.budget),
      point: { x, gradient, value: this.value - dot(multipliers, local.values) },
      scaling: this.scaling,
    };
  }

  override isFeasible(): boolean {
    const units = this.units();
    return (
      this.local.isFinite() &&
      this.local.violations().every((violation, i) => Math.abs(violation) <= this.tolerance * units[i])
    );
  }

  /** A constraint that is still far off balances none of the gradient, whatever its multiplier. */
  protected override projectedGradient(): Float64Array {
    const active = this.active();
    const balanced = this.multipliers.map((lambda, i) => (active[i] ? lambda : 0));
    return super.projectedGradient(this.local.subtractFrom(this.gradient.slice(), balanced));
  }

  /** NaN where a constraint balances the gradient to within the precision of its multiplier. */
  override freeGradient(): Float64Array {
    const { normals } = this.tangent();
    const balanced = (j: number): number =>
      this.local.normals.reduce((sum, normal, i) => sum + Math.abs(this.multipliers[i] * normal[j]), 0);
    return this.projectedGradient().map((slope, j) =>
      Math.abs(slope) <= MULTIPLIER_PRECISION * balanced(j) && normals.some((normal) => normal[j] !== 0) ? NaN : slope,
    );
  }

  /** The step of the quadratic program (18.11). */
  protected override propose(): number {
    const { values } = this.local;
    const violations = this.local.violations();
    const relaxed = values.map((value, i) => value - violations[i]);
    this.subproblem = this.solveProgram(values);
    // Rows that contradict each other at a symmetric start may part once the objective has chosen a side.
    this.isRelaxed = !this.subproblem && (this.steps === 0 || this.isFeasible());
    if (this.isRelaxed) this.subproblem = this.solveProgram(relaxed);
    if (!this.subproblem) {
      this.p.fill(NaN);
      return Infinity;
    }
    this.p.set(this.subproblem.step);
    this.multipliers = this.subproblem.multipliers;
    return this.hessian.length(this.p) ** 2 / 2 + dot(this.multipliers.map(Math.abs), values.map(Math.abs));
  }

  protected advance({ noise }: StepPrediction): boolean {
    const isFeasible = this.isFeasible();
    if (!isFeasible && this.worseningSteps >= MAX_WORSENING_STEPS) return this.restore();
    const { violation } = this;
    if (!(this.subproblem && this.backtrack(noise, isFeasible ? 0 : MIN_INFEASIBLE_STEP)))
      return !isFeasible && this.restore();
    this.accept();
    this.worseningSteps = this.violation > 2 * violation ? this.worseningSteps + 1 : 0;
    // y is the change in the gradient of the Lagrangian, at the new multipliers (18.13).
    this.local.subtractFrom(this.y, this.multipliers);
    this.trialConstraints.subtractFrom(
      this.y,
      this.multipliers.map((lambda) => -lambda),
    );
    this.updateHessian(POWELL_DAMPING);
    return true;
  }

  protected override accept(): void {
    super.accept();
    [this.local, this.trialConstraints] = [this.trialConstraints, this.local];
  }

  override moveTo(point: Point): boolean {
    // The point may hold the value of the Lagrangian, and not that of the objective.
    this.evaluator.fill(point);
    return isFinitePoint(point) && this.trialConstraints.linearizeAt(point.x).isFinite() && super.moveTo(point);
  }

  /** The last step need not lie along the constraints, so going on along it shows nothing if any is active. */
  override travel(): Float64Array | undefined {
    return this.active().includes(true) ? undefined : super.travel();
  }

  private infeasible(): Termination {
    const broken = `a constraint is still broken by ${brief(this.violation)}`;
    if (this.evaluator.nonFiniteValue !== undefined) {
      return {
        reason: "not-finite",
        message: `The objective is ${this.evaluator.nonFiniteValue} where the constraints lead, and ${broken}.`,
      };
    }
    if (this.hasBeenFeasible) {
      const message = `It left the feasible region and found no way back: ${broken}. The objective may have no bound there.`;
      return { reason: "no-progress", message };
    }
    const remedy = "The constraints and limits contradict each other, or can only be met from another start.";
    return { reason: "infeasible", message: `At the least violation that could be found, ${broken}. ${remedy}` };
  }

  private solveProgram(values: Float64Array): QuadraticStep | undefined {
    const { normals, constraints } = this.local;
    const units = this.units();
    const rows = normals.map((normal, i) => ({
      normal,
      value: values[i],
      isEquality: constraints.isEquality[i],
      slack: 0.1 * this.tolerance * units[i],
    }));
    return quadraticStep(this.hessian, this.gradient, this.x, this.evaluator.bounds, rows);
  }

  /** Finds a trial point that lowers the merit function enough, at no less than `minFraction` of the step. */
  private backtrack(noise: number, minFraction: number): boolean {
    const { p, merit } = this;
    merit.updatePenalties(this.multipliers);
    this.slope = dot(this.gradient, p) - (this.isRelaxed ? 0 : merit.penalty(this.local));
    const first = Math.min(1, MAX_RELATIVE_STEP / maxAbs(this.sizes().map((size, j) => p[j] / size)));
    const [from, to] = [
      { point: this.current, local: this.local },
      { point: this.trial, local: this.trialConstraints },
    ];
    return merit.backtrack(from, to, {
      p,
      first,
      least: minFraction * first,
      slope: this.slope,
      noise: noise + 4 * Number.EPSILON * dot(merit.penalties, this.units()),
      correction: () => this.secondOrderCorrection(),
    });
  }

  /** p̂, which bends the step back onto curved constraints that the full step has left (section 15.6). */
  private secondOrderCorrection(): Float64Array | undefined {
    const { p, hessian, local, trialConstraints } = this;
    if (!(this.merit.penalty(trialConstraints) > this.merit.penalty(local))) return undefined;
    const correction = this.solveProgram(
      trialConstraints.values.map((value, i) => value - dot(local.normals[i], p)),
    )?.step;
    if (correction) addScaled(correction, -1, p);
    const ratio = correction ? hessian.length(correction) / hessian.length(p) : 0;
    return ratio > 1e-8 && ratio < 1 ? correction : undefined;
  }

  /** Moves to the least violation nearby, and resets the model and the penalties. */
  private restore(): boolean {
    const { constraints, values } = this.local;
    const units = this.units().map((unit, i) => Math.max(unit, Math.abs(values[i])) || 1);
    this.restoration ??= new Restoration(constraints, this.evaluator.bounds, units);
    this.trial.x.set(this.restoration.attempt(this.x, this.sizes()));
    this.evaluator.nonFiniteValue = undefined;
    if (!this.moveTo(this.trial)) return false;
    this.hessian = this.initialHessian();
    this.worseningSteps = 0;
    this.merit.penalties.fill(0);
    this.multipliers.fill(0);
    return true;
  }

  /** How much each constraint changes if every variable moves by its own size. */
  private units(): Float64Array {
    const { x, scaling: yardstick } = this;
    return Float64Array.from(this.local.normals, (normal) =>
      normal.reduce((sum, slope, j) => sum + Math.abs(slope) * yardstick.size(x, j), 0),
    );
  }
}
