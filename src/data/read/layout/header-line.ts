// The cells of one line of a header, which need not be divided as the rows below it are.
import { type Cell, isValue } from "../cells/cell.js";
import { isUnit } from "../cells/units.js";
import { type Row, widthOf } from "./row.js";

const BRACKETED = /^[([{](.*)[)\]}]$/;
/** The ways in which a header may be divided when the table's own delimiter does not give a name to each column. */
const OTHER_DIVISIONS = [/\t| {2,}/, /[,;]/, / +(?![ ([/])(?<!\/ )(?![^([]*[)\]])/];
const LONGEST_REDIVIDED = 5000;
/** A label that announces names, such as `Columns:`. */
const NAMES_LABEL = /^(?:data|col(?:umn)?s?|fields?|names?|variables?|labels?|headers?)(?: [a-z]+)? ?[:=][\s,;]*/i;
/** Any other label counts only before names that are spaced out as columns are, since `Operator: Ann Lee` is a setting. */
const ANY_LABEL = /^[^:=]{1,40}[:=]\s+(?=.*\S(?: {2}|\t))/;

/** A unit without its brackets. A dash stands for none. */
export function unitOf(cell: Cell = ""): string {
  return String(cell)
    .replace(BRACKETED, "$1")
    .replace(/^[-–1]$/, "")
    .trim();
}

/** Whether most of a row's words are units. A column named x or t shows that they are names. */
export function looksLikeUnits(cells: readonly Cell[]): boolean {
  const words = cells.map(String).filter((cell) => unitOf(cell) !== "" && !isValue(cell));
  const units = words.filter((cell) => BRACKETED.test(cell) || isUnit(cell));
  return units.length * 2 > words.length && !words.some((cell) => /^(?:[txy]|time)$/i.test(cell));
}

/** Whether a line has its cells between bars, as the header of an IPAC table has. */
export const isBarred = ({ text = "" }: Row): boolean => /^\|.*\|$/.test(text.trim());

/** A row's cells as the names of `width` columns: divided in another way, or without a label, if that gives one to each. */
export function namesIn(row: Row, width: number, spaced: boolean): readonly Cell[] {
  const { cells, text, commentMark } = row;
  if (text === undefined || text.length > LONGEST_REDIVIDED) return cells;
  if (spaced && isBarred(row)) return trimmed(text.trim().slice(1, -1).split("|"), /^[\s-]+(?![\d.])|[\s-]+$/g);
  const count = widthOf(cells);
  if (!spaced && count > 1) return withoutLabel(cells, width, commentMark !== undefined);
  const line = count === 1 ? String(cells[0]) : text.trim();
  const divisions = OTHER_DIVISIONS.slice(0, spaced || commentMark ? 3 : 2);
  const waysOf = (part: string): string[][] => divisions.map((division) => trimmed(part.split(division), /^\s+|\s+$/g));
  const waysAfter = (label: RegExp): string[][] => (label.test(line) ? waysOf(line.replace(label, "")) : []);
  const ways = [...waysAfter(NAMES_LABEL), cells.slice(0, count), ...waysOf(line), ...waysAfter(ANY_LABEL)];
  const names = ways.find((way) => way.length === width && !isLabel(way));
  if (names === undefined) return cells;
  const isList = names.slice(0, -1).every((name) => /[,;]$/.test(String(name)));
  return isList && width > 1
    ? trimmed(names.map(String), /[,;]$/)
    : [...names, ...(count === width ? cells.slice(count) : [])];
}

/** Whether cells begin with a label, as in `Gain: 2` or `Gain = 2`. Names may all end in a colon. */
export function isLabel(cells: readonly Cell[]): boolean {
  const isMarked = (cell: Cell): boolean => /[:=]$/.test(String(cell));
  if (cells.includes(":") || cells.includes("=")) return true;
  return cells.slice(0, -1).some(isMarked) && !isMarked(cells[cells.length - 1]) && !cells.slice(0, -1).includes("");
}

const trimmed = (cells: readonly string[], edge: RegExp): string[] => cells.map((cell) => cell.replace(edge, ""));

function withoutLabel(cells: readonly Cell[], width: number, isComment: boolean): readonly Cell[] {
  const [first, ...rest] = cells.map(String);
  if (/[:=]$/.test(first) && widthOf(rest) === width) return rest;
  const name = first.replace(NAMES_LABEL, "");
  const isAnnounced = name !== "" && name !== first && (isComment || !rest.some((cell) => /[:=]/.test(cell)));
  return isAnnounced ? [name, ...rest] : cells;
}

/** The words of a line that is laid out with spaces, each under the name that it overlaps. Undefined if one has no place. */
export function cellsUnder(
  names: readonly Cell[],
  { text: namesText = "", commentMark = "" }: Row,
  row: Row,
): string[] | undefined {
  const line = " ".repeat(row.commentMark?.length ?? 0) + (row.text ?? "");
  if (!line.includes("  ") || line.length > LONGEST_REDIVIDED) return undefined;
  let from = 0;
  const spans = names.map(String).map((name) => {
    const start = namesText.indexOf(name, from);
    from = start + name.length;
    return [commentMark.length + start, commentMark.length + from];
  });
  const cells = names.map(() => "");
  for (const { 0: word, index } of line.matchAll(/\S+/g)) {
    const distances = spans.map(([start, end]) => Math.max(start, index) - Math.min(end, index + word.length));
    const column = distances.indexOf(Math.min(...distances));
    if (distances[column] > 1) return undefined;
    cells[column] = `${cells[column]} ${word}`.trim();
  }
  return cells;
}
