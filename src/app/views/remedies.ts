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

/** Keys of a spec that the page has no field for, in words that say where they can be given. */
const ELSEWHERE: Partial<Record<RemedyKeys["spec"], (value: string) => string>> = {
  noise: (formula) => `the noise formula ${formula} (--noise on the command line)`,
  autocorrelation: () => "an autocorrelation (--autocorrelation on the command line)",
  covariance: (kind) => `the ${kind} covariance (--covariance on the command line)`,
};

/** A message in pieces, with a button for each option of the reader that it proposes. */
export function withButtons(message: Message): (string | RemedyButton)[] {
  return renderRemedies(message, ({ scope, key, value }): string | RemedyButton | undefined => {
    if (value === undefined || scope === "measurement") return undefined;
    if (scope === "spec") return ELSEWHERE[key]?.(String(value));
    return { label: LABELS[key](String(value)), options: { [key]: value } };
  });
}
