// The solution at the rows. The latest trajectories are kept, so that the responses of a fit share one integration.
import type { IntegrationFailure } from "../../../findings/catalogue/convergence.js";
import { SHORT_STEP } from "../../../math/ode/integrator.js";
import { componentAt } from "../../../math/ode/vector-field.js";
import { Memo } from "../../../memo.js";
import { columnsIn } from "../sampler.js";
import { type InitialValueProblem, type Piece, Trajectory } from "./trajectory.js";

/** A component, or its derivative of some order in x. */
export interface WantedComponent {
  readonly index: number;
  readonly order: number;
}

/** The most numbers that are kept of one trajectory. A longer one is computed again each time. */
const MAX_KEPT = 2 ** 18;

/** A step of this fraction of the way to the first row is negligible. */
const SHORT_OF_FIRST_ROW = 1e-6;

const recent = new Memo<DenseSolution>(16);

/** A trajectory with its pieces so far. What it gives does not depend on what it was asked before. */
class DenseSolution {
  trajectory: Trajectory;
  private pieces: Piece[] = [];
  private kept = 0;

  constructor(private readonly begin: () => Trajectory) {
    this.trajectory = begin();
  }

  /** The `rows` are in order of their distance from the origin. A row at a dose lies after it, in either direction. */
  write(
    times: Float64Array,
    rows: readonly number[],
    wanted: readonly WantedComponent[],
    columns: readonly Float64Array[],
  ): void {
    if (this.kept > MAX_KEPT) [this.trajectory, this.pieces, this.kept] = [this.begin(), [], 0];
    let count = 0;
    let piece = this.piece(count++);
    for (const row of rows) {
      const time = times[row];
      while (piece && (time < 0 ? time < piece.to : time >= piece.to)) piece = this.piece(count++);
      if (!piece) return;
      for (let k = 0; k < wanted.length; k++)
        columns[k][row] = componentAt(piece.polynomial, wanted[k].index, time, wanted[k].order);
    }
  }

  private piece(index: number): Piece | undefined {
    if (index < this.pieces.length) return this.pieces[index];
    const piece = this.trajectory.next();
    if (piece && (this.kept += piece.polynomial.coefficients.length) <= MAX_KEPT) this.pieces.push(piece);
    return piece;
  }
}

/** A column for each wanted component. It is NaN beyond where the integration failed. */
export function solutionAt(
  problem: InitialValueProblem,
  values: readonly number[],
  places: Float64Array,
  wanted: readonly WantedComponent[],
): { columns: Float64Array[]; failure?: IntegrationFailure } {
  const { system, compiled, inputs, tolerance } = problem;
  const times = places.map((x) => x - system.origin);
  const columns = columnsIn(new Float64Array(wanted.length * times.length).fill(NaN), wanted.length);
  let failure: IntegrationFailure | undefined;
  for (const direction of [1, -1]) {
    const rows = rowsAlong(times, direction);
    if (rows.length === 0) continue;
    const span = spanOf(times, rows, direction);
    const solution = recent.get(
      [...values, compiled, tolerance, span.reach, span.shortStep, ...inputs],
      () => new DenseSolution(() => new Trajectory(problem, values, span)),
    );
    solution.write(times, rows, wanted, columns);
    if (Number.isNaN(columns[0][rows[rows.length - 1]])) failure ??= solution.trajectory.failure;
  }
  return { columns, failure };
}

/** Rounded to powers of 2, so that responses whose first or last rows differ have the same trajectory. */
function spanOf(times: Float64Array, rows: readonly number[], direction: number): { reach: number; shortStep: number } {
  const distanceOf = (row: number): number => 2 ** Math.ceil(Math.log2(Math.abs(times[row]) || 1));
  const [nearest, farthest] = [
    distanceOf(rows.find((row) => times[row] !== 0) ?? rows[0]),
    distanceOf(rows[rows.length - 1]),
  ];
  return { reach: direction * farthest, shortStep: Math.min(SHORT_STEP * farthest, SHORT_OF_FIRST_ROW * nearest) };
}

/** The rows on one side of the origin, nearest first. */
function rowsAlong(times: Float64Array, direction: number): number[] {
  const rows: number[] = [];
  let isSorted = true;
  for (let row = 0, before = 0; row < times.length; row++) {
    const distance = Math.abs(times[row]);
    if (times[row] < 0 !== direction < 0 || !(distance < Infinity)) continue;
    isSorted &&= distance >= before;
    before = distance;
    rows.push(row);
  }
  return isSorted ? rows : rows.sort((a, b) => direction * (times[a] - times[b]));
}
