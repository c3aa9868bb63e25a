import type { Cell } from "../cells/cell.js";
import { type Row, shapeOf } from "./row.js";

/** A run of rows that have their values and their words in the same columns. */
export interface Block {
  /** The index of its first row in the sample. */
  readonly start: number;
  readonly rows: readonly Row[];
  /** For each column `v` if it holds values, `w` if words and `-` if nothing. */
  readonly letters: readonly string[];
  /** Whether it is right below a row of words that is as wide. */
  readonly headed: boolean;
}

/** Some consecutive rows, with the block among them that is most like a table. */
export interface BlockSample {
  readonly rows: readonly Row[];
  readonly shapes: readonly string[];
  readonly block: Block;
  /** Whether cells are separated by spaces, so that a title has cells too. */
  readonly spaced: boolean;
}

/** A block that has this fraction of the largest one's weight is as good as that. */
export const COMPARABLE = 0.6;

const countValues = (letters: readonly string[]): number => letters.filter((letter) => letter === "v").length;

/** A row's width without the words at its end, which may be a remark of any length. */
export const extentOf = (shape: string): number => Math.max(shape.lastIndexOf("v"), shape.lastIndexOf("-")) + 1;

/** Whether columns have the form of an instrument's settings: a name and a value in each row. */
export function looksLikeSettings(letters: readonly string[]): boolean {
  return letters[0] === "w" && countValues(letters) === 1;
}

/** How much of a table some rows are: their number of values, doubled by a header. Settings count for little. */
export function weightOf(rows: number, letters: readonly string[], headed: boolean): number {
  return rows * countValues(letters) * (headed ? 2 : 1) * (looksLikeSettings(letters) ? 0.02 : 1);
}

/** A test of whether a row has whole numbers and fractions in the columns in which `rows` have them. */
export function writtenLike(rows: readonly Row[]): (row: Row) => boolean {
  const styleOf = (cell: Cell, column: number): string => `${column} ${/^[-+]?\d+$/.test(String(cell))}`;
  const later = rows.slice(rows.length >> 1).slice(0, 100);
  const styles = new Set(later.flatMap(({ cells }) => cells.map(styleOf)));
  const width = Math.max(...later.map(({ cells }) => cells.length));
  return ({ cells }) => cells.slice(0, width).every((cell, column) => cell === "" || styles.has(styleOf(cell, column)));
}

function addLetters(letters: string[], shape: string): string[] {
  for (let at = 0; at < shape.length; at++) if ((letters[at] ?? "-") === "-") letters[at] = shape[at];
  return letters;
}

/** The indices of the rows of each block. Blank lines and comments end a block only where the width changes. */
function runsOf(shapes: readonly string[]): number[][] {
  const runs: number[][] = [];
  let run: { indices: number[]; letters: string[]; extents: Set<number> } | undefined;
  shapes.forEach((shape, index) => {
    if (/^-*$/.test(shape)) return;
    const agrees = (letter: string, at: number): boolean =>
      letter === "-" || (shape[at] ?? "-") === "-" || shape[at] === letter;
    if (!run?.letters.every(agrees) || (shapes[index - 1] === "" && !run.extents.has(extentOf(shape)))) run = undefined;
    if (!shape.includes("v")) return;
    run ??= { indices: [], letters: [], extents: new Set() };
    if (run.indices.push(index) === 1) runs.push(run.indices);
    addLetters(run.letters, shape);
    run.extents.add(extentOf(shape));
  });
  return runs;
}

/** The width of the row of words above a row, or 0. */
function headingWidth(shapes: readonly string[], index: number): number {
  let at = index - 1;
  while (at >= 0 && /^-*$/.test(shapes[at])) at--;
  return at < 0 || shapes[at].includes("v") ? 0 : shapes[at].length;
}

/** How many rows at the top of a run are numeric settings: they differ from the rest in width, and no header covers them. */
function countSettings(run: number[], rows: readonly Row[], shapes: readonly string[], spaced: boolean): number {
  const cellCounts = new Map<number, number>();
  for (const extent of run.map((index) => extentOf(shapes[index])))
    cellCounts.set(extent, (cellCounts.get(extent) ?? 0) + extent);
  const [usual] = [...cellCounts].reduce((most, next) => (next[1] > most[1] ? next : most));
  const heading = headingWidth(shapes, run[0]);
  if (cellCounts.size === 1 || (!spaced && heading >= shapes[run[0]].length && heading > 1)) return 0;
  const bulk = run.filter((index) => extentOf(shapes[index]) === usual).map((index) => rows[index]);
  const isWrittenAlike = writtenLike(bulk);
  let count = 0;
  for (const [at, index] of run.entries()) {
    const [row, extent] = [rows[index], extentOf(shapes[index])];
    if (extent === usual && (isWrittenAlike(row) || row.line >= bulk[bulk.length >> 1].line)) break;
    const hasEmptyEnd = extent < usual && row.cells.length >= usual;
    const mayBeData = hasEmptyEnd || (extent > 1 && (spaced ? heading === usual : isWrittenAlike(row)));
    if (extent !== usual && !mayBeData) count = at + 1;
  }
  return count;
}

/** Divides rows into blocks, and takes the first that is not much smaller than the largest. */
export function findMainBlock(rows: readonly Row[], spaced: boolean): BlockSample | undefined {
  const shapes = rows.map(shapeOf);
  const blocks = runsOf(shapes).map((run): Block => {
    const indices = run.slice(countSettings(run, rows, shapes, spaced));
    return {
      start: indices[0],
      rows: indices.map((index) => rows[index]),
      letters: indices.reduce<string[]>((letters, index) => addLetters(letters, shapes[index]), []),
      headed: headingWidth(shapes, indices[0]) >= shapes[indices[0]].length,
    };
  });
  const weights = blocks.map((block) => weightOf(block.rows.length, block.letters, block.headed));
  const largest = weights.reduce((most, weight) => Math.max(most, weight), 0);
  const block = blocks.find((_, index) => weights[index] > largest * COMPARABLE);
  return block && { rows, shapes, block, spaced };
}

/** The columns of a block that hold values. */
export function numericColumns({ letters }: Block): number[] {
  return letters.flatMap((letter, index) => (letter === "v" ? [index] : []));
}
