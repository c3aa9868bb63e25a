import { isUnit } from "./units.js";

/** What stands between the whole part of a number and its fraction. */
export type DecimalMark = "." | ",";

/** A number as it is written, with its value under each decimal mark that it can be read by. */
export interface Numeral {
  readonly ".": number | undefined;
  readonly ",": number | undefined;
  /** The percent sign, currency sign or unit beside it, or "". */
  readonly unit: string;
}

const LONGEST_NUMBER = 400;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INFINITY = /^([+-]?)(?:inf(?:inity)?|∞)$/i;
/** Fortran drops the letter from an exponent of three digits. */
const FORTRAN_EXPONENT = /(?<=[.,]\d*)d(?=\d)|d(?=[+-]\d)|(?<=[.,]\d{4,})(?=[+-][123]\d\d$)/i;
const THOUSANDS = {
  ".": /^[+-]?(?:[1-9]\d{0,2}([, '’])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*(?:,\d+)?$/,
};
const CURRENCY_FIRST = /^([+-]?)((?:US|R|A|C)?[$£¥€₹₩₽₺₪]|CHF|USD|EUR|GBP) ?(.+)$/;
const UNIT_LAST = /^([+-]?[\d.,][\d.,'’ ]*(?:[eE][+-]?\d+)?)(\D.*)$/;

/** Typographic minus signs, no-break spaces and full-width digits become their plain forms. */
function plainCharacters(text: string): string {
  return text.replace(/[−–‒]/g, "-").replace(/[\u00a0\u2009\u202f＋-９]/g, (wide) => wide.normalize("NFKC"));
}

function readDigits(text: string, mark: DecimalMark): number | undefined {
  let digits = text.replace(FORTRAN_EXPONENT, "e");
  if (THOUSANDS[mark].test(text)) digits = text.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "");
  if (mark === ",") {
    if (digits.includes(".") || digits.endsWith(",")) return undefined;
    digits = digits.replace(",", ".");
  }
  return PLAIN.test(digits) ? Number(digits) : undefined;
}

function numeral(digits: string, unit: string): Numeral | undefined {
  const [point, comma] = [readDigits(digits, "."), readDigits(digits, ",")];
  return point === undefined && comma === undefined ? undefined : { ".": point, ",": comma, unit };
}

function withUnit(text: string): Numeral | undefined {
  const debt = /^\((.*)\)$/.exec(text);
  const money = CURRENCY_FIRST.exec(debt?.[1] ?? text);
  if (money) return numeral((debt ? "-" : "") + money[1] + money[3], money[2]);
  const measure = UNIT_LAST.exec(text);
  return measure && isUnit(measure[2]) ? numeral(measure[1].trimEnd(), measure[2]) : undefined;
}

/** The value of a number in the form that programs write, such as `-1.5e3`. */
export function parsePlainNumber(text: string): number | undefined {
  return PLAIN.test(text) ? Number(text) : undefined;
}

/** Every reading of a trimmed cell as a number. `1,234` has two; a word has none. */
export function parseNumeral(cell: string): Numeral | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  if (PLAIN.test(cell)) {
    const value = Number(cell);
    const comma = !cell.includes(".") ? value : THOUSANDS[","].test(cell) ? Number(cell.replace(".", "")) : undefined;
    return { ".": value, ",": comma, unit: "" };
  }
  const text = plainCharacters(cell);
  if (/\d/.test(text)) return numeral(text, "") ?? withUnit(text);
  const infinite = INFINITY.exec(text);
  const value = infinite?.[1] === "-" ? -Infinity : Infinity;
  return infinite ? { ".": value, ",": value, unit: "" } : undefined;
}

/** Whether a number has a different value under each decimal mark, as `1,234` has. */
export function hasTwoReadings(numeral: Numeral): boolean {
  return numeral["."] !== undefined && numeral[","] !== undefined && numeral["."] !== numeral[","];
}

/** Whether a fraction ends in zeros that its value does not need, as 1.10 does. */
export function isPadded(text: string): boolean {
  return text.length < 16 && /^\d+[.,]\d*[1-9]0+$/.test(text);
}
