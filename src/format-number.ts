/** A number as it is to be printed: `digits` times ten to the `exponent`. */
export interface Rounded {
  readonly digits: string;
  readonly exponent: number;
}

const ERROR_DIGITS = 2;
const DOUBLE_DIGITS = 15;
/** For a value that has no error to be rounded to. */
const LONE_DIGITS = 6;

/** The power of ten of the leading digit, once the value is rounded to this many digits. */
function leadingPower(value: number, digits = DOUBLE_DIGITS): number {
  return Number(value.toExponential(digits - 1).split("e")[1]);
}

/** value / 10^power, in decimal, so that no digit is disturbed and nothing underflows. */
function shift(value: number, power: number): number {
  const [mantissa, exponent] = value.toExponential().split("e");
  return Number(`${mantissa}e${Number(exponent) - power}`);
}

/** The value with its last digit in the place of 10^place. */
export function roundAt(value: number, place: number, exponent: number): Rounded {
  if (!Number.isFinite(value)) return { digits: String(value), exponent: 0 };
  const whole = Math.sign(value) * Math.round(Math.abs(shift(value, place)));
  return { digits: shift(whole, exponent - place).toFixed(Math.min(100, Math.max(0, exponent - place))), exponent };
}

/** Plain decimals serve unless they would be mostly zeros. */
function exponentFor(leading: number, place: number): number {
  return leading >= -4 && (leading < 6 || place <= 0) ? 0 : leading;
}

/** A number to at most this many significant digits. */
export function significant(value: number, digits = LONE_DIGITS): Rounded {
  if (!Number.isFinite(value) || value === 0) return { digits: String(value), exponent: 0 };
  const leading = leadingPower(value, digits);
  const needed = value.toExponential(digits - 1).replace(/^-|\.|0*e.*/g, "").length;
  return roundAt(value, leading - needed + 1, exponentFor(leading, leading - needed + 1));
}

/**
 * Numbers rounded to the second digit of an error, on one power of ten. Undefined if the error cannot guide them:
 * it is zero or unknown, or lies below the digits of a double.
 */
export function roundToError(values: readonly number[], error: number): Rounded[] | undefined {
  if (!(error > 0 && error < Infinity)) return undefined;
  const place = leadingPower(error, ERROR_DIGITS) - ERROR_DIGITS + 1;
  const leading = Math.max(place + 1, leadingPower(Math.max(error, ...values.filter(Number.isFinite).map(Math.abs))));
  if (leading - place >= DOUBLE_DIGITS) return undefined;
  return values.map((value) => roundAt(value, place, exponentFor(leading, place)));
}

/** A value and its error as they are quoted. An error of zero or NaN is left out, and an exact value keeps its digits. */
export function measure(value: number, error: number): [value: Rounded, error?: Rounded] {
  if (Number.isNaN(error) || !Number.isFinite(value)) return [significant(value)];
  if (error === 0) return [significant(value, DOUBLE_DIGITS)];
  const both = roundToError([value, error], error);
  return both ? [both[0], both[1]] : [significant(value, DOUBLE_DIGITS), significant(error, ERROR_DIGITS)];
}

/** As a program reads it: `1.23e-12`. */
export function plain({ digits, exponent }: Rounded): string {
  return exponent === 0 ? digits : `${digits}e${exponent}`;
}

/** `10⁻¹²`. */
export function powerOfTen(exponent: number): string {
  return `10${String(exponent).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"["0123456789-".indexOf(digit)])}`;
}

/** As print shows it: `−1.23 × 10⁻¹²`. */
export function typeset({ digits, exponent }: Rounded): string {
  const signed = digits.replace("-", "−").replace("Infinity", "∞");
  return exponent === 0 ? signed : `${signed} × ${powerOfTen(exponent)}`;
}

/** `2.503 ± 0.031`, or `1.23e-12 ± 0.45e-12`, each half of which a program can read. */
export function formatMeasurement(value: number, error: number): string {
  return (measure(value, error) as Rounded[]).map(plain).join(" ± ");
}

/** `(1.23 ± 0.45) × 10⁻¹²`. */
export function typesetMeasurement(value: number, error: number): string {
  const [best, spread] = measure(value, error);
  if (spread === undefined) return typeset(best);
  if (best.exponent === 0 || best.exponent !== spread.exponent) return `${typeset(best)} ± ${typeset(spread)}`;
  return `(${typeset({ ...best, exponent: 0 })} ± ${spread.digits}) × ${powerOfTen(best.exponent)}`;
}

/** `2.50 (+0.31 −0.25)`: a value with the distances to the ends of its interval, rounded to the shorter one. */
export function typesetInterval(value: number, lower: number, upper: number): string {
  const figures = [value, upper - value, value - lower];
  const shorter = Math.min(...figures.slice(1).filter((distance) => distance > 0));
  const [best, up, down] = (roundToError(figures, shorter) ?? figures.map((figure) => significant(figure))).map(
    typeset,
  );
  return `${best} (+${up} −${down})`;
}

/** At most this many significant digits, as a program reads it. */
export function formatNumber(value: number, digits?: number): string {
  return plain(significant(value, digits));
}

/** A cost, in which a difference of one matters: to a tenth, or to three digits if it is small or huge. */
export function formatCost(value: number): string {
  const size = Math.abs(value);
  if (!(size >= 1e-3 && size < 1e9)) return formatNumber(value, 3);
  return size < 10 ? value.toPrecision(3) : value.toFixed(1);
}

/** A number of size up to one, with two digits more than its leading nines: 0.87, 0.9964. */
export function formatNearOne(value: number): string {
  if (!(Math.abs(value) <= 1)) return formatNumber(value, 3);
  const nines = Math.floor(-Math.log10(1 - Math.abs(value)));
  return nines > 10 ? String(Math.sign(value)) : roundAt(value, -2 - nines, 0).digits;
}

/** `1 row`, `12,000 rows`. `toLocaleString` would cost a start-up tens of milliseconds. */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? singular : plural}`;
}

export function formatPValue(pValue: number): string {
  return pValue < 1e-300 ? "p < 1e-300" : `p = ${formatNumber(pValue, 2)}`;
}
