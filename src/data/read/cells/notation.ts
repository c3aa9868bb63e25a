import {
  ambiguousDate,
  ambiguousNumber,
  type CellFinding,
  type CellText,
  type CellWarning,
  decimalMarkAssumed,
  hoursAssumed,
} from "../../../findings/catalogue/cells.js";
import type { ReadOptions } from "../read-options.js";
import { type DateOrder, parseClock, parseDate } from "./dates.js";
import { type DecimalMark, parseNumeral } from "./numbers.js";
import type { Survey } from "./survey.js";

/** How the cells of one column are written. */
export interface Notation {
  readonly kind: "number" | "date" | "time" | "boolean" | "text";
  readonly read: (text: string) => number | undefined;
  readonly mark?: DecimalMark;
  readonly unit?: string;
  /** Whether the cells may be labels that their values could not give back. */
  readonly keepsText?: boolean;
  /** The same, but only for cells such as 1.10, which as a label is not 1.1. */
  readonly keepsPadded?: boolean;
  /** Why no cell is read: using the column is an error. */
  readonly ambiguity?: CellFinding;
  /** What was taken on weak evidence: the table carries a warning. */
  readonly assumption?: CellWarning;
}

/** What is known of a column from outside it. */
export interface TableContext extends Pick<ReadOptions, "decimal" | "dateOrder" | "delimiter"> {
  /** The decimal marks that the table's columns prove. */
  readonly marks: Set<DecimalMark>;
  /** The seconds ahead of UTC of dates that name no zone. */
  readonly zone?: number;
}

const TEXT: Notation = { kind: "text", read: () => undefined };
const TRUTH = new Map(Object.entries({ true: 1, false: 0 }));
const BOOLEAN: Notation = { kind: "boolean", read: (text) => TRUTH.get(text.toLowerCase()), keepsText: true };

const other = (mark: DecimalMark): DecimalMark => (mark === "." ? "," : ".");

/** The decimal mark that a column's own cells prove. */
export function provenMark({ marks, numbers, words }: Survey): DecimalMark | undefined {
  if (marks["."] + marks[","] === 0 || words > numbers) return undefined;
  return marks[","] > marks["."] ? "," : ".";
}

/** The warning for a number such as 1,234 that was read by `mark` without proof. */
export function assumedMark(cell: CellText, mark: DecimalMark): CellWarning {
  return decimalMarkAssumed(cell, parseNumeral(cell.text)?.[mark], other(mark));
}

/** The decimal mark of a column whose numbers are all like 1,234 or like 1.234, and whether it is beyond doubt. */
function markFromOutside(survey: Survey, written: DecimalMark, outside: TableContext): [DecimalMark?, sure?: boolean] {
  const { marks, delimiter } = outside;
  // As decimals, 850 and 1.200 would make an odd pair.
  const oddPair = survey.largestUnmarked > survey.largestTwoWay && survey.largestUnmarked < 1000;
  if (written === "." && delimiter === ",") return marks.has(",") && !marks.has(".") ? [] : [".", true];
  if (marks.size === 2) return [];
  if (marks.has(written)) return [written, true];
  if (marks.has(other(written))) return [other(written), delimiter === ","];
  if (delimiter === ";") return oddPair ? [] : [written, false];
  return written === "," || (oddPair && survey.largestUnmarked >= 100) ? [] : [".", true];
}

function numbersBy(mark: DecimalMark, survey: Survey): Notation {
  const { units, withoutUnit, hasCodes, marks, hasTwins, mostDecimals } = survey;
  const [unit] = [...units].reduce((most, next) => (next[1] > most[1] ? next : most), ["", withoutUnit]);
  const read = (text: string): number | undefined => {
    const numeral = parseNumeral(text);
    return numeral?.unit === unit || numeral?.[mark] === 0 ? numeral[mark] : undefined;
  };
  const keepsText = (hasCodes && marks[mark] === 0) || /^[a-z]/i.test(unit);
  // After 1.1 to 1.9, a 1.10 may yet come in the rows that were not surveyed.
  const keepsPadded = hasTwins || mostDecimals === 1;
  return { kind: "number", read, mark, unit: unit || undefined, keepsText, keepsPadded };
}

function numberNotation(survey: Survey, outside: TableContext, final: boolean): Notation | undefined {
  const known = outside.decimal ?? provenMark(survey);
  if (known !== undefined) return numbersBy(known, survey);
  const example = survey.twoWayNumber;
  if (example === undefined) return final || survey.hasCodes ? numbersBy(".", survey) : undefined;
  const [mark, sure] = markFromOutside(survey, example.text.includes(",") ? "," : ".", outside);
  if (mark === undefined)
    return final
      ? { ...TEXT, kind: "number", ambiguity: ambiguousNumber(example, parseNumeral(example.text)) }
      : undefined;
  return { ...numbersBy(mark, survey), assumption: sure ? undefined : assumedMark(example, mark) };
}

/** The orders that read the most dates. Years of two digits come first only if that brings the dates closer together. */
function likelyOrders({ orders }: Survey): DateOrder[] {
  const most = Math.max(...[...orders.values()].map(({ count }) => count));
  const fitting = [...orders].filter(([, { count }]) => count === most);
  const spans = fitting.map(([, { earliest, latest }]) => latest - earliest);
  const yearFirstIsWorse = spans.some((span) => span < (spans.at(-1) ?? 0) / 10);
  return fitting.map(([order]) => order).filter((order) => order !== "ymd" || !yearFirstIsWorse);
}

function dateNotation(survey: Survey, { dateOrder, zone }: TableContext, final: boolean): Notation | undefined {
  const orders = dateOrder === undefined ? likelyOrders(survey) : [dateOrder];
  if (orders.length > 1 && !final) return undefined;
  if (orders.length < 2 || !survey.twoWayDate)
    return { kind: "date", read: (text) => parseDate(text, orders[0], zone) };
  return { ...TEXT, kind: "date", ambiguity: ambiguousDate(survey.twoWayDate, orders) };
}

function timeNotation({ twoWayClock }: Survey): Notation {
  const assumption = twoWayClock && hoursAssumed(twoWayClock);
  return { kind: "time", read: parseClock, unit: "s", assumption };
}

/** The notation that a column's cells show. Until they are `final`, there is none while more of them could help. */
export function chooseNotation(survey: Survey, outside: TableContext, final: boolean): Notation | undefined {
  const { numbers, dates, clocks, booleans, words } = survey;
  const most = Math.max(numbers, dates, clocks, booleans);
  if (words > most) return final || most === 0 ? TEXT : undefined;
  if (most === 0) return final ? TEXT : undefined;
  if (most === numbers) return numberNotation(survey, outside, final);
  if (most === dates) return dateNotation(survey, outside, final);
  return most === clocks ? timeNotation(survey) : BOOLEAN;
}
