import { formatNumber, measure, type Rounded, roundToError, significant } from "../format-number.js";
import type { FitSummary, QuantitySummary } from "./summary.js";

/** A parameter or a derived quantity, rounded for a table. */
export interface RoundedRow {
  readonly name: string;
  readonly value: Rounded;
  readonly error?: Rounded;
  /** Both ends, or the one of an upper or a lower limit. */
  readonly interval?: readonly Rounded[];
  /** Empty for a parameter that is simply free. */
  readonly note: string;
  readonly isDoubtful: boolean;
}

const NOTES = { free: "", fixed: "fixed", tied: "tied", "at-limit": "at its limit", undetermined: "not determined" };

/** The parameters, then the derived quantities. */
export function roundedRows({ parameters, derived }: FitSummary): RoundedRow[] {
  const row = (quantity: QuantitySummary, note: string, isDoubtful = false): RoundedRow => {
    const [value, error] = measure(quantity.value, quantity.error);
    return { name: quantity.name, value, error, interval: roundInterval(quantity), note, isDoubtful };
  };
  return [
    ...parameters.map((parameter) => {
      const { status, formula } = parameter;
      const note = formula === undefined ? NOTES[status] : `tied to ${formula}`;
      return row(parameter, note, status === "at-limit" || status === "undetermined");
    }),
    ...derived.map((quantity) => row(quantity, "derived")),
  ];
}

/** The ends are rounded to the nearer one's distance from the value. */
function roundInterval({ value, interval }: QuantitySummary): RoundedRow["interval"] {
  if (interval === undefined) return undefined;
  const ends = interval.side ? [interval[interval.side]] : [interval.lower, interval.upper];
  const nearest = Math.min(...ends.map((end) => Math.abs(end - value)).filter((distance) => distance > 0));
  return roundToError(ends, nearest) ?? ends.map((end) => significant(end));
}

/** `68.3% interval` or `95% upper limit`, or undefined if no parameter has one. */
export function intervalHeading({ parameters, derived }: FitSummary): string | undefined {
  const interval = [...parameters, ...derived].find((quantity) => quantity.interval)?.interval;
  return interval && intervalKind(interval);
}

export function intervalKind({ level, side }: NonNullable<QuantitySummary["interval"]>): string {
  return `${formatLevel(level)} ${side ? `${side} limit` : "interval"}`;
}

/** A probability as a percentage: 68.3%, 95%, 99.73%. */
export function formatLevel(level: number): string {
  return `${formatNumber(100 * level, Math.min(15, 2 + Math.max(1, Math.floor(-Math.log10(1 - level)))))}%`;
}
