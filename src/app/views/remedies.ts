import type { ReadOptions } from "../../data/read/read-options.js";
import { type Message, renderRemedies } from "../../findings/message.js";
import type { RemedyKeys } from "../../findings/remedy.js";

/** An option of the reader that a message proposes, as something to press. */
export interface RemedyButton {
  readonly label: string;
  readonly options: ReadOptions;
}

const LABELS: Record<RemedyKeys["read"], (value: string) => string> = {
  comment: (mark) => (mark === "" ? "no comments" : `comments after ${mark}`),
  decimal: (mark) => `decimal ${mark === "," ? "comma" : "point"}`,
  dateOrder: (order) => Array.from(order, (part) => ({ d: "day", m: "month" })[part] ?? "year").join("/"),
  delimiter: (delimiter) => `separator ${delimiter}`,
  header: (has) => (has === "true" ? "first line as names" : "no line of names"),
  skipRows: (count) => `skip ${count} at the top`,
  skipFooter: (count) => `skip ${count} at the bottom`,
  encoding: (name) => `encoding ${name}`,
  missing: (cell) => `${cell} as missing`,
  sheet: (sheet) => `sheet ${sheet}`,
  table: (number) => `table ${number}`,
  format: (format) => `read as ${format}`,
};

/** A message in pieces, with a button for each option of the reader that it proposes. */
export function withButtons(message: Message): (string | RemedyButton)[] {
  return renderRemedies(message, ({ scope, key, value }) =>
    scope === "read" && value !== undefined
      ? { label: LABELS[key](String(value)), options: { [key]: value } }
      : undefined,
  );
}
