import { type Row, shapeOf } from "./row.js";

/** A run of rows that have their values and their words in the same columns. */
export interface Block {
  /** The index of its first row in the sample. */
  readonly start: number;
  readonly rows: Row[];
  /** For each column `v` if it holds values, `w` if words and `-` if nothing. */
  readonly letters: string[];
  /** Whether it is right below a row of words that is as wide. */
  readonly headed: boolean;
}

const count = (letters: Iterable<string>, letter: string): number => [...letters].filter((l) => l === letter).length;

function continues({ letters }: Block, shape: string): boolean {
  return letters.every((letter, index) => letter === "-" || (shape[index] ?? "-") === "-" || shape[index] === letter);
}

function blocksOf(rows: readonly Row[], shapes: readonly string[]): Block[] {
  const blocks: Block[] = [];
  let block: Block | undefined;
  let above = "";
  shapes.forEach((shape, index) => {
    if (/^-*$/.test(shape)) return;
    if (block && !continues(block, shape)) block = undefined;
    if (shape.includes("v")) {
      const headed = !above.includes("v") && above.length >= shape.length;
      if (block === undefined) blocks.push((block = { start: index, rows: [], letters: [], headed }));
      block.rows.push(rows[index]);
      for (let at = 0; at < shape.length; at++) if ((block.letters[at] ?? "-") === "-") block.letters[at] = shape[at];
    }
    above = shape;
  });
  return blocks;
}

/** Whether a block has the form of an instrument's settings: a name and a value in each row. */
export function looksLikeSettings({ letters }: Block): boolean {
  return letters[0] === "w" && count(letters, "v") === 1;
}

/** The first block of the sample that is not much smaller than the largest, and the shapes of all rows. */
export function findMainBlock(rows: readonly Row[]): { block: Block | undefined; shapes: string[] } {
  const shapes = rows.map(shapeOf);
  const blocks = blocksOf(rows, shapes);
  const weights = blocks.map(
    (block) =>
      block.rows.length * count(block.letters, "v") * (block.headed ? 2 : 1) * (looksLikeSettings(block) ? 0.02 : 1),
  );
  const largest = weights.reduce((most, weight) => Math.max(most, weight), 0);
  return { block: blocks.find((_, index) => weights[index] > largest * 0.6), shapes };
}
