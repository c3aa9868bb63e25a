// The solution at the rows. The latest trajectories are kept, so that the responses of a fit share one integration.
import type { IntegrationFailure } from "../../../findings/catalogue/convergence.js";
import { componentAt, valueAtFraction } from "../../../math/ode/vector-field.js";
import { scratch } from "../../../math/scratch.js";
import { Memo } from "../../../memo.js";
import { columnsIn } from "../sampler.js";
import { type InitialValueProblem, type SolvedStep, Trajectory } from "./trajectory.js";

/** A component, or its derivative of some order in x. */
export interface WantedComponent {
  readonly index: number;
  readonly order: number;
}

/** The opening step, as a fraction of the way to the first row and to the last. */
const OPENING = { ofFirstRow: 2 ** -7, ofLastRow: 2 ** -16 };
/** In numbers: the steps of a trajectory that are all kept, and the most that are kept, of those that hold a row. */
const KEPT = { freely: 2 ** 17, most: 2 ** 23 };
/** A trajectory that holds more than is kept freely drives out the one before, so that memory stays bounded. */
let large: DenseSolution | undefined;

const recent = new Memo<DenseSolution>(16);

/** A trajectory with its steps so far. What it gives does not depend on what it was asked before. */
class DenseSolution {
  private trajectory: Trajectory | undefined;
  private steps: SolvedStep[] = [];
  private latest: SolvedStep | undefined;
  private kept = 0;

  constructor(private readonly begin: () => Trajectory) {}

  get failure(): IntegrationFailure | undefined {
    return this.trajectory?.failure;
  }

  /** The `rows` are in order of their distance from the origin. */
  write(
    times: Float64Array,
    rows: readonly number[],
    wanted: readonly WantedComponent[],
    columns: readonly Float64Array[],
  ): void {
    let index = 0;
    for (const row of rows) {
      const time = times[row];
      while (index < this.steps.length && isPast(time, this.steps[index].to)) index++;
      let step: SolvedStep | undefined = this.steps[index];
      if (!step || !isPast(time, step.polynomial.from)) {
        step = this.stepTo(time);
        index = Math.max(0, this.steps.length - 1);
      }
      if (!step) return;
      const { polynomial } = step;
      const fraction = (time - polynomial.from) / polynomial.h;
      for (let k = 0; k < wanted.length; k++) {
        const { index: component, order } = wanted[k];
        columns[k][row] =
          order === 0
            ? valueAtFraction(polynomial, component, fraction)
            : componentAt(polynomial, component, time, order);
      }
    }
  }

  /** Integrates up to the step that holds a time, from the start if that step was passed and not kept. */
  private stepTo(time: number): SolvedStep | undefined {
    if (this.latest && !isPast(time, this.latest.polynomial.from)) this.forget();
    const trajectory = (this.trajectory ??= this.begin());
    while (!this.latest || isPast(time, this.latest.to)) {
      const step = trajectory.next();
      if (!step) return undefined;
      this.latest = step;
      if (this.kept > (isPast(time, step.to) ? KEPT.freely : KEPT.most)) continue;
      this.steps.push(step);
      this.kept += step.polynomial.coefficients.length;
    }
    if (this.kept > KEPT.freely) DenseSolution.keepAlone(this);
    return this.latest;
  }

  private forget(): void {
    [this.trajectory, this.latest, this.steps, this.kept] = [undefined, undefined, [], 0];
  }

  private static keepAlone(solution: DenseSolution): void {
    if (large !== solution) large?.forget();
    large = solution;
  }
}

/** Whether a row lies beyond a place, seen from the origin. A row at a dose lies after it in time, in either direction. */
function isPast(time: number, place: number): boolean {
  return time < 0 ? time < place : time >= place;
}

/** A column for each wanted component. It is NaN beyond where the integration failed. */
export function solutionAt(
  problem: InitialValueProblem,
  values: readonly number[],
  places: Float64Array,
  wanted: readonly WantedComponent[],
): { columns: Float64Array[]; failure?: IntegrationFailure } {
  const { system, compiled, inputs, tolerance } = problem;
  const times = scratch(places.length);
  for (let row = 0; row < times.length; row++) times[row] = places[row] - system.origin;
  const columns = columnsIn(scratch(wanted.length * times.length).fill(NaN), wanted.length);
  let failure: IntegrationFailure | undefined;
  for (const direction of [1, -1]) {
    const rows = rowsAlong(times, direction);
    if (rows.length === 0) continue;
    const span = spanOf(times, rows, direction);
    const solution = recent.get(
      [...values, compiled, tolerance, span.reach, span.openingStep, ...inputs],
      () => new DenseSolution(() => new Trajectory(problem, values, span)),
    );
    solution.write(times, rows, wanted, columns);
    if (Number.isNaN(columns[0][rows[rows.length - 1]])) failure ??= solution.failure;
  }
  return { columns, failure };
}

/** Rounded to powers of 2, so that responses whose first or last rows differ have the same trajectory. */
function spanOf(
  times: Float64Array,
  rows: readonly number[],
  direction: number,
): { reach: number; openingStep: number } {
  const distanceOf = (row: number): number => 2 ** Math.ceil(Math.log2(Math.abs(times[row]) || 1));
  const [nearest, farthest] = [
    distanceOf(rows.find((row) => times[row] !== 0) ?? rows[0]),
    distanceOf(rows[rows.length - 1]),
  ];
  return {
    reach: direction * farthest,
    openingStep: Math.min(OPENING.ofLastRow * farthest, OPENING.ofFirstRow * nearest),
  };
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
