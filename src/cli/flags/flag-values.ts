// The small syntaxes of flags' values: lists, name=value, and low:high.
import { parseDate } from "../../data/read/cells/dates.js";
import { HippofitError } from "../../error.js";
import { ONE_SIGMA } from "../../math/distributions.js";
import { erf } from "../../math/special/erf.js";

const NUMBER = /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf(inity)?)$/i;

/** Collects the values of a flag that may be repeated. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Reads the value of a flag that may not be repeated. */
export function once<Value>(
  read: (text: string, flag: string) => Value,
): (texts: readonly string[], flag: string) => Value {
  return (texts, flag) => {
    if (texts.length > 1) throw new HippofitError("bad-flag", `${flag} is given ${texts.length} times. Give it once.`);
    return read(texts[0], flag);
  };
}

/** Splits at the commas that are outside brackets and backticks. */
export function items(texts: readonly string[]): string[] {
  return texts.flatMap((text) => {
    const found = [""];
    let [depth, isQuoted] = [0, false];
    for (const character of text) {
      if (character === "`") isQuoted = !isQuoted;
      else if (!isQuoted) depth += Number("([".includes(character)) - Number(")]".includes(character));
      if (character === "," && depth <= 0 && !isQuoted) found.push("");
      else found[found.length - 1] += character;
    }
    return found.map((item) => item.trim()).filter((item) => item !== "");
  });
}

/** A name, without the backticks that protect its commas. */
export function unquoted(name: string): string {
  return /^`.*`$/s.test(name) ? name.slice(1, -1).replaceAll("``", "`") : name;
}

export function badFlag(flag: string, cause: string, example: string): HippofitError {
  return new HippofitError("bad-flag", `${flag}: ${cause}. Write it as in ${flag} ${example}.`);
}

export function toNumber(text: string, flag: string, example: string): number {
  const plain = text.trim().replace("−", "-");
  if (NUMBER.test(plain)) return Number(plain.replace(/inf(inity)?/i, "Infinity"));
  throw badFlag(flag, `"${text}" is not a number`, example);
}

/** Reads `a=1,b=2` as pairs of a name and the text after its sign. */
export function assignments(texts: readonly string[], flag: string, example: string): [string, string][] {
  return items(texts).map((item) => {
    const [, name, value] = /^(`(?:[^`]|``)*`|[^=]+?)\s*=\s*(.+)$/s.exec(item) ?? [];
    if (name !== undefined) return [unquoted(name), value];
    throw badFlag(
      flag,
      `"${item}" is not name=value${/^\d+$/.test(item) ? " (the decimal mark here is a point)" : ""}`,
      example,
    );
  });
}

/** The same by name, each value read by `read`. A name may be given only once. */
export function byName<Value>(
  texts: readonly string[],
  flag: string,
  example: string,
  read: (text: string, flag: string, example: string) => Value,
): Record<string, Value> {
  const pairs = assignments(texts, flag, example);
  const twice = pairs.find(([name], k) => pairs.findIndex(([other]) => other === name) < k);
  if (twice) throw badFlag(flag, `"${twice[0]}" is given twice`, example);
  return Object.fromEntries(pairs.map(([name, text]) => [name, read(text, flag, example)]));
}

/** Reads `low:high`, where either end may be left out. Times have colons, so `low..high` serves too. */
export function toInterval(text: string, flag: string, example: string): [number | null, number | null] {
  const ends = text.split(text.includes("..") ? ".." : ":");
  if (ends.length !== 2) throw badFlag(flag, `"${text}" is not low:high (or low..high, for times of day)`, example);
  const end = (part: string): number | null =>
    part.trim() === ""
      ? null
      : ((NUMBER.test(part.trim()) ? undefined : parseDate(part.trim())) ?? toNumber(part, flag, example));
  return [end(ends[0]), end(ends[1])];
}

/** Reads `mean:sd`, `mean+-sd` or `mean±sd`. */
export function toMeasurement(text: string, flag: string, example: string): [number, number] {
  const parts = text.split(/:|±|\+\/?-/);
  if (parts.length !== 2) throw badFlag(flag, `"${text}" is not mean:sd`, example);
  return [toNumber(parts[0], flag, example), toNumber(parts[1], flag, example)];
}

/** Reads a probability as `0.95`, `95%` or `2sigma`. */
export function toLevel(text: string, flag: string): number {
  const example = "0.95, 95% or 2sigma";
  const [, figure, unit] = /^(.*?)\s*(%|sigmas?|σ)?$/is.exec(text.trim()) as RegExpExecArray;
  const value = toNumber(figure, flag, example);
  const level =
    unit === undefined ? value : unit === "%" ? value / 100 : value === 1 ? ONE_SIGMA : erf(value * Math.SQRT1_2);
  if (level > 0 && level < 1) return level;
  throw badFlag(flag, `"${text}" is not a probability above 0 and below 1`, example);
}
