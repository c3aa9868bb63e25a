// The rows of one table of a JCAMP-DX file, before they are scaled.
import { HippofitError } from "../../../error.js";
import { quote } from "../../../findings/message.js";
import { addPlace, locate, type Places } from "../../places.js";
import { parsePlainNumber } from "../cells/numbers.js";
import { decodeLine } from "./jcamp-asdf.js";
import type { NumberedLine } from "./text-format.js";

export interface RawTable {
  /** By variable. A cell that is no number keeps its text. */
  readonly columns: (number | string)[][];
  readonly places: Places;
}

/** A few characters can stand for any number of equal points. No spectrum has more than this. */
const MOST_POINTS = 2 ** 24;

export function damaged(source: string | undefined, line: number, cause: string): HippofitError {
  return new HippofitError("bad-data", `${locate(source, `line ${line}`)}: ${cause}. Copy or export the file again.`);
}

/** The form (X++(Y..Y)): each line has an abscissa and then several ordinates. Only the first abscissa is kept. */
export function readOrdinates(lines: readonly NumberedLine[], source: string | undefined): RawTable {
  const [abscissas, ordinates]: number[][] = [[], []];
  const places: Places = { noun: "line", rows: [], numbers: [] };
  let isChecked = false;
  for (const [index, { line, text }] of lines.entries()) {
    const decoded = decodeLine(text, MOST_POINTS - ordinates.length);
    if (!decoded) throw damaged(source, line, `${quote(text)} is not a line of JCAMP-DX data`);
    const [abscissa, check] = decoded.values;
    if (index === 0) abscissas.push(abscissa);
    // Some programs end a table with a check value of 0.
    const isClosing = index === lines.length - 1 && decoded.values.length === 2 && check === 0;
    if (isChecked && !isClosing && Math.abs(check - ordinates[ordinates.length - 1]) > 1e-9 * Math.abs(check))
      throw damaged(source, line, `the check value is ${check}, but the line before ends with ${ordinates.at(-1)}`);
    for (const value of decoded.values.slice(isChecked ? 2 : 1)) addPlace(places, ordinates.push(value) - 1, line);
    isChecked = decoded.endsWithDifference;
  }
  return { columns: [abscissas, ordinates], places };
}

/** The forms (XY..XY), (XYW..XYW) and their like: groups of `size` entries, any number of them on a line. */
export function readGroups(lines: readonly NumberedLine[], size: number, source: string | undefined): RawTable {
  const columns = Array.from({ length: size }, (): (number | string)[] => []);
  const places: Places = { noun: "line", rows: [], numbers: [] };
  for (const { line, text } of lines) {
    const entries = text.match(/[^\s,;()]+/g) ?? [];
    if (entries.length % size !== 0)
      throw damaged(source, line, `${quote(text)} does not hold whole groups of ${size} entries`);
    entries.forEach((entry, at) => {
      const rows = columns[at % size].push(entry === "?" ? Number.NaN : (parsePlainNumber(entry) ?? entry));
      if (at % size === 0) addPlace(places, rows - 1, line);
    });
  }
  return { columns, places };
}
