import { HippofitError } from "../../../error.js";
import { tableInMarkup } from "../../../findings/catalogue/table.js";
import { quote } from "../../../findings/message.js";
import type { PlainTable } from "../../plain-table.js";
import { plainText, type TextFormat } from "./text-format.js";

const DECLARATION = /^\s*<(?:\?xml|!doctype|!--|html)/i;
const OPENING_TAG = /^\s*<[a-z_][\w.:-]*(?:\s[^<>]*)?>\s*<[a-z_]/i;
const TAG = /<[/a-z_]|["/a-z]>/i;

function isPlain({ rows, names, columns }: PlainTable): boolean {
  const hasTags = (texts: readonly (string | undefined)[] = []): boolean => texts.some((text) => TAG.test(text ?? ""));
  return rows > 2 && !hasTags(names) && !columns.some(({ texts }) => hasTags(texts));
}

/** XML and HTML have no one form of table. They are refused, unless a plain table stands between their tags. */
export const markup: TextFormat = (head, options) => {
  if (!DECLARATION.test(head) && !OPENING_TAG.test(head)) return undefined;
  const cause = `${options.source ?? "The input"} is XML or HTML, which cannot be read as a table`;
  const message = `${cause}. It begins ${quote(head.trim().split(/[\r\n]/, 1)[0])}. Export the data as CSV.`;
  const refusing = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw error instanceof HippofitError ? new HippofitError("no-data", message, { cause: error }) : error;
    }
  };
  const sink = plainText({ ...options, comment: "<" }, (table) => {
    if (!isPlain(table)) throw new HippofitError("no-data", message);
    return { ...table, warnings: [tableInMarkup(options.source), ...(table.warnings ?? [])] };
  });
  return { write: (text) => refusing(() => sink.write(text)), end: () => refusing(() => sink.end()) };
};
