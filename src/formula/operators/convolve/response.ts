// The measured response that a model is convolved with.
import type { Samples } from "../../graph/node.js";

export interface PreparedResponse {
  /** With an integral of 1, and without the zeros at its ends. */
  readonly samples: Samples;
  /** What takes each row's x to its place on an even grid, if the rows are even but for their rounding. */
  readonly corrections?: Samples;
}

/** Rounding must move a row by less than this fraction of the step, or the rows count as uneven. */
const COARSEST_ROUNDING = 0.05;
/** Places that differ by less than this fraction of the step are the same. */
export const SAME_PLACE = 2 ** -30;

const prepared = new WeakMap<Samples, PreparedResponse>();

export function responseOf(column: Samples): PreparedResponse {
  const response = prepared.get(column) ?? prepare(column);
  prepared.set(column, response);
  return response;
}

export function areaUnder({ x, y }: Samples): number {
  return x.subarray(1).reduce((sum, knot, i) => sum + ((knot - x[i]) * (y[i] + y[i + 1])) / 2, 0);
}

/** The step between places, and the most by which any lies off the even grid between the first and the last. */
export function gridThrough(x: Float64Array): { step: number; deviation: number } {
  const step = (x[x.length - 1] - x[0]) / (x.length - 1);
  return { step, deviation: x.reduce((most, place, i) => Math.max(most, Math.abs(place - (x[0] + i * step))), 0) };
}

function prepare(column: Samples): PreparedResponse {
  const { step, deviation } = gridThrough(column.x);
  const isRounded =
    deviation > SAME_PLACE * step && deviation <= Math.min(lastDigitOf(column.x), COARSEST_ROUNDING * step);
  const x = isRounded ? column.x.map((_, i) => column.x[0] + i * step) : column.x;
  const area = areaUnder({ x, y: column.y });
  const [from, to] = [Math.max(column.y.findIndex(Boolean) - 1, 0), column.y.findLastIndex(Boolean) + 2];
  const samples = { x: x.subarray(from, to), y: column.y.subarray(from, to).map((value) => value / area) };
  return isRounded
    ? { samples, corrections: { x: column.x, y: x.map((place, i) => place - column.x[i]) } }
    : { samples };
}

/** One unit of the last digit with which the largest of some numbers are written, and at least that of single precision. */
function lastDigitOf(x: Float64Array): number {
  const digitsOf = (value: number): number => Math.abs(value).toExponential().split("e")[0].replace(".", "").length;
  const digits = Math.max(...[...x.subarray(0, 20), ...x.subarray(-20)].map(digitsOf));
  const largest = Math.max(Math.abs(x[0]), Math.abs(x[x.length - 1]));
  return Math.max(10 ** (Math.floor(Math.log10(largest)) - digits + 1), 2 ** -23 * largest);
}
