import { HippofitError } from "../../../error.js";
import { checkSize } from "../../limits.js";
import { isValue } from "../cells/cell.js";
import { findMainBlock } from "../layout/block.js";
import { findLayout, type Layout } from "../layout/layout.js";
import { type Row, widthOf } from "../layout/row.js";
import type { ReadOptions } from "../read-options.js";
import type { FixedWidths } from "./fixed-width.js";
import { type Cursor, isSpaced, RowSplitter } from "./row-splitter.js";

/** The beginning of a text, as one delimiter divides it. */
export interface DialectTrial {
  readonly splitter: RowSplitter;
  readonly rows: readonly Row[];
  /** Where the rows end. */
  readonly cursor: Cursor;
  readonly layout?: Layout;
  readonly score: number;
}

/** Each delimiter with its sign in the text and its weight. Spaces weigh less, since they also occur inside cells. */
const CANDIDATES: readonly (readonly [delimiter: string, sign: string, weight: number])[] = [
  ["\t", "\t", 1],
  [";", ";", 1],
  ["|", "|", 1],
  [",", ",", 1],
  ["&", "&", 1],
  ["space", " ", 0.6],
  ["space", "\t", 0.6],
  ["aligned", "  ", 0.59],
  ["none", "", 0.5],
];
/** Numbers that are still joined by a delimiter. */
const UNDIVIDED = /^[-+.]*\d[-+\d.eEdD%]*[,;|\t ][-+\d.eEdD%,;|\t ]*$/;

const HEADER_BONUS = 3;

const digitsIn = (text: string): number => text.replace(/\D/g, "").length;

/** The right delimiter leaves the most digits in cells that are values, in rows of equal width, below a header that fits. */
function scoreOf(layout: Layout, delimiter: string): number {
  const { rows, shapes, block, spaced, heading } = layout;
  const width = block.letters.length;
  if (width === 1 && delimiter !== "none") return 0;
  const isHeaded = hasFittingHeader(layout, width);
  // Below such a header, a cell with digits that is no value is a label or an unknown kind of date.
  const worth: Record<string, number | undefined> = { v: 1, w: isHeaded ? 0.5 : 0 };
  let score = 0;
  for (let index = Math.min(layout.start, block.start); index < rows.length; index++) {
    const { cells } = rows[index];
    const shape = shapes[index];
    const isWhole = (cell: unknown, at: number): boolean =>
      !(shape[at] === "w" || (width === 1 && /^[\d ]* /.test(String(cell)))) || !UNDIVIDED.test(String(cell));
    const digits = cells.reduce<number>((sum, cell, at) => sum + (worth[shape[at]] ?? 0) * digitsIn(String(cell)), 0);
    const fits = spaced ? cells.length === width : cells.length >= width;
    score += digits * (cells.every(isWhole) ? 1 : 0.1) * (fits ? 1 : 0.7);
  }
  const isDoubtful = heading?.namesRow.commentMark !== undefined || (spaced && layout.names.some(isValue));
  return score * (isHeaded ? HEADER_BONUS / (isDoubtful ? 2 : 1) : 1);
}

function hasFittingHeader(layout: Layout, width: number): boolean {
  const named = layout.names.filter((name) => name !== "");
  const allNamed = layout.numeric.every((column) => column === 0 || layout.names[column]);
  const ownDivision = layout.heading?.rows.some(({ cells }) => widthOf(cells) >= named.length) === true;
  const undivided = layout.names.some((name) => UNDIVIDED.test(name) || (width === 1 && name.includes(",")));
  return ownDivision && allNamed && !undivided;
}

function attempt(
  text: string,
  start: Cursor,
  complete: boolean,
  delimiter: string,
  options: ReadOptions,
): DialectTrial {
  const divided = (widths?: FixedWidths): DialectTrial => {
    const splitter = new RowSplitter(delimiter, options, widths);
    const cursor = { ...start };
    const rows = splitter.split(text, cursor, Infinity, complete);
    const sample = findMainBlock(rows, isSpaced(delimiter));
    if (sample === undefined) return { splitter, rows, cursor, score: 0 };
    checkSize(options.source, 0, sample.block.letters.length);
    const layout = { ...findLayout(sample, options), isFixedWidth: widths?.count === sample.block.letters.length };
    return { splitter, rows, cursor, layout, score: scoreOf(layout, delimiter) };
  };
  const bySeparator = divided();
  const widths = bySeparator.splitter.findWidths(bySeparator.rows);
  const byPlace = widths && divided(widths);
  return byPlace?.layout?.isFixedWidth && byPlace.score >= bySeparator.score ? byPlace : bySeparator;
}

/** A character that is not tried by default, but under which a text has rows of numbers. */
export function unusualDelimiter(text: string, start: Cursor, options: ReadOptions): string | undefined {
  const between = text.slice(start.at, start.at + 5000).match(/(?<=\d ?)[^\w\s".+-](?= ?[-+.\d])/g) ?? [];
  return [...new Set(between)].slice(0, 5).find((delimiter) => attempt(text, start, false, delimiter, options).layout);
}

/** Tries each delimiter that occurs in the text from `start` on, and gives the trial that reads best. */
export function sniff(text: string, start: Cursor, complete: boolean, options: ReadOptions): DialectTrial {
  if (options.delimiter !== undefined) return attempt(text, start, complete, options.delimiter, options);
  const present = CANDIDATES.filter(([, sign]) => text.includes(sign, start.at));
  const digits = digitsIn(text.slice(start.at));
  let best: DialectTrial | undefined;
  let failure: HippofitError | undefined;
  for (const [delimiter, weight] of new Map(present.map(([name, , weight]) => [name, weight]))) {
    // No reading could do better than to find every digit below a header that fits.
    if (best && best.score >= digits * HEADER_BONUS * weight) continue;
    try {
      const trial = attempt(text, start, complete, delimiter, options);
      if (best === undefined || trial.score * weight > best.score) best = { ...trial, score: trial.score * weight };
    } catch (error) {
      if (!(error instanceof HippofitError) || error.code !== "open-quote") throw error;
      failure ??= error;
    }
  }
  // An open quote under one delimiter matters unless another true delimiter reads the text.
  if (best === undefined || (failure && (best.score === 0 || best.splitter.delimiter.length > 1))) throw failure;
  return best;
}
