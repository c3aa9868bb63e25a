import type { ReadOptions } from "../../data/read/read-options.js";

/** An option of the reader that a message proposes. */
export interface Remedy {
  readonly label: string;
  readonly options: ReadOptions;
}

/** What `setting` in data/read-options.ts writes: `--date-order dmy (dateOrder: "dmy")`. */
const SETTING =
  /--[a-z-]+(?: \w+| "[^"]*")? \(([a-zA-Z]+): (true|false|0|[1-9]\d*|"[^"\\\p{Cc}]*"|\["[^"\\\p{Cc}]*"\])\)/gu;

const LABELS = new Map<string, (value: string) => string>([
  ["decimal", (mark) => `decimal ${mark === "," ? "comma" : "point"}`],
  ["dateOrder", (order) => Array.from(order, (part) => ({ d: "day", m: "month" })[part] ?? "year").join("/")],
  ["delimiter", (delimiter) => `separator ${delimiter}`],
  ["header", (has) => (has === "true" ? "first line as names" : "no line of names")],
  ["skipRows", (count) => `skip ${count} at the top`],
  ["skipFooter", (count) => `skip ${count} at the bottom`],
  ["encoding", (name) => `encoding ${name}`],
  ["missing", (cell) => `${cell} as missing`],
  ["sheet", (sheet) => `sheet ${sheet}`],
  ["format", (format) => `read as ${format}`],
]);

/** A message in pieces, with each flag that it proposes as something that the page can do instead. */
export function withRemedies(message: string): (string | Remedy)[] {
  const pieces: (string | Remedy)[] = [];
  let done = 0;
  for (const { 0: whole, 1: key, 2: json, index } of message.matchAll(SETTING)) {
    const label = LABELS.get(key);
    if (!label) continue;
    const value = JSON.parse(json) as string;
    pieces.push(message.slice(done, index), { label: label(String(value)), options: { [key]: value } });
    done = index + whole.length;
  }
  return [...pieces, message.slice(done)];
}
