// Columns that keep their places in the line. There a cell may be blank, and a label may hold spaces.
import { letterOf, type Row } from "../layout/row.js";

interface Token {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

interface Field {
  start: number;
  end: number;
  hasWords: boolean;
  /** What all its values have in common, of where they begin, end and have their decimal marks. */
  edges?: string[];
}

const LONGEST_LINE = 5000;

const isValueToken = ({ text }: Token): boolean => letterOf(text) === "v";

function tokensOf(line: string, pattern: RegExp): Token[] {
  if (line.length > LONGEST_LINE || line.includes("\t")) return [];
  return Array.from(line.matchAll(pattern), ({ 0: text, index }) => ({ text, start: index, end: index + text.length }));
}

function edgesOf({ text, start, end }: Token): string[] {
  const mark = text.search(/[.,]/);
  return [`start ${start}`, `end ${end}`, `mark ${mark < 0 ? end : start + mark}`];
}

/** The longest run of lines in each of which at least half the values line up with values of the two lines before. */
function alignedRun(rows: readonly Row[], pattern: RegExp): Token[][] {
  let [longest, run]: Token[][][] = [[], []];
  for (const { text = "", commentMark } of rows) {
    const tokens = commentMark ? [] : tokensOf(text, pattern);
    const values = tokens.filter(isValueToken);
    if (tokens.length === 0) continue;
    const edges = new Set(run.slice(-2).flat().flatMap(edgesOf));
    const aligned = values.filter((value) => edgesOf(value).some((edge) => edges.has(edge)));
    if (aligned.length === 0 || aligned.length * 2 < values.length) run = [];
    if (values.length > 0) run.push(tokens);
    if (run.length > longest.length) longest = run;
  }
  // A title or a header may line up by one of its numbers. It has more words than the rows have.
  const wordsIn = (tokens: readonly Token[]): number => tokens.filter(({ text }) => letterOf(text) === "w").length;
  const mostWords = longest.slice(longest.length >> 1).reduce((most, tokens) => Math.max(most, wordsIn(tokens)), 0);
  return longest.slice(longest.findIndex((tokens) => wordsIn(tokens) <= 3 * mostWords));
}

/** The places of a table's columns: the stretches between the positions that are blank in every line. */
export class FixedWidths {
  readonly #fields: Field[] = [];
  readonly #pattern: RegExp;

  private constructor(lines: readonly Token[][], pattern: RegExp) {
    this.#pattern = pattern;
    for (const token of lines.flat().sort((a, b) => a.start - b.start)) {
      let field = this.#fields.at(-1);
      if (field === undefined || token.start > field.end)
        this.#fields.push((field = { start: token.start, end: token.end, hasWords: false }));
      field.end = Math.max(field.end, token.end);
      field.hasWords ||= letterOf(token.text) === "w";
      if (isValueToken(token)) field.edges = edgesOf(token).filter((edge) => field.edges?.includes(edge) ?? true);
    }
  }

  /** Undefined unless some lines are aligned by padding. `pattern` matches a cell. */
  static find(rows: readonly Row[], pattern: RegExp): FixedWidths | undefined {
    const run = alignedRun(rows, pattern);
    const isPadded = run.some((tokens) => tokens.some(({ start }, at) => start - (tokens[at - 1]?.end ?? 0) > 1));
    const widths = run.length > 1 && isPadded ? new FixedWidths(run, pattern) : undefined;
    return widths && run.every((tokens) => widths.#place(tokens)) ? widths : undefined;
  }

  get count(): number {
    return this.#fields.length;
  }

  /** A line's cells up to the last that is not blank. Undefined if it has no values, or does not keep to the columns. */
  divide(line: string): string[] | undefined {
    const tokens = tokensOf(line, this.#pattern);
    return tokens.some(isValueToken) ? this.#place(tokens) : undefined;
  }

  #place(tokens: readonly Token[]): string[] | undefined {
    const cells: string[] = [];
    for (const token of tokens) {
      const column = this.#fields.findIndex(({ end }) => end > token.start);
      const field = this.#fields[column];
      if (!field || token.end <= field.start || token.end > this.#fields[column + 1]?.start) return undefined;
      const isAligned = !isValueToken(token) || edgesOf(token).some((edge) => field.edges?.includes(edge) ?? true);
      if (!field.hasWords && (!isAligned || cells[column] !== undefined)) return undefined;
      cells[column] = cells[column] === undefined ? token.text : `${cells[column]} ${token.text}`;
    }
    return Array.from(cells, (cell: string | undefined) => cell ?? "");
  }
}
