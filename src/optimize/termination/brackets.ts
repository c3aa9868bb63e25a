import { clamp, maxAbs } from "../../math/vector.js";
import { isBlocked, moveWithin } from "../bounds.js";
import { emptyPoint, isFinitePoint, type Point } from "../point.js";
import { significantReduction, type StepPrediction } from "./convergence.js";
import type { Neighborhood } from "./neighborhood.js";

/** The first move, relative to each variable's size. It is well beyond what a converged run has left to go. */
const FIRST_MOVE = 1e-8;
/** A move grows by the first factor, or by up to the second while it is too short to change the value. */
const GROWTH = 10;
const MAX_GROWTH = 1e4;
/** A variable whose derivative is still zero this many times its size away is on a plateau. */
const PLATEAU_WIDTH = 1e3;
/** Across a kink, the derivatives change no more over a move this many times longer. */
const KINK_SPAN = 100;

/**
 * Brackets the minimum in each variable: moves it downhill by growing steps until its derivative changes sign. This
 * needs no model of the curvature and no typical sizes. All variables move at once, each by its own step, and at a true
 * minimum the first move changes every sign, so the test costs about one gradient however many variables there are.
 */
export class Brackets {
  /** The least reduction that is neither rounding error nor predicted by the model. */
  significantReduction: number;
  /** The lowest point met, if it is significantly lower. */
  lower: Point | undefined;
  /** The longest move of each variable over which its derivative kept its sign. */
  readonly distances: Float64Array;
  /** The variables whose derivative never changed sign, with no bound in their way. */
  readonly open: number[] = [];
  /** Whether the derivatives jump here in several variables. The objective may then still fall along the kink. */
  isKinked = false;
  private readonly moves: Float64Array;
  private readonly trial: Point;

  /** A variable whose derivative is 0 goes on the way that it has `travelled`, and one whose derivative is NaN stays. */
  constructor(
    private readonly neighborhood: Neighborhood,
    private readonly gradient: Float64Array,
    travelled: Float64Array,
    prediction: StepPrediction,
  ) {
    const { evaluator, point, scaling } = neighborhood;
    this.significantReduction = significantReduction(prediction);
    this.distances = new Float64Array(gradient.length);
    this.trial = emptyPoint(gradient.length);
    this.moves = gradient.map((entry, j) => {
      const move = FIRST_MOVE * scaling.size(point.x, j) * Math.sign(-entry || travelled[j] || 1);
      return Number.isNaN(entry) || isBlocked(evaluator.bounds, point.x, j, -point.gradient[j] || move) ? 0 : move;
    });
    if (maxAbs(this.moves) > 0 && this.evaluate(1)) this.expand(this.examineFirstMove(prediction));
  }

  /** For each bracketed variable, the distance over which its curvature would change the value by its own size. */
  widths(): Float64Array {
    const { value } = this.neighborhood.point;
    const widths = this.distances.map((move, j) =>
      Math.max(GROWTH * Math.abs(move), Math.sqrt(Math.abs(value * move) / Math.abs(this.gradient[j]))),
    );
    for (const j of this.open) widths[j] = 0;
    return widths.map((width) => (width < Infinity ? width : 0));
  }

  /** Returns the variables whose derivative the first move hardly changed, and stops the others. */
  private examineFirstMove(prediction: StepPrediction): number[] {
    const { moves, gradient, neighborhood } = this;
    const { x, value } = neighborhood.point;
    const changes = this.gradientChanges();
    // A model that overstates the curvature also overstates the rounding error.
    const roots = changes.map((change, j) => Math.sqrt(change) / Math.sqrt(Math.abs(moves[j])));
    const noise = neighborhood.scaling.noise(
      x,
      value,
      roots.map((root) => (root < Infinity ? root : 0)),
    );
    if (!(prediction.noise <= noise)) this.significantReduction = significantReduction({ ...prediction, noise });
    const isUnbracketed = changes.map((change, j) =>
      Number(change <= Math.abs(gradient[j]) / 2 || this.trial.gradient[j] === 0),
    );
    this.isKinked = this.countKinks(changes) > 1;
    for (let j = 0; j < moves.length; j++) moves[j] *= isUnbracketed[j];
    return [...x.keys()].filter((j) => moves[j] !== 0);
  }

  /** Finite differences jump by their own error, so they have another test: `Objective.roughness`. */
  private countKinks(changes: Float64Array): number {
    const effects = (of: Float64Array): Float64Array => of.map((entry, j) => Math.abs(entry * this.moves[j]) || 0);
    const [steepest, jumps] = [maxAbs(effects(this.gradient)), effects(changes)];
    const isSuspect = steepest > maxAbs(jumps) / GROWTH && steepest > this.significantReduction / MAX_GROWTH;
    if (!isSuspect || this.neighborhood.evaluator.objective.budget || !this.evaluate(KINK_SPAN)) return 0;
    const isKink = (change: number, j: number): boolean => jumps[j] > steepest / KINK_SPAN && change < 2 * changes[j];
    return this.gradientChanges().filter(isKink).length;
  }

  private expand(unbracketed: number[]): void {
    const { moves, distances, trial } = this;
    const { point, evaluator } = this.neighborhood;
    const hasChangedSign = (j: number): boolean => trial.gradient[j] * Math.sign(moves[j]) > 0;
    for (let moving = unbracketed; moving.length > 0; ) {
      for (const j of moving) this.lengthen(j);
      if (!this.evaluate(1)) return;
      if (trial.value > point.value + this.significantReduction && !moving.some(hasChangedSign)) return;
      moving = moving.filter((j) => {
        if (hasChangedSign(j)) moves[j] = distances[j];
        else if (moves[j] === distances[j] || this.isOnPlateau(j)) this.open.push(j);
        else return !isBlocked(evaluator.bounds, trial.x, j, moves[j]);
        return false;
      });
    }
  }

  /** Fast while nothing has changed, and slowly where the descent steepens, as it does at the rim of a well. */
  private lengthen(j: number): void {
    const [move, derivative] = [this.moves[j], this.gradient[j]];
    const steepening = this.trial.gradient[j] / derivative;
    const isLinear = derivative === 0 || Math.abs(steepening - 1) < 1 / MAX_GROWTH;
    const wanted = isLinear ? this.significantReduction / Math.abs(derivative * move) || 0 : 0;
    const longer = move * (derivative !== 0 && steepening > 2 ? 2 : clamp(wanted, GROWTH, MAX_GROWTH));
    this.distances[j] = move;
    if (Number.isFinite(this.neighborhood.point.x[j] + longer)) this.moves[j] = longer;
  }

  private isOnPlateau(j: number): boolean {
    const { evaluator, point, scaling } = this.neighborhood;
    const bound = (this.moves[j] < 0 ? evaluator.bounds.lower : evaluator.bounds.upper)[j];
    const size = Math.max(scaling.size(point.x, j), scaling.typical[j]);
    return (
      this.trial.gradient[j] === 0 && !Number.isFinite(bound) && Math.abs(this.distances[j]) > PLATEAU_WIDTH * size
    );
  }

  private gradientChanges(): Float64Array {
    return this.trial.gradient.map((entry, j) => Math.abs(entry - this.neighborhood.point.gradient[j]));
  }

  /** Evaluates this multiple of the moves, and says whether all is finite there. */
  private evaluate(factor: number): boolean {
    const { evaluator, point } = this.neighborhood;
    const { trial } = this;
    moveWithin(evaluator.bounds, point.x, factor, this.moves, trial.x);
    evaluator.fill(trial);
    if (!isFinitePoint(trial)) return false;
    const isLower = trial.value < (this.lower?.value ?? point.value - this.significantReduction);
    // Under constraints, only `value` refuses a point that is too far off them.
    if (isLower && Number.isFinite(evaluator.value(trial.x)))
      this.lower = { x: trial.x.slice(), gradient: trial.gradient.slice(), value: trial.value };
    return true;
  }
}
