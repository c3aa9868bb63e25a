// Columns that keep their places in the line. There a cell may be blank, and a label may hold spaces.
import { letterOf, type Row } from "../layout/row.js";

interface PlacedWord {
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

const isValueWord = ({ text }: PlacedWord): boolean => letterOf(text) === "v";

function wordsOf(line: string, pattern: RegExp): PlacedWord[] {
  if (line.length > LONGEST_LINE || line.includes("\t")) return [];
  return Array.from(line.matchAll(pattern), ({ 0: text, index }) => ({ text, start: index, end: index + text.length }));
}

function edgesOf({ text, start, end }: PlacedWord): string[] {
  const mark = text.search(/[.,]/);
  return [`start ${start}`, `end ${end}`, `mark ${mark < 0 ? end : start + mark}`];
}

/** The longest run of lines in each of which at least half the values line up with values of the two lines before. */
function alignedRun(rows: readonly Row[], pattern: RegExp): PlacedWord[][] {
  let [longest, run]: PlacedWord[][][] = [[], []];
  for (const { text = "", commentMark } of rows) {
    const words = commentMark ? [] : wordsOf(text, pattern);
    const values = words.filter(isValueWord);
    if (words.length === 0) continue;
    const edges = new Set(run.slice(-2).flat().flatMap(edgesOf));
    const aligned = values.filter((value) => edgesOf(value).some((edge) => edges.has(edge)));
    if (aligned.length === 0 || aligned.length * 2 < values.length) run = [];
    if (values.length > 0) run.push(words);
    if (run.length > longest.length) longest = run;
  }
  // A title or a header may line up by one of its numbers. It has more words than the rows have.
  const wordsIn = (words: readonly PlacedWord[]): number => words.filter(({ text }) => letterOf(text) === "w").length;
  const mostWords = longest.slice(longest.length >> 1).reduce((most, words) => Math.max(most, wordsIn(words)), 0);
  return longest.slice(longest.findIndex((words) => wordsIn(words) <= 3 * mostWords));
}

/** The places of a table's columns: the stretches between the positions that are blank in every line. */
export class FixedWidths {
  readonly #fields: Field[] = [];
  readonly #pattern: RegExp;

  private constructor(lines: readonly PlacedWord[][], pattern: RegExp) {
    this.#pattern = pattern;
    for (const word of lines.flat().sort((a, b) => a.start - b.start)) {
      let field = this.#fields.at(-1);
      if (field === undefined || word.start > field.end)
        this.#fields.push((field = { start: word.start, end: word.end, hasWords: false }));
      field.end = Math.max(field.end, word.end);
      field.hasWords ||= letterOf(word.text) === "w";
      if (isValueWord(word)) field.edges = edgesOf(word).filter((edge) => field.edges?.includes(edge) ?? true);
    }
  }

  /** Undefined unless some lines are aligned by padding. `pattern` matches a cell. */
  static find(rows: readonly Row[], pattern: RegExp): FixedWidths | undefined {
    const run = alignedRun(rows, pattern);
    const isPadded = run.some((words) => words.some(({ start }, at) => start - (words[at - 1]?.end ?? 0) > 1));
    const widths = run.length > 1 && isPadded ? new FixedWidths(run, pattern) : undefined;
    return widths && run.every((words) => widths.#place(words)) ? widths : undefined;
  }

  get count(): number {
    return this.#fields.length;
  }

  /** A line's cells up to the last that is not blank. Undefined if it has no values, or does not keep to the columns. */
  divide(line: string): string[] | undefined {
    const words = wordsOf(line, this.#pattern);
    return words.some(isValueWord) ? this.#place(words) : undefined;
  }

  #place(words: readonly PlacedWord[]): string[] | undefined {
    const cells: string[] = [];
    for (const word of words) {
      const column = this.#fields.findIndex(({ end }) => end > word.start);
      const field = this.#fields[column];
      if (!field || word.end <= field.start || word.end > this.#fields[column + 1]?.start) return undefined;
      const isAligned = !isValueWord(word) || edgesOf(word).some((edge) => field.edges?.includes(edge) ?? true);
      if (!field.hasWords && (!isAligned || cells[column] !== undefined)) return undefined;
      cells[column] = cells[column] === undefined ? word.text : `${cells[column]} ${word.text}`;
    }
    return Array.from(cells, (cell: string | undefined) => cell ?? "");
  }
}
