// Guesses the role of each column of a table from its name, for when the user has not said.
import type { ColumnKind } from "../../data/column.js";
import type { DataSource } from "../../data/data-source.js";
import type { Model } from "../../models/model.js";

/** All that the guesses need to know of a column. */
export interface ColumnTraits {
  readonly name: string;
  readonly kind: ColumnKind;
  /** Whether it holds only positive numbers, as a sigma must. */
  readonly isPositive: boolean;
}

/** The columns to fit. With no `y`, the rows are events. */
export interface ColumnRoles {
  readonly x: string;
  readonly y?: string;
  readonly sigma?: string;
}

const ERROR_WORD = /^(?:sigma|σ|δ|±|e|u|errs?|errors?|sd|se|sem|std|stdev|stddev|stderr|dev|unc|uncertainty)$/;
const ROW_NUMBER = /^(?:#|id|index|idx|no|nr|row)$/;

export function columnTraits(data: DataSource): ColumnTraits[] {
  return data.toPlain().columns.map(({ kind, values }, k) => ({
    name: data.names[k],
    kind,
    isPositive: kind === "number" && !values.some((value) => value <= 0),
  }));
}

/** A first guess at x, y and sigma, in a table with at least one numeric column. */
export function chooseColumns(columns: readonly ColumnTraits[]): ColumnRoles {
  const names = numericNamesOf(columns);
  if (names.length < 2) return { x: names[0] };
  const stems = names.map(stemOf);
  // Row numbers are used only if there is nothing else, and errors last of all.
  const rank = (name: string): number =>
    errorSubject(name, stems) !== undefined ? 2 : Number(ROW_NUMBER.test(stemOf(name)));
  const likely = names.toSorted((a, b) => rank(a) - rank(b));
  const [namedX, namedY] = ["x", "y"].map((stem) => names[stems.indexOf(stem)] as string | undefined);
  const pair = names.filter((name) => likely.slice(0, 2).includes(name));
  const x = namedX ?? pair.filter((name) => name !== namedY)[0];
  const dates = columns.filter(({ kind }) => kind === "date").map(({ name }) => name);
  const others = likely.filter((name) => name !== x);
  const y = namedY ?? others.find((name) => !dates.includes(name)) ?? others[0];
  return { x, y, sigma: chooseSigma(columns, [x], y) };
}

/** The column that seems to hold the errors of `y`, if any. `variables` are the columns that serve as x. */
export function chooseSigma(
  columns: readonly ColumnTraits[],
  variables: readonly string[],
  y: string,
): string | undefined {
  const names = numericNamesOf(columns);
  const stems = names.map(stemOf);
  const candidates = columns.filter(({ name, isPositive }) => isPositive && name !== y && !variables.includes(name));
  const errorsOf = (subject: string): string[] =>
    candidates.map(({ name }) => name).filter((name) => errorSubject(name, stems) === subject);
  // A column called just "err" or "sd" belongs to the column before it.
  const adjacent = errorsOf("").find((name) => names[names.indexOf(name) - 1] === y);
  return errorsOf(stemOf(y)).at(0) ?? adjacent ?? errorsOf("y").at(0);
}

/** The columns that are a model's variables: those of the `candidates` that it names, and `x` unless they replace it. */
export function chooseVariables(model: Model, candidates: readonly string[], x: string): string[] {
  const named = model.writtenNames.filter((name) => name !== "x" && candidates.includes(name));
  const usesX = model.names.includes("x") || named.includes(x) || named.length === 0;
  return usesX ? [...new Set([x, ...named])] : named;
}

function numericNamesOf(columns: readonly ColumnTraits[]): string[] {
  return columns.filter(({ kind }) => kind !== "text").map(({ name }) => name);
}

/** The words of a name in lower case, without a unit in brackets: `yErr (V)` gives y and err. */
function wordsOf(name: string): string[] {
  const spaced = name.replace(/\s[([].*[)\]]$/, "").replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return spaced.toLowerCase().match(/[σδ±#](?!\p{L}{2})|[\p{L}\p{N}]+/gu) ?? [];
}

/** A name without its case, punctuation and unit. */
function stemOf(name: string): string {
  return wordsOf(name).join("");
}

/** For a column named as an error, the stem of the column it belongs to, or "" if it does not say. Else undefined. */
function errorSubject(name: string, stems: readonly string[]): string | undefined {
  const words = wordsOf(name);
  const rest = words.filter((word) => !ERROR_WORD.test(word)).join("");
  // Alone, E and U are an energy and a voltage, and "sigma_max" is no error unless there is a "max".
  if (rest === "") return /^[eu]?$/.test(words.join("")) ? undefined : "";
  const [joined, subjects] = [words.join(""), ["x", "y", ...stems]];
  if (rest !== joined) return rest === "standard" || rest === "stat" ? "" : subjects.find((stem) => stem === rest);
  if (joined === "standarddeviation") return "";
  return subjects.find((stem) => [`d${stem}`, `e${stem}`, `s${stem}`, `${stem}err`, `${stem}error`].includes(joined));
}
