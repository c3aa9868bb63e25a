import type { CellText } from "../../../findings/catalogue/cells.js";
import { isPlaceholder } from "./cell.js";
import { type DateOrder, parseClock, parseDate } from "./dates.js";
import { type DecimalMark, hasTwoReadings, isPadded, parseNumeral } from "./numbers.js";

const MAX_LABELS = 1000;

/** The dates of a column that one order of day, month and year can read. */
interface DateReading {
  count: number;
  earliest: number;
  latest: number;
}

/** What the cells of one column show of how they are written. */
export class Survey {
  numbers = 0;
  dates = 0;
  clocks = 0;
  booleans = 0;
  words = 0;
  /** The numbers that only one decimal mark can read. */
  readonly marks: Record<DecimalMark, number> = { ".": 0, ",": 0 };
  /** The first number that both marks can read, to different values. */
  twoWayNumber: CellText | undefined;
  /** The largest such number, taken as a decimal; and the largest number that has no mark at all. */
  largestTwoWay = 0;
  largestUnmarked = 0;
  /** The numbers with each unit, and those without one, among which a bare 0 does not count. */
  readonly units = new Map<string, number>();
  withoutUnit = 0;
  /** Whether there is a code such as "007" or "1E2", or an identifier too long for a double. */
  hasCodes = false;
  /** Whether one number is written in two ways, as the versions 1.1 and 1.10 are. */
  hasTwins = false;
  /** The most digits after a decimal mark. */
  mostDecimals = 0;
  readonly orders = new Map<DateOrder, DateReading>();
  /** The first date whose value depends on the order, and the first time that could be minutes and seconds. */
  twoWayDate: CellText | undefined;
  twoWayClock: CellText | undefined;

  readonly #spellings = new Map<string, string>();

  /** Counts a number that needed no reading. */
  addNumber(value: number): void {
    this.numbers++;
    this.largestUnmarked = Math.max(this.largestUnmarked, Math.abs(value));
    if (value !== 0) this.withoutUnit++;
  }

  add(text: string, row: number): void {
    if (isPlaceholder(text) || this.#addNumeral(text, row) || this.#addDate(text, row)) return;
    if (parseClock(text) !== undefined) {
      this.clocks++;
      if (/^\d+:\d\d$/.test(text)) this.twoWayClock ??= { row, text };
    } else if (/^(?:true|false)$/i.test(text)) this.booleans++;
    else this.words++;
  }

  #addNumeral(text: string, row: number): boolean {
    const numeral = parseNumeral(text);
    if (numeral === undefined) return false;
    const { ".": point, ",": comma } = numeral;
    this.numbers++;
    this.#addSpelling(text);
    if (numeral.unit !== "") this.units.set(numeral.unit, (this.units.get(numeral.unit) ?? 0) + 1);
    else if (point !== 0) this.withoutUnit++;
    if (point === undefined || comma === undefined) this.marks[point === undefined ? "," : "."]++;
    else if (hasTwoReadings(numeral)) {
      this.twoWayNumber ??= { row, text };
      this.largestTwoWay = Math.max(this.largestTwoWay, Math.min(Math.abs(point), Math.abs(comma)));
    } else {
      this.largestUnmarked = Math.max(this.largestUnmarked, Math.abs(point));
      this.hasCodes ||= /^(?:0\d+|\d{16,}|\d+E\d+)$/.test(text);
    }
    return true;
  }

  #addSpelling(text: string): void {
    const decimals = /^\d+[.,](\d+)$/.exec(text)?.[1];
    if (decimals === undefined) return;
    this.mostDecimals = Math.max(this.mostDecimals, decimals.length);
    if (this.hasTwins || this.#spellings.size > MAX_LABELS) return;
    const shortest = isPadded(text) ? text.replace(/0+$/, "") : text;
    this.hasTwins = (this.#spellings.get(shortest) ?? text) !== text;
    this.#spellings.set(shortest, text);
  }

  #addDate(text: string, row: number): boolean {
    if (parseDate(text) !== undefined) return ++this.dates > 0;
    const values = new Set<number>();
    for (const order of ["dmy", "mdy", "ymd"] as const) {
      const value = parseDate(text, order);
      if (value === undefined) continue;
      values.add(value);
      const { count = 0, earliest = value, latest = value } = this.orders.get(order) ?? {};
      this.orders.set(order, {
        count: count + 1,
        earliest: Math.min(earliest, value),
        latest: Math.max(latest, value),
      });
    }
    if (values.size > 1) this.twoWayDate ??= { row, text };
    if (values.size > 0) this.dates++;
    return values.size > 0;
  }
}
