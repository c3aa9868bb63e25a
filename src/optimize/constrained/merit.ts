import { addScaled, clamp, dot } from "../../math/vector.js";
import { moveWithin } from "../bounds.js";
import type { Evaluator } from "../evaluator.js";
import { interpolate } from "../line-search/interpolate.js";
import type { LineSearchOptions } from "../line-search/wolfe.js";
import { isFinitePoint, type Point } from "../point.js";
import type { LinearizedConstraints } from "./linearized-constraints.js";

/** Each penalty stays this factor above its multiplier, which makes the step one of descent (theorem 18.2). */
const PENALTY_MARGIN = 1.5;

/** A point with the constraints there. */
export interface Iterate {
  readonly point: Point;
  readonly local: LinearizedConstraints;
}

/** The arc x + αp + α²p̂ to search, from α = `first` down to `least`. */
export interface Arc {
  readonly p: Float64Array;
  readonly first: number;
  readonly least: number;
  /** The merit function's slope at α = 0, and its rounding error. */
  readonly slope: number;
  readonly noise: number;
  /** p̂, if there is one. It is asked for once the full step has been tried and has failed. */
  correction(): Float64Array | undefined;
}

/** The ℓ₁ merit function f + Σ μᵢ|breachᵢ| (Nocedal and Wright, 18.27). A μ for each constraint makes it free of units. */
export class Merit {
  readonly penalties: Float64Array;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly options: LineSearchOptions,
    count: number,
  ) {
    this.penalties = new Float64Array(count);
  }

  /** Powell's rule: a penalty rises at once with its multiplier, and falls by halves. */
  updatePenalties(multipliers: Float64Array): void {
    for (const [i, lambda] of multipliers.entries()) {
      const needed = PENALTY_MARGIN * Math.abs(lambda);
      this.penalties[i] = Math.max(needed, (this.penalties[i] + needed) / 2);
    }
  }

  penalty(at: LinearizedConstraints): number {
    return dot(this.penalties, at.violations().map(Math.abs));
  }

  /** Leaves in `to` a point of the arc with sufficient decrease, if it finds one. The merit has kinks, so it backtracks. */
  backtrack(from: Iterate, to: Iterate, arc: Arc): boolean {
    const { slope, noise } = arc;
    const { x } = from.point;
    let alpha = arc.first;
    let correction: Float64Array | undefined;
    for (let trials = 0; trials < this.options.maxEvaluations && alpha > arc.least; trials++) {
      const step = arc.p.slice();
      if (correction) addScaled(step, alpha, correction);
      moveWithin(this.evaluator.bounds, x, alpha, step, to.point.x);
      if (to.point.x.every((entry, j) => entry === x[j])) break;
      const allowed = alpha * slope < -noise ? this.options.c1 * alpha * slope : noise;
      const phi = this.change(from, to, allowed);
      if (phi <= allowed) return true;
      if (trials === 0 && alpha === 1) correction = arc.correction();
      if (trials === 0 && correction) continue;
      const guess = interpolate({ alpha: 0, phi: 0, slope }, { alpha, phi: Math.max(phi, 0), slope: NaN });
      alpha = clamp(guess, alpha / 10, alpha / 2);
    }
    return false;
  }

  /** The change of merit between two points. The second gets its gradients only if the change is `allowed`. */
  private change(from: Iterate, { point, local }: Iterate, allowed: number): number {
    const penaltyChange = this.penalty(local.evaluateAt(point.x)) - this.penalty(from.local);
    if (!Number.isFinite(penaltyChange)) return Infinity;
    this.evaluator.fill(point, from.point.value + allowed - penaltyChange);
    const phi = point.value - from.point.value + penaltyChange;
    return phi > allowed || (isFinitePoint(point) && local.linearizeAt(point.x).isFinite()) ? phi : Infinity;
  }
}
