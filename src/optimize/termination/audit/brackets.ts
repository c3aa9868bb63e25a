import { clamp, maxAbs } from "../../../math/vector.js";
import { isBlocked, moveWithin } from "../../bounds.js";
import { emptyPoint, isFinitePoint, type Point } from "../../point.js";
import type { Neighborhood } from "../../quasi-newton/curvature-probe.js";
import { type StepPrediction, tellingFall } from "../convergence.js";

/** The first move, as a share of each variable's size. It is well beyond what a converged run has left to go. */
const FIRST_MOVE = 1e-8;
/** A move grows by the first factor, or by up to the second while it is too short to change the value. */
const GROWTH = 10;
const HASTE = 1e4;
/** A variable that still has no slope this many times its size away has none to come. */
const HORIZON = 1e3;
/** Across a kink the slopes change no more over a move this many times longer. */
const KINK_SPAN = 100;

/**
 * Tests a supposed minimum with no model of the curvature and no trust in the variables' sizes. What is left of a slope
 * at a minimum is swamped by the shortest move. Any other is followed downhill, each variable at its own pace, until it
 * turns. All move at once, so a true minimum costs about one gradient however many they are.
 */
export class Brackets {
  /** The least fall that is neither rounding nor foreseen. */
  fall: number;
  /** The lowest point met, if it is lower by that much. */
  lower: Point | undefined;
  /** The longest move of each variable over which its slope did not turn. */
  readonly reached: Float64Array;
  /** The variables whose slope never turned, with no bound in their way. */
  readonly open: number[] = [];
  /** Whether the slopes jump here in several variables, as on a crease whose floor may still fall. */
  isCreased = false;
  private readonly moves: Float64Array;
  private readonly trial: Point;

  /** A variable whose slope is 0 goes the way that it has `travelled`, and one whose slope is NaN stays. */
  constructor(
    private readonly site: Neighborhood,
    private readonly slopes: Float64Array,
    travelled: Float64Array,
    prospect: StepPrediction,
  ) {
    const { evaluator, point, yardstick } = site;
    this.fall = tellingFall(prospect);
    this.reached = new Float64Array(slopes.length);
    this.trial = emptyPoint(slopes.length);
    this.moves = slopes.map((slope, j) => {
      const move = FIRST_MOVE * yardstick.size(point.x, j) * Math.sign(-slope || travelled[j] || 1);
      return Number.isNaN(slope) || isBlocked(evaluator.bounds, point.x, j, -point.gradient[j] || move) ? 0 : move;
    });
    if (maxAbs(this.moves) > 0 && this.visit(1)) this.follow(this.survey(prospect));
  }

  /** The distance over which each variable's curvature would change the value by itself, where its slope turned late. */
  widths(): Float64Array {
    const { value } = this.site.point;
    const widths = this.reached.map((move, j) =>
      Math.max(GROWTH * Math.abs(move), Math.sqrt(Math.abs(value * move) / Math.abs(this.slopes[j]))),
    );
    for (const j of this.open) widths[j] = 0;
    return widths.map((width) => (width < Infinity ? width : 0));
  }

  /** Learns what the first move shows, and returns the variables whose slope outlasted it. */
  private survey(prospect: StepPrediction): number[] {
    const { moves, slopes, site } = this;
    const { x, value } = site.point;
    const changes = this.changes();
    // A model that is far too stiff overstates the rounding error.
    const roots = changes.map((change, j) => Math.sqrt(change) / Math.sqrt(Math.abs(moves[j])) || 0);
    const noise = site.yardstick.noise(
      x,
      value,
      roots.map((root) => (root < Infinity ? root : 0)),
    );
    if (!(prospect.noise <= noise)) this.fall = tellingFall({ ...prospect, noise });
    const lasts = (j: number): boolean => changes[j] <= Math.abs(slopes[j]) / 2 || this.trial.gradient[j] === 0;
    const lasting = [...x.keys()].filter((j) => moves[j] !== 0 && lasts(j));
    this.isCreased = this.countJumps(changes) > 1;
    const kept = lasting.map((j) => moves[j]);
    moves.fill(0);
    for (const [k, j] of lasting.entries()) moves[j] = kept[k];
    return lasting;
  }

  /** Differences have their own test of roughness, as their slopes jump by error alone. */
  private countJumps(changes: Float64Array): number {
    const weighed = (figures: Float64Array): Float64Array => figures.map((entry, j) => entry * this.moves[j] || 0);
    const [steepest, jumps] = [maxAbs(weighed(this.slopes)), weighed(changes).map(Math.abs)];
    const isSuspect = steepest > maxAbs(jumps) / GROWTH && steepest > this.fall / HASTE;
    if (!isSuspect || this.site.evaluator.objective.budget || !this.visit(KINK_SPAN)) return 0;
    return this.changes().filter((change, j) => jumps[j] > steepest / KINK_SPAN && change < 2 * changes[j]).length;
  }

  private follow(lasting: number[]): void {
    const { moves, reached, trial, site } = this;
    const hasTurned = (j: number): boolean => trial.gradient[j] * Math.sign(moves[j]) > 0;
    for (let moving = lasting; moving.length > 0; ) {
      for (const j of moving) this.lengthen(j);
      const overflowing = moving.filter((j) => !Number.isFinite(site.point.x[j] + moves[j]));
      for (const j of overflowing) moves[j] = reached[j];
      if (!this.visit(1)) return;
      if (trial.value > site.point.value + this.fall && !moving.some(hasTurned)) return;
      moving = moving.filter((j) => {
        if (hasTurned(j)) moves[j] = reached[j];
        else if (moves[j] === reached[j] || this.isPastHorizon(j)) this.open.push(j);
        else return !isBlocked(site.evaluator.bounds, trial.x, j, moves[j]);
        return false;
      });
    }
  }

  /** Fast while nothing has changed, and slowly where the slope steepens, as it does at the rim of a well. */
  private lengthen(j: number): void {
    const [move, slope] = [this.moves[j], this.slopes[j]];
    const steepening = this.trial.gradient[j] / slope;
    const haste = slope === 0 || Math.abs(steepening - 1) < 1 / HASTE ? this.fall / Math.abs(slope * move) || 0 : 0;
    this.reached[j] = move;
    this.moves[j] *= slope !== 0 && steepening > 2 ? 2 : clamp(haste, GROWTH, HASTE);
  }

  private isPastHorizon(j: number): boolean {
    const { evaluator, point, yardstick } = this.site;
    const ahead = (this.moves[j] < 0 ? evaluator.bounds.lower : evaluator.bounds.upper)[j];
    const size = Math.max(yardstick.size(point.x, j), yardstick.typical[j]);
    return this.trial.gradient[j] === 0 && !Number.isFinite(ahead) && Math.abs(this.reached[j]) > HORIZON * size;
  }

  private changes(): Float64Array {
    return this.trial.gradient.map((slope, j) => Math.abs(slope - this.site.point.gradient[j]));
  }

  /** Evaluates this multiple of the moves, and says whether all is finite there. */
  private visit(factor: number): boolean {
    const { evaluator, point } = this.site;
    const { trial } = this;
    moveWithin(evaluator.bounds, point.x, factor, this.moves, trial.x);
    evaluator.fill(trial);
    if (!isFinitePoint(trial)) return false;
    // Under constraints only `value` knows whether a point is too far off them.
    if (trial.value < (this.lower?.value ?? point.value - this.fall) && Number.isFinite(evaluator.value(trial.x))) {
      this.lower = { x: trial.x.slice(), gradient: trial.gradient.slice(), value: trial.value };
    }
    return true;
  }
}
