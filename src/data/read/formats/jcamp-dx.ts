// JCAMP-DX spectra: version 4.24 (McDonald and Wilks, Appl. Spectrosc. 42, 151) with its linked blocks, and the NTUPLES of
// version 5 (Davies and Lampen, Appl. Spectrosc. 47, 1093).
import { HippofitError } from "../../../error.js";
import { linesPassedOver } from "../../../findings/catalogue/table.js";
import { quote } from "../../../findings/message.js";
import type { Places } from "../../places.js";
import type { PlainTable, TableSummary } from "../../plain-table.js";
import { parsePlainNumber } from "../cells/numbers.js";
import { chooseTable } from "../choose-table.js";
import { LineTally } from "../layout/line-tally.js";
import type { ReadOptions } from "../read-options.js";
import { damaged, readGroups, readOrdinates } from "./jcamp-table.js";
import {
  type NamedColumn,
  type NumberedLine,
  numberedLines,
  type TextFormat,
  wholeText,
  withColumns,
} from "./text-format.js";

/** `##LABEL= value`, with the lines that follow it. */
interface LabelledRecord {
  readonly label: string;
  readonly value: string;
  readonly line: number;
  readonly lines: NumberedLine[];
}

interface Spectrum extends TableSummary {
  readonly columns: readonly NamedColumn[];
  readonly places: Places;
  /** Equal for the pages of one block that share their abscissas. */
  readonly axis: string | undefined;
}

/** What the header says of one variable. */
interface JcampVariable {
  readonly name: string;
  readonly unit: string | undefined;
  readonly factor: number;
  readonly first: number | undefined;
  readonly last: number | undefined;
  readonly count: number | undefined;
}

type Header = ReadonlyMap<string, string>;

const TABLE_LABELS = new Set(["XYDATA", "XYPOINTS", "PEAKTABLE", "DATATABLE", "RADATA"]);

const numberIn = (text = ""): number | undefined => parsePlainNumber(text.trim().replace(/^([-+]?\d+),(?=\d)/, "$1."));

/** In a label, case, spaces, dashes, slashes and underscores do not count. `$$` begins a comment. */
function recordsOf(text: string): LabelledRecord[] {
  const records: LabelledRecord[] = [];
  for (const { line, text: written } of numberedLines(text)) {
    const content = written.split("$$", 1)[0].replaceAll("\x1a", "").trim();
    const [, label, value] = /^##([^=]*)=?(.*)$/s.exec(content) ?? [];
    if (label !== undefined)
      records.push({ label: label.replace(/[\s/_-]/g, "").toUpperCase(), value: value.trim(), line, lines: [] });
    else if (content !== "") records.at(-1)?.lines.push({ line, text: content });
  }
  return records;
}

function variableOf(symbol: string, header: Header): JcampVariable {
  const listed = (label: string): string[] => (header.get(label) ?? "").split(",").map((entry) => entry.trim());
  const at = listed("SYMBOL").indexOf(symbol);
  const entry = (inList: string, alone: string): string | undefined =>
    (at < 0 ? header.get(alone) : listed(inList)[at]) || undefined;
  return {
    name: entry("VARNAME", `${symbol}LABEL`) ?? symbol.toLowerCase(),
    unit: entry("UNITS", `${symbol}UNITS`),
    factor: numberIn(entry("FACTOR", `${symbol}FACTOR`)) ?? 1,
    first: numberIn(entry("FIRST", `FIRST${symbol}`)),
    last: numberIn(entry("LAST", `LAST${symbol}`)),
    count: numberIn(header.get("NPOINTS") ?? entry("VARDIM", "NPOINTS")),
  };
}

function columnOf({ name, unit, factor }: JcampVariable, cells: readonly (number | string)[]): NamedColumn {
  const values = Float64Array.from(cells, (cell) => (typeof cell === "number" ? cell * factor : Number.NaN));
  const texts = cells.map((cell) => (typeof cell === "string" ? cell : undefined));
  return { name, unit, values, kind: texts.every(Boolean) ? "text" : "number", ...(texts.some(Boolean) && { texts }) };
}

/** The abscissas on the lines are rounded, and serve only as a check. The header's ends are exact. */
function evenAxis(
  { name, unit, factor, first, last }: JcampVariable,
  written: number,
  rows: number,
  header: Header,
): NamedColumn | undefined {
  const start = first ?? written * factor;
  const step = last === undefined ? numberIn(header.get("DELTAX")) : (last - start) / Math.max(rows - 1, 1);
  return step === undefined
    ? undefined
    : { name, unit, kind: "number", values: new Float64Array(rows).map((_, row) => start + row * step) };
}

function spectrumOf(
  { label, value, line, lines }: LabelledRecord,
  header: Header,
  source: string | undefined,
): Spectrum {
  const form = value.replace(/\s/g, "").toUpperCase();
  const even = /^\((\w+)\+\+\((\w+)\.\.\2\)\)/.exec(form)?.slice(1);
  const symbols = even ?? /^\(([A-Z]{2,4})(?:\.\.\1)?\)/.exec(form)?.[1].split("");
  if (!symbols) throw damaged(source, line, `${quote(value)} is not a form of JCAMP-DX table`);
  const variables = symbols.map((symbol) => variableOf(symbol, header));
  const { columns: cells, places } = even ? readOrdinates(lines, source) : readGroups(lines, symbols.length, source);
  const [rows, { count }] = [cells[1].length, variables[1]];
  // The pages of a table of peaks differ in length, and the header gives only the longest.
  if (count !== undefined && count !== rows && (even || header.has("NPOINTS")))
    throw damaged(source, line, `${count} points are announced, but the table has ${rows}`);
  const columns = variables.map((variable, at) =>
    even && at === 0 ? evenAxis(variable, Number(cells[0][0]), rows, header) : columnOf(variable, cells[at]),
  );
  if (!columns.every((column) => column !== undefined))
    throw damaged(source, line, "the header gives neither LASTX nor DELTAX");
  const axis = even && label === "DATATABLE" ? `${header.get("TITLE")} ${rows}` : undefined;
  return {
    first: line,
    last: lines.at(-1)?.line ?? line,
    rows,
    names: variables.map(({ name }) => name),
    columns,
    places,
    axis,
  };
}

/** The pages of different variables on one axis, such as a real and an imaginary part, are one table. */
function spectraOf(text: string, source: string | undefined): Spectrum[] {
  const spectra: Spectrum[] = [];
  let header = new Map<string, string>();
  for (const record of recordsOf(text)) {
    const { label, value, lines } = record;
    if (label === "TITLE") header = new Map();
    if (!TABLE_LABELS.has(label))
      header.set(label, label === "TITLE" ? String(record.line) : value + lines.map((line) => line.text).join(""));
    else if (lines.length > 0) {
      const [next, before] = [spectrumOf(record, header, source), spectra.at(-1)];
      const joins = next.axis !== undefined && before?.axis === next.axis && !before.names.includes(next.names[1]);
      if (!joins) spectra.push(next);
      else
        spectra.splice(-1, 1, {
          ...before,
          last: next.last,
          names: [...before.names, next.names[1]],
          columns: [...before.columns, next.columns[1]],
        });
      header.delete("NPOINTS");
    }
  }
  return spectra;
}

function parse(text: string, options: ReadOptions): PlainTable {
  const { source } = options;
  const spectra = spectraOf(text, source);
  if (spectra.length === 0) {
    const cause = `${source ?? "The input"} is a JCAMP-DX file with no spectrum or table of peaks`;
    throw new HippofitError("no-data", `${cause}. Check if it is cut off.`);
  }
  const chosen = chooseTable(spectra, options);
  const others = new LineTally();
  for (const { first, last, names } of spectra.filter((other) => other !== chosen))
    others.add({ line: first, cells: names }, last);
  const proposed = options.table === undefined ? spectra.findIndex((other) => other !== chosen) + 1 : 0;
  const warnings =
    others.count > 0 ? [linesPassedOver(source, [["other-table", others.describe("line")]], proposed)] : [];
  const tables = spectra.map(({ first, last, rows, names }, at) => ({
    first,
    last,
    rows,
    names,
    isRead: spectra[at] === chosen,
  }));
  return withColumns(
    { rows: chosen.rows, source, places: chosen.places, warnings, tables },
    chosen.columns,
    "JCAMP-DX",
  );
}

export const jcampDx: TextFormat = (head, options) =>
  /^\s*(?:\$\$.*\s*)?##/.test(head) && /^\s?##(?:JCAMP[ _-]?DX|XY ?DATA|XY ?POINTS|PEAK ?TABLE) ?=/im.test(head)
    ? wholeText(options, (text) => parse(text, options))
    : undefined;
