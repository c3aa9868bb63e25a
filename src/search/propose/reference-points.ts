import type { Observations } from "../../fcn/data-set/observations.js";
import { rowOf } from "../../formula/structure/value-at.js";
import { clamp } from "../../math/vector.js";
import type { ResidualFeatures } from "./residual-features.js";
import type { Rng } from "./rng.js";

/** The variables at a row, or between or beyond the rows. */
export type Coordinates = readonly number[];

/**
 * Two places in the data, from which a trial takes its scales: a location is put at the near one, and a width or a
 * rate spans the way to the far one. Their distance is uniform in its logarithm, from one row to all.
 */
export class ReferencePoints {
  near: Coordinates = [];
  far: Coordinates = [];
  nearY = NaN;
  farY = NaN;
  private row = 0;
  private isPinned = false;
  private readonly rows: Observations;

  constructor(
    private readonly residualFeatures: ResidualFeatures,
    private readonly rng: Rng,
  ) {
    this.rows = residualFeatures.surrogate.rows;
    this.move();
  }

  /** Sets both places for good. */
  pin(near: Coordinates, far: Coordinates): void {
    [this.near, this.far, this.isPinned] = [near, far, true];
  }

  /** Chooses both places anew. */
  move(): void {
    if (this.isPinned) return;
    const { variables, y } = this.rows;
    const row = (this.row = this.residualFeatures.row(this.rng));
    const fraction = this.rng.between(-0.5, 0.5);
    const next = clamp(row + Math.sign(fraction), 0, y.length - 1);
    this.near = variables.map((column) => column[row] + Math.abs(fraction) * (column[next] - column[row]));
    this.nearY = y[row];
    this.moveFar();
  }

  /** Chooses the far place anew. */
  moveFar(): void {
    if (this.isPinned) return;
    const { rng, row } = this;
    const { variables, y } = this.rows;
    const last = y.length - 1;
    const direction = rng.uniform() * last < row ? -1 : 1;
    const room = direction < 0 ? row : last - row;
    const distance = rng.chance(0.3) ? rng.between(0, room) : rng.scaleBetween(1, room + 1) - 0.5;
    let far = row + direction * Math.min(room, Math.ceil(distance));
    while (far > 0 && far < last && variables[0]?.[far] === variables[0]?.[row]) far += direction;
    this.far = rowOf(variables, far);
    this.farY = y[far];
    if (variables.length < 2 || rng.chance(0.5)) return;
    // Rows that are neighbours in the first variable are anywhere in the others.
    const [other, fraction] = [rng.integer(y.length), rng.scaleBetween(0.03, 1)];
    this.far = this.near.map((value, k) => value + fraction * (variables[k][other] - value));
  }

  /** A place beyond one end of the data, where a pole or the origin of a root may lie. */
  outside(): Coordinates {
    const { variables, y } = this.rows;
    const [end, other] = this.rng.shuffled([0, y.length - 1]);
    const fraction = this.rng.scaleBetween(1e-3, 10);
    return variables.map((column) => column[end] + fraction * (column[end] - column[other]));
  }
}
