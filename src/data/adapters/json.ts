import { isRecord } from "../../check.js";
import { listNames } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { membersPassedOver } from "../../findings/catalogue/table.js";
import { phrase, readOption } from "../../findings/message.js";
import { addPlace, locate, type Places } from "../places.js";
import type { PlainTable } from "../plain-table.js";
import { tableOfGrid } from "../read/layout/grid.js";
import type { ReadOptions } from "../read/read-options.js";
import { tableOf } from "./inputs.js";

type JsonObject = Record<string, unknown>;

const DEEPEST = 8;
/** Python writes NaN and Infinity, which JSON lacks, and identifiers with more digits than a double holds. */
const UNREADABLE = /NaN|Infinity|(?=\d{16})(?<=[:,[]\s{0,99})\d{16,}(?![\d.eE])/;
/** Strings are matched so that they stay as they are. */
const TOKEN = new RegExp(String.raw`"[^"\\]*(?:\\.[^"\\]*)*"?|${UNREADABLE.source}`, "g");

/** Text copied from a chat or a README comes in a fence. Its lines are emptied, so that the others keep their numbers. */
const withoutFence = (text: string): string => (text.startsWith("```") ? text.replace(/^```\w*$/gm, "") : text);

/** Whether a text starts like JSON, and not like a section title or a unit in brackets. */
export function looksLikeJson(head: string): boolean {
  const bare = withoutFence(head).replace(/^\s*\/\/.*$|\/\*[^]*?\*\//gm, "");
  return /^\s*(?:\{\s*["}]|\[\s*(?:[[{"\]]|-?[\d.eE+-]+\s*,))/.test(bare);
}

function parseLeniently(text: string): unknown {
  const readable = (token: string): string =>
    token === "NaN" ? "null" : token === "Infinity" ? "1e999" : token.startsWith('"') ? token : `"${token}"`;
  return JSON.parse(UNREADABLE.test(text) ? text.replace(TOKEN, readable) : text);
}

/** A string, which is skipped, or else what other languages allow and JSON does not. */
const FOREIGN = /"[^"\\]*(?:\\.[^"\\]*)*"?|(\/[/*]|#)|(,)(?=\s*[\]}])|(')/g;
const FOREIGN_CAUSES = [
  "a comment. Remove it",
  "a comma before a closing bracket. Remove it",
  "a single quote. Use double quotes",
];

/** `line` is the number of the text's first line. */
function badJson(text: string, source: string | undefined, line: number, cause: unknown): HippofitError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  const placeOf = (index: number): string => {
    const before = text.slice(0, index).split(/\r\n?|\n/);
    return locate(source, `line ${line + before.length - 1}, character ${before[before.length - 1].length + 1}`);
  };
  const position = Number(/position (\d+)/.exec(reason)?.[1] ?? Infinity);
  for (const match of text.matchAll(FOREIGN)) {
    if (match.index > position) break;
    const kind = match.slice(1).findIndex(Boolean);
    if (kind >= 0)
      return new HippofitError("bad-json", `${placeOf(match.index)}: JSON does not allow ${FOREIGN_CAUSES[kind]}.`, {
        cause,
      });
  }
  const where = line === 1 ? (source ?? "The text") : locate(source, `line ${line}`);
  const remedy = phrase`Check if the file is cut off. If it is a text table, use ${readOption("format", "text")}.`;
  return new HippofitError("bad-json", phrase`${where} is not valid JSON: ${reason}. ${remedy}`, { cause });
}

/** `{ a: { b: 1 } }` has the column `a.b`. */
function flatEntries(object: JsonObject, prefix = "", depth = 0): [string, unknown][] {
  return Object.entries(object).flatMap(([key, value]): [string, unknown][] =>
    isRecord(value) && depth < DEEPEST ? flatEntries(value, `${prefix}${key}.`, depth + 1) : [[prefix + key, value]],
  );
}

function tableOfList(list: unknown[], options: ReadOptions): PlainTable {
  if (list.length > 0 && !list.some(isRecord)) {
    return tableOfGrid(
      list.map((row) => (Array.isArray(row) ? row : [row])),
      options,
      {},
    );
  }
  const flat = (row: unknown): unknown =>
    isRecord(row) && Object.values(row).some(isRecord) ? Object.fromEntries(flatEntries(row)) : row;
  return tableOf(list.map(flat), options);
}

/** pandas writes `{ columns, data }`, or by default each column as an object with the index for its keys. */
function tableOfPandas(object: JsonObject, options: ReadOptions): PlainTable | undefined {
  const { columns, data } = object;
  if (Array.isArray(columns) && Array.isArray(data) && data.every(Array.isArray)) {
    return tableOfGrid([columns, ...data], { ...options, header: true, unitsRow: false, skipFooter: 0 }, {});
  }
  const members = Object.entries(object);
  const isFlat = (value: unknown): boolean =>
    isRecord(value) && Object.values(value).every((cell) => !isRecord(cell) && !Array.isArray(cell));
  if (members.length === 0 || !members.every(([, value]) => isFlat(value))) return undefined;
  if (members.every(([key]) => /^\d+$/.test(key))) return tableOf(Object.values(object), options);
  const rows = new Map<string, [string, unknown][]>();
  for (const [name, cells] of members) {
    for (const [key, cell] of Object.entries(cells as JsonObject))
      rows.set(key, [...(rows.get(key) ?? []), [name, cell]]);
  }
  return tableOf(
    [...rows.values()].map((row) => Object.fromEntries(row)),
    options,
  );
}

/** An object of columns, or one that holds a list of rows. Its other members are passed over. */
function tableOfObject(object: JsonObject, options: ReadOptions): PlainTable {
  const members = flatEntries(object);
  const lists = members.filter((member): member is [string, unknown[]] => Array.isArray(member[1]));
  const tables = lists.filter(
    ([key, list]) => key !== "schema.fields" && typeof list[0] === "object" && list[0] !== null,
  );
  const source = options.source ?? "The JSON";
  if (tables.length > 1 || lists.length === 0) {
    const problem =
      lists.length === 0
        ? "has no list of rows and no columns"
        : `has several tables: ${listNames(tables.map(([key]) => key))}`;
    throw new HippofitError("bad-json", `${source} ${problem}. Give one list of rows, or an object of columns.`);
  }
  const used = tables.length === 1 ? tables : lists;
  const path = used[0][0].slice(0, used[0][0].lastIndexOf(".") + 1);
  const shared = used.every(([key]) => key.startsWith(path)) ? path.length : 0;
  const columns = Object.fromEntries(used.map(([key, list]) => [key.slice(shared), list]));
  const table = tables.length === 1 ? tableOfList(tables[0][1], options) : tableOf(columns, options);
  const usedKeys = new Set(used.map(([key]) => key));
  const others = members.map(([key]) => key).filter((key) => !usedKeys.has(key));
  if (others.length === 0) return table;
  return { ...table, warnings: [membersPassedOver(options.source, others), ...(table.warnings ?? [])] };
}

function tableOfLines(lines: readonly string[], options: ReadOptions): PlainTable {
  const places: Places = { noun: "line", rows: [], numbers: [] };
  const rows: unknown[] = [];
  lines.forEach((line, index) => {
    if (line.trim() === "") return;
    addPlace(places, rows.length, index + 1);
    try {
      rows.push(parseLeniently(line));
    } catch (cause) {
      throw badJson(line, options.source, index + 1, cause);
    }
  });
  const table = tableOfList(rows, options);
  return { ...table, places: table.places ?? places, dialect: { format: "JSON Lines" } };
}

/** The table in a JSON document, or in JSON Lines. */
export function parseJson(content: string, options: ReadOptions): PlainTable {
  const text = withoutFence(content);
  let value: unknown;
  try {
    value = parseLeniently(text);
  } catch (cause) {
    if (/^\s*[[{][^\r\n]*[\]}][ \t]*[\r\n]\s*\S/.test(text)) return tableOfLines(text.split(/\r\n?|\n/), options);
    throw badJson(text, options.source, 1, cause);
  }
  const isOneRow = isRecord(value) && Object.values(value).every((cell) => typeof cell !== "object" || cell === null);
  const table =
    isRecord(value) && !isOneRow
      ? (tableOfPandas(value, options) ?? tableOfObject(value, options))
      : tableOfList(Array.isArray(value) ? value : [value], options);
  return { ...table, dialect: { format: "JSON" } };
}
