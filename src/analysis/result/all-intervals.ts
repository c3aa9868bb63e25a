import { formatName } from "../../formula/syntax/syntax.js";
import type { Interval, IntervalOptions } from "../../inference/profile/interval.js";
import type { SolvedFit } from "./solved-fit.js";

interface IntervalRequest extends IntervalOptions {
  /** Quantities besides the result's own. */
  readonly derive?: readonly { readonly name: string; readonly formula: string }[];
  readonly onProgress?: (done: number, total: number) => void;
}

/** The profile intervals, by name, of the free parameters and of every tied or derived quantity that varies. */
export function allIntervals(
  result: SolvedFit,
  { level, side, derive = [], onProgress }: IntervalRequest,
): Map<string, Interval> {
  const { estimate, derived } = result.record;
  const named = [...Object.keys(estimate.ties), ...Object.keys(derived)].map((name) => ({
    name,
    formula: formatName(name),
  }));
  const wanted = [
    ...result.free.map((name) => ({ name, formula: name })),
    ...[...named, ...derive].filter(({ formula }) => {
      const { value, error } = result.derive(formula);
      return Number.isFinite(value) && error !== 0;
    }),
  ];
  return new Map(
    wanted.map(({ name, formula }, done) => {
      onProgress?.(done, wanted.length);
      return [name, result.interval(formula, { level, side })];
    }),
  );
}
