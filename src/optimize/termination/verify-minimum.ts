// A quadratic model is right only along the steps that a run happened to take, and it measures everything by sizes
// guessed from the start. So a solver's stop is only a claim, which is verified here against the objective itself.
import type { EvaluationBudget } from "../evaluation-budget.js";
import { isFinitePoint, type Point } from "../point.js";
import { isConverged, type IterationSummary, type Solver, type Termination } from "../solver.js";
import { Brackets } from "./brackets.js";
import { negligibleReduction, significantReduction, type StepPrediction } from "./convergence.js";
import { DIVERGED, Path, PlateauApproach } from "./divergence.js";
import type { Neighborhood } from "./neighborhood.js";
import { bothWays, searchRay } from "./ray-search.js";

/** The first step beyond the stop in the direction of travel, relative to the variables' sizes. */
const OVERSHOOT = 1e-4;
/** A run that cannot go on after a variable, or the size of the value, has grown by this factor is unbounded. */
const MAX_GROWTH = 1e10;
/** Ends a run that only inches along a kink, from one restart to the next. */
const MAX_RESTARTS = 20;

const UNREACHED: Termination = {
  reason: "no-progress",
  message: "Lower values were found nearby, but the method could not reach the minimum.",
};

/** What the verification needs of a method that steps by a quadratic model. */
export interface ModelSolver extends Solver {
  readonly start: Float64Array;
  /** Where the objective can be measured. Under constraints that is the Lagrangian. */
  neighborhood(): Neighborhood;
  predict(): StepPrediction;
  isFeasible(): boolean;
  /** The square roots of the diagonal of the model's Hessian. */
  curvatureRoots(): Float64Array;
  /** The gradient without what the bounds balance, and NaN for a variable that a constraint holds. */
  freeGradient(): Float64Array;
  /** Corrects the model by measuring the curvature here. Returns short steps along which it may not be positive. */
  refineModel(): Float64Array[];
  /** The move that led here, if the objective can be followed further along it. */
  travel(): Float64Array | undefined;
  /** Moves to a point that no step of the model reached. False if the method cannot go on from there. */
  moveTo(point: Point): boolean;
  /** Starts the model afresh, from the sizes that the variables have now. */
  resetModel(): void;
  /** Whether it follows the gradient until the value has no more digits, and does not stall before. */
  readonly convergesToRounding: boolean;
  readonly hasConstraints: boolean;
}

/** The run ends, or it goes on with new sizes for its variables, from a lower point if one was found. */
type Verdict = { readonly end: Termination } | { readonly restartFrom: Point | undefined };

/** A solver whose every stop is verified, and which is restarted where the stop is no minimum. */
export class VerifiedSolver implements Solver {
  private path: Path;
  private restarts = 0;
  private escapes = 0;
  private hasMoved = false;
  /** The value at which the model was last refined. */
  private refinedAt = NaN;

  constructor(private readonly solver: ModelSolver) {
    this.path = new Path(solver.neighborhood());
  }

  get x(): Float64Array {
    return this.solver.x;
  }

  get value(): number {
    return this.solver.value;
  }

  get evaluations(): number {
    return this.solver.evaluations;
  }

  get budget(): EvaluationBudget | undefined {
    return this.solver.budget;
  }

  iterationSummary(): IterationSummary {
    const summary = this.solver.iterationSummary();
    return this.hasMoved ? summary : { ...summary, stepLength: 0 };
  }

  step(): Termination | undefined {
    const { solver } = this;
    this.hasMoved = false;
    const claim = solver.step();
    if (!claim) return this.recordMove();
    if (!needsVerifying(solver, claim)) return claim;
    const prediction = solver.predict();
    const isRefined = Math.abs(solver.value - this.refinedAt) <= negligibleReduction(prediction);
    // Each variable may have a saddle of its own to leave.
    if (!isRefined && this.escapes < MAX_RESTARTS + 2 * solver.x.length) {
      this.refinedAt = solver.value;
      const lower = searchWeakDirections(solver);
      if (!(lower && solver.moveTo(lower))) return this.step();
      this.escapes++;
      return this.recordMove();
    }
    const stop = isRefined || !isConverged(claim) ? claim : UNREACHED;
    const verdict = verifyMinimum(solver, stop, prediction, this.path);
    return "end" in verdict ? verdict.end : this.restart(verdict.restartFrom, stop);
  }

  private recordMove(): undefined {
    this.path.add(this.x, this.value);
    this.hasMoved = true;
  }

  private restart(lower: Point | undefined, claim: Termination): Termination | undefined {
    const { solver } = this;
    const from = solver.x.slice();
    if (this.restarts++ >= MAX_RESTARTS || (lower && !solver.moveTo(lower)))
      return isConverged(claim) ? UNREACHED : claim;
    solver.neighborhood().scaling.resize(from, solver.x);
    solver.resetModel();
    this.hasMoved = lower !== undefined;
    this.path = new Path(solver.neighborhood());
    this.refinedAt = NaN;
    return undefined;
  }
}

function needsVerifying(solver: ModelSolver, { reason }: Termination): boolean {
  const isFinal = reason === "target-reached" || reason === "nothing-free" || reason === "unbounded";
  return !isFinal && solver.isFeasible() && isFinitePoint(solver.neighborhood().point);
}

/**
 * Looks for a lower point where the gradient cannot show one: along directions of non-positive curvature, and further
 * along the direction of travel, as past the inflection of x³ or the zero of a wrong gradient.
 */
function searchWeakDirections(solver: ModelSolver): Point | undefined {
  const weak = solver.refineModel();
  const neighborhood = solver.neighborhood();
  const steps = weak.flatMap((step) => bothWays(step, neighborhood.point.gradient));
  const travel = solver.travel();
  const length = travel ? neighborhood.scaling.relativeLength(travel, solver.x) : 0;
  if (travel && length > 0) steps.push(travel.map((move) => (move * OVERSHOOT) / length));
  for (const step of steps) {
    const lower = searchRay(neighborhood, step, solver.curvatureRoots());
    if (lower) return lower;
  }
  return undefined;
}

/** The last test of a stop that a refined model has confirmed. It relies neither on the model nor on any sizes. */
function verifyMinimum(solver: ModelSolver, claim: Termination, predicted: StepPrediction, path: Path): Verdict {
  const neighborhood = solver.neighborhood();
  const { scaling, evaluator } = neighborhood;
  const { x, value } = neighborhood.point;
  // The reduction that a stalled model predicts is not to be believed.
  const prediction = isConverged(claim) ? predicted : { ...predicted, predictedReduction: 0 };
  const isLostInRounding = !(prediction.noise <= 1e-8 * Math.max(Math.abs(value), prediction.reduction));
  const growth = Math.max(
    scaling.growth(x),
    isConverged(claim) ? 0 : -value / Math.abs(scaling.firstValue || Infinity),
  );
  if (growth > MAX_GROWTH && (isLostInRounding || !isConverged(claim))) return { end: DIVERGED };

  const travelled = x.map((entry, j) => entry - solver.start[j]);
  const brackets = new Brackets(neighborhood, solver.freeGradient(), travelled, prediction);
  const { lower, open, distances, significantReduction: significant } = brackets;
  const negligible = negligibleReduction(prediction);
  const isDownhill = lower !== undefined && lower.value < value - negligible && open.length === 0;
  const floor =
    solver.convergesToRounding && Math.abs(value) > negligible ? 100 * Number.EPSILON * Math.abs(value) : negligible;
  if (!isDownhill && path.isAsymptotic(10 * prediction.predictedReduction + floor)) return { end: DIVERGED };
  if (lower) return { restartFrom: lower };

  const displacement = travelled.map((move, j) => (open.includes(j) ? move + distances[j] : 0));
  const approach = open.length > 0 ? new PlateauApproach(neighborhood, solver.start, displacement) : undefined;
  const passed = approach?.lowerPoint(significant);
  if (passed || scaling.enlarge(brackets.widths(), distances)) return { restartFrom: passed };
  if (approach?.isAsymptotic(significant)) return { end: DIVERGED };

  // Across a constraint there are lower values however smooth the objective is.
  if (!isConverged(claim) || solver.hasConstraints) return { end: claim };
  const isFlat = open.length === x.length && prediction.reduction <= significant;
  const defect = isFlat
    ? "is flat all around the start"
    : brackets.isKinked
      ? "has a kink here in several variables"
      : evaluator.objective.roughness?.(
          x,
          significantReduction(prediction) + Number.EPSILON ** 2 * prediction.reduction,
        );
  const message = `The objective ${defect}, so its gradient cannot show that this is a minimum.`;
  return { end: defect ? { reason: "no-progress", message } : claim };
}
