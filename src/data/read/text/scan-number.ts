/** Character codes. An enum is inlined by the bundler, where a constant would be loaded at each use. */
export const enum Code {
  Tab = 9,
  LineFeed = 10,
  Space = 32,
  Quote = 34,
  Plus = 43,
  Minus = 45,
  Point = 46,
  Zero = 48,
  Nine = 57,
  UpperE = 69,
  LowerE = 101,
}

/** Whole lines of text, with a code for each character: an array is scanned twice as fast as a string. */
export interface Lines {
  readonly text: string;
  readonly codes: Uint8Array;
}

/** A character beyond ASCII gets the code of DEL, which is no part of any number. */
export function withCodes(text: string): Lines {
  const codes = new Uint8Array(text.length);
  const encoder = new TextEncoder();
  if (encoder.encodeInto(text, codes).read < text.length)
    encoder.encodeInto(text.replace(/[\u0080-\uffff]/g, "\x7f"), codes);
  return { text, codes };
}

/** Every power of ten up to 10^22 is exactly a double. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The rounding error of the product a*b (Dekker, 1971). */
function productError(a: number, b: number): number {
  const splitA = a * 134_217_729;
  const splitB = b * 134_217_729;
  const highA = splitA - (splitA - a);
  const highB = splitB - (splitB - b);
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

/**
 * (head*shift + tail) / divisor, correctly rounded, from a quotient of twice a double's precision.
 * NaN when that lies too near the midpoint of two doubles to tell.
 */
function longQuotient(head: number, shift: number, tail: number, divisor: number): number {
  const high = head * shift;
  const quotient = high / divisor;
  const rest = high - quotient * divisor - productError(quotient, divisor) + productError(head, shift) + tail;
  const correction = rest / divisor;
  const doubt = quotient * 1e-26;
  const value = quotient + (correction - doubt);
  return value === quotient + (correction + doubt) ? value : Number.NaN;
}

/**
 * Reads a number such as `-1.5e3` that starts at `start` into `values[row]`, to the same bits as `Number` would.
 * Gives the position after it, or -1. `mark` is the code of the decimal mark; with 0, only short integers are read.
 */
export function scanNumber(
  { text, codes }: Lines,
  start: number,
  mark: number,
  values: Float64Array,
  row: number,
): number {
  let at = start;
  let code: Code = codes[at];
  const negative = code === Code.Minus;
  if (negative || code === Code.Plus) code = codes[++at];
  const first = at;
  // The digits are head*shift + tail. Both parts are exact while shift is at most 10^6.
  let head = 0;
  let tail = 0;
  let shift = 1;
  let point = -1;
  for (; ; code = codes[++at]) {
    if (code < Code.Zero || code > Code.Nine) {
      if (code !== mark || point >= 0) break;
      point = at;
    } else if (head < 9e14) head = head * 10 + (code - Code.Zero);
    else {
      tail = tail * 10 + (code - Code.Zero);
      shift *= 10;
    }
  }
  if (at === first || (point === at - 1 && (point === first || mark !== Code.Point))) return -1;
  // While a column's notation is open, "007" and long identifiers may be labels.
  if (mark === 0 && (point >= 0 || at - first > 15 || (at - first > 1 && codes[first] === Code.Zero))) return -1;
  let power = point < 0 ? 0 : point + 1 - at;
  if (code === Code.LowerE || code === Code.UpperE) {
    code = codes[++at];
    const sign = code === Code.Minus ? -1 : 1;
    if (code === Code.Minus || code === Code.Plus) code = codes[++at];
    if (code < Code.Zero || code > Code.Nine) return -1;
    let exponent = 0;
    for (; code >= Code.Zero && code <= Code.Nine; code = codes[++at]) exponent = exponent * 10 + (code - Code.Zero);
    power += sign * exponent;
  }
  let size = Number.NaN;
  // With exact digits and an exact power of ten, one operation rounds correctly (Clinger, 1990).
  if (power <= 0 && power >= -22 && shift <= 1e6) {
    size = shift === 1 ? head / POWERS[-power] : longQuotient(head, shift, tail, POWERS[-power]);
  } else if (shift === 1 && power > 0 && power <= 22) size = head * POWERS[power];
  if (Number.isNaN(size)) size = Number(text.slice(first, at).replace(",", "."));
  values[row] = negative ? -size : size;
  return at;
}
