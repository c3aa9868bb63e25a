import { addScaled, dot, maxAbs } from "../../math/vector.js";
import { Evaluator } from "../evaluator.js";
import { isFinitePoint } from "../point.js";
import type { TangentSpace } from "../quasi-newton/completion.js";
import type { Neighborhood } from "../quasi-newton/curvature-probe.js";
import { DenseQuasiNewton, type DenseOptions } from "../quasi-newton/dense.js";
import { type QuadraticStep, quadraticStep } from "../quasi-newton/quadratic-program.js";
import type { Bounds, Constraints, Objective, IterationSummary, Termination } from "../solver.js";
import { brief, type StepPrediction } from "../termination/convergence.js";
import { lagrangian } from "./lagrangian.js";
import { LinearizedConstraints } from "./linearized-constraints.js";
import { Merit } from "./merit.js";
import { Restoration } from "./restoration.js";

export interface SQPOptions extends DenseOptions {
  /** A constraint holds if it is broken by no more than moving the variables by this share of their sizes can mend. */
  readonly constraintTolerance?: number;
}

const CONSTRAINT_TOLERANCE = 1e-10;
const POWELL_DAMPING = 0.2;
/** No variable moves further in one step than this many times its size. */
const LONGEST_STEP = 10;
/** An infeasible point from which less than this share of the step can be taken calls for restoration. */
const CRAWL = 1e-3;
/** So do this many steps in a row that double the violation: off the constraints the merit may have no minimum. */
const MOST_STRAYINGS = 5;
/** The constraints bear a slope if they leave less than this share of it. */
const BORNE = 1e-6;

/**
 * Sequential quadratic programming (Nocedal and Wright, algorithm 18.3): a damped BFGS approximation of the Hessian of
 * the Lagrangian f − λᵀc, and backtracking on the ℓ₁ merit function with a second-order correction. Where the
 * linearised constraints contradict each other or lead nowhere, it first restores feasibility.
 */
export class SQP extends DenseQuasiNewton {
  /** λ, from the latest quadratic program. */
  multipliers: Float64Array;
  /** The constraints at x. */
  local: LinearizedConstraints;
  private ahead: LinearizedConstraints;
  private plan: QuadraticStep | undefined;
  /** Whether the plan only keeps the breaches from growing. */
  private isRelaxed = false;
  private readonly merit: Merit;
  private readonly tolerance: number;
  private restoration: Restoration | undefined;
  private strayings = 0;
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
    this.ahead = new LinearizedConstraints(constraints, start.length);
    this.multipliers = new Float64Array(this.local.values.length);
    this.merit = new Merit(this.evaluator, this.lineSearch, this.multipliers.length);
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
    return super.step() ?? (this.restoration?.isStuck && !this.isFeasible() ? this.infeasible() : undefined);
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

  override site(): Neighborhood {
    const { evaluator, local, multipliers, x } = this;
    const active = this.active();
    const leeway = this.units().map((unit, i) => (active[i] ? 0.01 : this.tolerance) * unit);
    const objective = lagrangian(
      evaluator.objective,
      new LinearizedConstraints(local.constraints, x.length),
      multipliers,
      leeway,
    );
    const gradient = local.subtractFrom(this.gradient.slice(), multipliers);
    return {
      evaluator: new Evaluator(objective, evaluator.bounds, this.budget),
      point: { x, gradient, value: this.value - dot(multipliers, local.values) },
      yardstick: this.yardstick,
    };
  }

  protected override isFeasible(): boolean {
    const units = this.units();
    return this.local.violations().every((breach, i) => Math.abs(breach) <= this.tolerance * units[i]);
  }

  /** A constraint that is still far off bears nothing yet, whatever its multiplier. */
  protected override projectedGradient(): Float64Array {
    const active = this.active();
    const borne = this.multipliers.map((lambda, i) => (active[i] ? lambda : 0));
    return super.projectedGradient(this.local.subtractFrom(this.gradient.slice(), borne));
  }

  /** What the multipliers leave of a slope may be only their own error. */
  protected override freeSlopes(): Float64Array {
    const { normals } = this.tangent();
    const borne = (j: number): number =>
      this.local.normals.reduce((sum, normal, i) => sum + Math.abs(this.multipliers[i] * normal[j]), 0);
    return this.projectedGradient().map((slope, j) =>
      Math.abs(slope) <= BORNE * borne(j) && normals.some((normal) => normal[j] !== 0) ? NaN : slope,
    );
  }

  protected override isConstrained(): boolean {
    return this.multipliers.length > 0;
  }

  /** The step of the quadratic program (18.11). */
  protected override propose(): number {
    const { values } = this.local;
    const breaches = this.local.violations();
    const forgiven = values.map((value, i) => value - breaches[i]);
    this.plan = this.solveProgram(values);
    // Rows that contradict each other at a symmetric start may part once the objective has chosen a side.
    this.isRelaxed = !this.plan && (this.steps === 0 || this.isFeasible());
    if (this.isRelaxed) this.plan = this.solveProgram(forgiven);
    if (!this.plan) {
      this.p.fill(NaN);
      return Infinity;
    }
    this.p.set(this.plan.step);
    this.multipliers = this.plan.multipliers;
    return this.hessian.length(this.p) ** 2 / 2 + dot(this.multipliers.map(Math.abs), values.map(Math.abs));
  }

  protected advance({ noise }: StepPrediction): boolean {
    const isFeasible = this.isFeasible();
    if (!isFeasible && this.strayings >= MOST_STRAYINGS) return this.restore();
    const { violation } = this;
    if (!(this.plan && this.backtrack(noise, isFeasible ? 0 : CRAWL))) return !isFeasible && this.restore();
    this.accept();
    this.strayings = this.violation > 2 * violation ? this.strayings + 1 : 0;
    // y is the change in the gradient of the Lagrangian, at the new multipliers (18.13).
    this.local.subtractFrom(this.y, this.multipliers);
    this.ahead.subtractFrom(
      this.y,
      this.multipliers.map((lambda) => -lambda),
    );
    this.updateHessian(POWELL_DAMPING);
    return true;
  }

  protected override accept(): void {
    super.accept();
    [this.local, this.ahead] = [this.ahead, this.local];
  }

  protected override check(): boolean {
    return this.isFeasible() ? super.check() : this.restore();
  }

  protected override leap(): boolean {
    this.evaluator.fill(this.trial);
    return isFinitePoint(this.trial) && this.ahead.linearizeAt(this.trial.x).isFinite() && super.leap();
  }

  /** The last step need not lie along the constraints, so going on along it shows nothing if any is active. */
  protected override overshoot(site: Neighborhood, roots: Float64Array): boolean {
    return !this.active().includes(true) && super.overshoot(site, roots);
  }

  protected override stalled(prospect: StepPrediction): Termination {
    return this.isFeasible() ? super.stalled(prospect) : this.infeasible();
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

  /** Finds a trial point that lowers the merit function enough, at no less than `leastShare` of the step. */
  private backtrack(noise: number, leastShare: number): boolean {
    const { p, merit } = this;
    merit.follow(this.multipliers);
    this.slope = dot(this.gradient, p) - (this.isRelaxed ? 0 : merit.penalty(this.local));
    const first = Math.min(1, LONGEST_STEP / maxAbs(this.sizes().map((size, j) => p[j] / size)));
    const [from, to] = [
      { point: this.current, local: this.local },
      { point: this.trial, local: this.ahead },
    ];
    return merit.backtrack(from, to, {
      p,
      first,
      least: leastShare * first,
      slope: this.slope,
      noise: noise + 4 * Number.EPSILON * dot(merit.penalties, this.units()),
      correction: () => this.secondOrderCorrection(),
    });
  }

  /** p̂, which bends the step back onto curved constraints that the full step has left (section 15.6). */
  private secondOrderCorrection(): Float64Array | undefined {
    const { p, hessian, local, ahead } = this;
    if (!(this.merit.penalty(ahead) > this.merit.penalty(local))) return undefined;
    const correction = this.solveProgram(ahead.values.map((value, i) => value - dot(local.normals[i], p)))?.step;
    if (correction) addScaled(correction, -1, p);
    const share = correction ? hessian.length(correction) / hessian.length(p) : 0;
    return share > 1e-8 && share < 1 ? correction : undefined;
  }

  /** Moves to the least violation nearby, and forgets what was learnt on the way to the dead end. */
  private restore(): boolean {
    const { constraints, values } = this.local;
    const units = this.units().map((unit, i) => Math.max(unit, Math.abs(values[i])) || 1);
    this.restoration ??= new Restoration(constraints, this.evaluator.bounds, units);
    this.trial.x.set(this.restoration.attempt(this.x, this.sizes()));
    this.evaluator.nonFiniteValue = undefined;
    if (!this.leap()) return false;
    this.hessian = this.initialHessian();
    this.strayings = 0;
    this.merit.penalties.fill(0);
    this.multipliers.fill(0);
    return true;
  }

  /** How much each constraint changes if every variable moves by its own size. */
  private units(): Float64Array {
    const { x, yardstick } = this;
    return Float64Array.from(this.local.normals, (normal) =>
      normal.reduce((sum, slope, j) => sum + Math.abs(slope) * yardstick.size(x, j), 0),
    );
  }
}
