// The places where the data interrupt an integration: doses, and the rows at which an input changes its slope.
import type { Samples } from "../../graph/node.js";

export interface Dose {
  readonly statement: number;
  /** Its place in the samples of that statement's columns. */
  readonly row: number;
}

export interface Stop {
  readonly x: number;
  readonly doses: readonly Dose[];
}

/** In ascending order. */
export function stopsOf(inputs: readonly Samples[]): Stop[] {
  const stops = new Map<number, Dose[]>();
  const at = (x: number): Dose[] => stops.get(x) ?? (stops.set(x, []).get(x) as Dose[]);
  inputs.forEach(({ x, y, dose: statement }, k) => {
    if (statement === undefined) {
      const slopeAfter = (i: number): number => (y[i + 1] - y[i]) / (x[i + 1] - x[i]) || 0;
      x.forEach((place, i) => slopeAfter(i - 1) !== slopeAfter(i) && at(place));
    } else if (inputs.findIndex(({ dose }) => dose === statement) === k)
      x.forEach((place, row) => at(place).push({ statement, row }));
  });
  return Array.from(stops, ([x, doses]) => ({ x, doses })).sort((a, b) => a.x - b.x);
}
