import { finite, listOf } from "../check.js";
import { type Covariance, undeterminedIn } from "../covariance/covariance.js";
import { listNames } from "../did-you-mean.js";
import { HippofitError } from "../error.js";
import type { CovarianceKind } from "../fcn/likelihoods/row-cost.js";
import type { CostPoint } from "../fcn/objective/cost-function.js";
import { dot } from "../math/vector.js";
import { SQP } from "../optimize/constrained/sqp.js";
import { Evaluator } from "../optimize/evaluator.js";
import { costNoise, linearize } from "../optimize/least-squares/linearization.js";
import { interpolate, type LinePoint } from "../optimize/line-search/interpolate.js";
import { LineFunction } from "../optimize/line-search/line.js";
import {
  checkWolfeConstants,
  LINE_SEARCH_DEFAULTS,
  type LineSearchOptions,
  wolfeStep,
  zoom,
} from "../optimize/line-search/wolfe.js";
import { emptyPoint } from "../optimize/point.js";
import { BFGS } from "../optimize/quasi-newton/bfgs.js";
import { complete, tangentDirections } from "../optimize/quasi-newton/completion.js";
import type { DenseQuasiNewton } from "../optimize/quasi-newton/dense.js";
import { gaussNewtonStart } from "../optimize/quasi-newton/gauss-newton-start.js";
import type { QuasiHessian } from "../optimize/quasi-newton/quasi-hessian.js";
import { TOLERANCES } from "../optimize/termination/convergence.js";
import { VerifiedSolver } from "../optimize/termination/verify-minimum.js";
import { Fitter } from "./fitter.js";

/** Values of the free parameters, or a direction among them, in the order of `fillFreeParameters`. */
type Vector = readonly number[] | Float64Array;

/** The fraction of its own value by which the first step may move a parameter that has no step size. */
const FIRST_STEP = 0.25;

/**
 * BFGS with a strong Wolfe line search (Nocedal and Wright), from the Gauss-Newton matrix and within limits. With
 * constraints it runs sequential quadratic programming on the same update.
 *
 * Each iteration calls `wolfeStep`, which calls `zoom`, which calls `interpolate`, so a subclass can replace any of the
 * three. A step that raises the cost is refused. Under constraints they are not called: SQP backtracks instead.
 *
 * Iteration parameters: `max_iterations` (10,000); `grad_cutoff` (0), on the largest entry of the gradient; `step_cutoff`
 * (1e-10), on the next step as a fraction of each parameter; `proj_cutoff` (1e-20), on half the gradient's projection on
 * that step, as a fraction of the cost; the Wolfe constants `c1` (1e-4) and `c2` (0.9); and the first and longest step of
 * a line search, `alpha1` (1) and `alpha_max` (4).
 */
export class BFGSFitter extends Fitter {
  /** The method's name, as reports show it. */
  readonly name: string = "bfgs";
  /** The start of the latest run, and where it ended with its quasi-Hessian. Neither is ever changed in place. */
  private latest: { readonly start: Vector; readonly end: Float64Array; readonly hessian: QuasiHessian } | undefined;

  private activeLine: LineFunction | undefined;

  constructor() {
    const { c1, c2, firstStep } = LINE_SEARCH_DEFAULTS;
    const { gradient, step, value } = TOLERANCES;
    super({
      max_iterations: 10_000,
      grad_cutoff: gradient,
      step_cutoff: step,
      proj_cutoff: value,
      c1,
      c2,
      alpha_max: 4,
      alpha1: firstStep,
    });
  }

  /** Moves the free parameters to the minimum. True only if it converged. */
  calcBestFit(): boolean {
    const point = this.getFCN().linearize();
    const solver = this.solverAt(point);
    const hasConverged = this.drive(new VerifiedSolver(solver));
    this.latest = { start: point.x, end: solver.x, hessian: solver.hessian };
    return hasConverged;
  }

  /** True: it follows the gradient. */
  override needsDerivatives(): boolean {
    return true;
  }

  /** The first iterate: that of the fit that led to the present values, or else those values, where the next starts. */
  initIter(): number[] {
    const present = this.fillFreeParameters();
    return Array.from(this.runEndingAt(present)?.start ?? present);
  }

  /** Sets the free parameters to the values from which the next fit starts. */
  setInitIter(x: Vector): void {
    this.getFCN().setFreeParameters(this.vector(x, "x"));
    this.latest = undefined;
  }

  /** The cost at these values of the free parameters. Like the five methods below, it changes no parameter. */
  function(x: Vector): number {
    return this.getFCN().objective().value(this.vector(x, "x"));
  }

  /** The gradient of the cost at x. */
  gradient(x: Vector): number[] {
    const gradient = this.vector(x, "x");
    this.getFCN().objective().gradient(gradient.slice(), gradient);
    return Array.from(gradient);
  }

  /** The slope of the cost at x along p. */
  gradp(x: Vector, p: Vector): number {
    return dot(Float64Array.from(this.gradient(x)), this.vector(p, "p"));
  }

  /**
   * An α for which x0 + αp meets the strong Wolfe conditions. If `alpha_max` or a limit comes first, it is the step
   * to there; if p does not lead downhill, it is 0.
   */
  wolfeStep(x0: Vector, p: Vector): number {
    return this.along(this.line(x0, p), (line) => {
      const [phi0, dphi0] = [line.origin.value, line.start.slope];
      const narrow: typeof zoom = (_line, low, high) =>
        line.at(checkedStep(this.zoom(x0, p, phi0, dphi0, low.alpha, high.alpha), "zoom"));
      return wolfeStep(line, this.lineSearch(), narrow).alpha;
    });
  }

  /**
   * A strong Wolfe step between `alphaLo`, which has sufficient decrease, and `alphaHi`, towards which the cost falls
   * from there. `phi0` and `dphi0` are the cost and its slope along p at x0.
   */
  zoom(x0: Vector, p: Vector, phi0: number, dphi0: number, alphaLo: number, alphaHi: number): number {
    for (const [name, figure] of Object.entries({ phi0, dphi0, alphaLo, alphaHi })) finite(figure, name);
    const nextTrial: typeof interpolate = (a, b) =>
      checkedStep(this.interpolate(x0, p, a.alpha, b.alpha), "interpolate");
    return this.along(
      this.line(x0, p, phi0, dphi0),
      (line) => zoom(line, line.at(alphaLo), line.at(alphaHi), this.lineSearch(), nextTrial).alpha,
    );
  }

  /** The minimiser of the cubic that matches the cost and its slope at two steps along p, kept well between them. */
  interpolate(x0: Vector, p: Vector, alphaA: number, alphaB: number): number {
    for (const [name, figure] of Object.entries({ alphaA, alphaB })) finite(figure, name);
    const line = this.line(x0, p);
    return interpolate(line.at(alphaA), line.at(alphaB));
  }

  /** @internal Twice the inverse of the completed quasi-Hessian, where the cost curves upwards in every direction. */
  override covariance(kind: CovarianceKind, point: CostPoint = this.getFCN().linearize()): Covariance {
    if (kind !== "quasi-newton") return super.covariance(kind, point);
    const plain = super.covariance("gauss-newton", point);
    if (undeterminedIn(plain).length > 0) return plain;
    if (plain.status.includes("one-sided") || plain.onBoundary?.length) return super.covariance("hessian", point);
    const solver = this.solverAt(point, this.runEndingAt(point.x)?.hessian);
    // As for the other kinds, the error of a parameter on a limit is the curvature there.
    const tangent = { ...solver.tangent(), held: [] };
    if (complete(solver.hessian, solver.neighborhood(), tangent, true).length > 0) return plain;
    const factor = tangentDirections(solver.hessian, tangent).map((axis) => axis.map((entry) => Math.SQRT2 * entry));
    return { ...plain, kind, factor };
  }

  /** @internal */
  protected override defaultCovariance(): CovarianceKind {
    return "quasi-newton";
  }

  /** Throws unless 0 < c1 < c2 < 1 and the steps are positive. */
  protected override checkIterParams(parameters: Readonly<Record<string, number>>): void {
    checkWolfeConstants(parameters.c1, parameters.c2);
    const zero = ["alpha1", "alpha_max"].find((name) => parameters[name] === 0);
    if (zero) throw new HippofitError("bad-option", `${zero} is 0. It must be positive.`);
    finite(parameters.alpha1, "alpha1");
  }

  private solverAt(point: CostPoint, known?: QuasiHessian): DenseQuasiNewton {
    const { objective, x, bounds } = point;
    const fcn = this.getFCN();
    const scale = Float64Array.from(fcn.freeParameters(), ({ stepSize }) => stepSize);
    const maxSteps = scale.map((size, j) => size || (objective.isLinear ? NaN : FIRST_STEP * Math.abs(x[j]) || NaN));
    const [gradient, step, value] = ["grad_cutoff", "step_cutoff", "proj_cutoff"].map((name) => this.iterParam(name));
    const hessian = known?.copy() ?? gaussNewtonStart(point, maxSteps);
    const searchLine = (line: LineFunction): LinePoint =>
      this.along(line, () => line.at(checkedStep(this.wolfeStep([...line.origin.x], [...line.p]), "wolfeStep")));
    const options = {
      hessian,
      scale,
      tolerances: { gradient, step, value },
      lineSearch: this.lineSearch(),
      searchLine,
    };
    const constraints = fcn.constraints();
    return constraints ? new SQP(objective, constraints, x, bounds, options) : new BFGS(objective, x, bounds, options);
  }

  private runEndingAt(x: Vector): BFGSFitter["latest"] {
    return this.latest && isEqual(this.latest.end, x) ? this.latest : undefined;
  }

  private lineSearch(): LineSearchOptions {
    const [c1, c2, firstStep, maxStep] = ["c1", "c2", "alpha1", "alpha_max"].map((name) => this.iterParam(name));
    return { ...LINE_SEARCH_DEFAULTS, c1, c2, firstStep, maxStep };
  }

  /** Runs a task in which `wolfeStep`, `zoom` and `interpolate` share this line, and so evaluate no step twice. */
  private along<Result>(line: LineFunction, task: (line: LineFunction) => Result): Result {
    const outer = this.activeLine;
    this.activeLine = line;
    try {
      return task(line);
    } finally {
      this.activeLine = outer;
    }
  }

  private line(x0: Vector, p: Vector, phi0?: number, dphi0?: number): LineFunction {
    const active = this.activeLine;
    if (active && isEqual(active.origin.x, x0) && isEqual(active.p, p)) return active;
    const [objective, x] = [this.getFCN().objective(), this.vector(x0, "x0")];
    const point = linearize(objective, x);
    const origin = { x, value: phi0 ?? point.value, gradient: Float64Array.from(this.gradient(x)) };
    const evaluator = new Evaluator(objective, this.getFCN().bounds());
    return new LineFunction(evaluator, origin, this.vector(p, "p"), emptyPoint(x.length), costNoise(point), dphi0);
  }

  private vector(values: Vector, name: string): Float64Array {
    listOf(finite)(values, name);
    const names = this.getFCN()
      .freeParameters()
      .map((parameter) => parameter.name);
    if (values.length === names.length) return Float64Array.from(values);
    const message = `${name} has ${values.length} values for ${names.length} free parameters. Give one for each of ${listNames(names)}.`;
    throw new HippofitError("bad-length", message);
  }
}

function isEqual(a: Float64Array, b: Vector): boolean {
  return a.length === b?.length && a.every((entry, j) => entry === b[j]);
}

/** What a subclass's method returned. */
function checkedStep(alpha: number, method: string): number {
  if (Number.isFinite(alpha) && alpha >= 0) return alpha;
  throw new HippofitError("bad-option", `${method} returned ${alpha}. It must return a finite step length, 0 or more.`);
}
