import type { Column } from "../../column.js";
import { LIMITS, tooLarge } from "../../limits.js";
import { distinctNames } from "../../names.js";
import type { PlainTable } from "../../plain-table.js";
import type { ReadOptions } from "../read-options.js";
import { type LineFilter, TextReader } from "../text/text-reader.js";

/** Takes a text chunk by chunk, and gives its table. */
export interface TableSink {
  write(text: string): void;
  end(): PlainTable;
}

/** A format of text files. It gives a sink if the beginning of a file shows that format. */
export type TextFormat = (head: string, options: ReadOptions) => TableSink | undefined;

/** A line with its number, counted from 1. */
export interface NumberedLine {
  readonly line: number;
  readonly text: string;
}

export function numberedLines(text: string): NumberedLine[] {
  return text.split(/\r{0,2}\n|\r/).map((line, index) => ({ line: index + 1, text: line }));
}

/** A sink for a format that is read whole. */
export function wholeText({ source = "The input" }: ReadOptions, parse: (text: string) => PlainTable): TableSink {
  let whole = "";
  return {
    write(text) {
      if (whole.length + text.length > LIMITS.wholeFile)
        throw tooLarge(source, LIMITS.wholeFile, "characters", "Save it as CSV, which is streamed.");
      whole += text;
    },
    end: () => parse(whole),
  };
}

/** A sink for plain tables, which `finish` may complete. */
export function plainText(options: ReadOptions, finish = (table: PlainTable): PlainTable => table): TableSink {
  const reader = new TextReader(options);
  return { write: (text) => reader.write(text), end: () => finish(reader.end().choose()) };
}

/** A reader that takes the lines that match `pattern` out of the text, and puts them in `directives`. */
export function readerWithDirectives(options: ReadOptions, pattern: RegExp, directives: NumberedLine[]): TextReader {
  let line = 1;
  const countLines = (text: string, from: number, to: number): void => {
    for (let at = text.indexOf("\n", from); at >= 0 && at < to; at = text.indexOf("\n", at + 1)) line++;
  };
  const filter: LineFilter = (lines) => {
    let counted = 0;
    const rest = lines.replace(pattern, (text: string, at: number) => {
      countLines(lines, counted, at);
      counted = at;
      directives.push({ line, text });
      return "";
    });
    countLines(lines, counted, lines.length);
    return rest;
  };
  return new TextReader({ ...options, header: false }, filter);
}

export interface NamedColumn extends Column {
  readonly name: string;
}

/** The table with these columns in place of its own. */
export function withColumns(
  table: Omit<PlainTable, "names" | "columns">,
  named: readonly NamedColumn[],
  format: string,
): PlainTable {
  const { names, warnings } = distinctNames(named.map(({ name }) => name));
  return {
    ...table,
    names,
    columns: named.map(({ kind, values, texts, unit, ambiguity }) => ({ kind, values, texts, unit, ambiguity })),
    warnings: [...(table.warnings ?? []), ...warnings],
    dialect: { ...table.dialect, format, header: "declared by the format" },
    tables: table.tables?.map((summary) => (summary.isRead ? { ...summary, names } : summary)),
  };
}
