import { column, type Form, type PerRow } from "./state/form.js";
import { numericNames, type Outline } from "./state/table-preview.js";

const ERROR_WORDS = /^(?:sigma|σ|δ|±|e|u|errs?|errors?|sd|se|sem|std|stdev|stddev|stderr|dev|unc|uncertainty)$/;
const COUNTERS = /^(?:#|id|index|idx|no|nr|row)$/;

/** The words of a name in lower case, without a unit in brackets: `yErr (V)` gives y and err. */
function wordsOf(name: string): string[] {
  const spaced = name.replace(/\s[([].*[)\]]$/, "").replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return spaced.toLowerCase().match(/[σδ±#](?!\p{L}{2})|[\p{L}\p{N}]+/gu) ?? [];
}

function stemOf(name: string): string {
  return wordsOf(name).join("");
}

/** What a column is the error of: the stem of a name, empty if it does not say, or undefined if it is no error. */
function subjectOf(name: string, stems: readonly string[]): string | undefined {
  const words = wordsOf(name);
  const rest = words.filter((word) => !ERROR_WORDS.test(word)).join("");
  // Alone, E and U are an energy and a voltage, and "sigma_max" is no error unless there is a "max".
  if (rest === "") return /^[eu]?$/.test(words.join("")) ? undefined : "";
  const [joined, subjects] = [words.join(""), ["x", "y", ...stems]];
  if (rest !== joined) return rest === "standard" || rest === "stat" ? "" : subjects.find((stem) => stem === rest);
  if (joined === "standarddeviation") return "";
  return subjects.find((stem) => [`d${stem}`, `e${stem}`, `${stem}err`, `${stem}error`].includes(joined));
}

/** The column that holds the errors of `y`, if there is one. */
export function chooseSigma(table: Outline, x: string, y: string): PerRow {
  const names = numericNames(table);
  const stems = names.map(stemOf);
  const candidates = table.columns.filter(({ name, isPositive }) => isPositive && name !== x && name !== y);
  const about = (subject: string): string[] =>
    candidates.map(({ name }) => name).filter((name) => subjectOf(name, stems) === subject);
  // An error that names nothing belongs to the column before it.
  const unnamed = about("").find((name) => names[names.indexOf(name) - 1] === y);
  return column(about(stemOf(y))[0] ?? unnamed ?? about("y")[0] ?? "");
}

/** A first guess at what to fit. A lone column is a list of events. */
export function chooseColumns(table: Outline): Pick<Form, "x" | "y" | "sigma" | "cost"> {
  const names = numericNames(table);
  if (names.length < 2) return { x: names[0] ?? "", y: "", sigma: column(""), cost: "unbinned" };
  const stems = names.map(stemOf);
  const rank = (name: string): number => (subjectOf(name, stems) !== undefined ? 2 : +COUNTERS.test(stemOf(name)));
  const likely = names.toSorted((a, b) => rank(a) - rank(b));
  const [namedX, namedY] = ["x", "y"].map((stem) => names[stems.indexOf(stem)] as string | undefined);
  const pair = names.filter((name) => likely.slice(0, 2).includes(name));
  const x = namedX ?? pair.filter((name) => name !== namedY)[0];
  const dates = table.columns.filter(({ kind }) => kind === "date").map(({ name }) => name);
  const others = likely.filter((name) => name !== x);
  const y = namedY ?? others.find((name) => !dates.includes(name)) ?? others[0];
  return { x, y, sigma: chooseSigma(table, x, y), cost: "chi2" };
}
