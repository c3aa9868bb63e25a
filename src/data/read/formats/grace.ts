// Grace's .xvg and .agr files (Grace User's Guide, "Data formats"): @ begins a command, # a comment, and & ends a set.
import type { PlainTable } from "../../plain-table.js";
import {
  type NamedColumn,
  type NumberedLine,
  readerWithDirectives,
  type TextFormat,
  withColumns,
} from "./text-format.js";

const COMMAND = /^@\s*(?:title|subtitle|[xy]axis|type|legend|version|with|target|view|s\d+)\b/im;
/** The columns that follow x and y in a set of each type. */
const FURTHER_COLUMNS: ReadonlyMap<string | undefined, readonly string[]> = new Map(
  Object.entries({
    xydx: ["dx"],
    xydy: ["dy"],
    bardy: ["dy"],
    xydxdx: ["dx1", "dx2"],
    xydydy: ["dy1", "dy2"],
    xydxdy: ["dx", "dy"],
    xydxdxdydy: ["dx1", "dx2", "dy1", "dy2"],
    xyz: ["z"],
  }),
);

/** Text without the escapes that switch fonts and scripts. */
const plain = (text = ""): string => text.replace(/\\(?:f\{[^}]*\}|[SsNx0-9+-])/g, "").trim();

function described(table: PlainTable, commands: readonly NumberedLine[]): PlainTable {
  const first = table.places?.numbers[0] ?? 0;
  const above = commands.filter(({ line }) => line < first).map(({ text }) => text);
  const argumentOf = (command: string): string | undefined => {
    const pattern = new RegExp(`^@\\s*${command}`, "i");
    return above.map((text) => pattern.exec(text)?.[1]).findLast((found) => found !== undefined);
  };
  const textOf = (command: string): string => plain(argumentOf(`${command}\\s+"(.*)"`));
  const firstSet = Number(
    argumentOf("target\\s+(?:g\\d+\\.)?s(\\d+)") ?? above.filter((text) => text.startsWith("&")).length,
  );
  const legendOf = (set: number): string => textOf(`(?:s${set}\\s+legend|legend\\s+string\\s+${set})`);
  const yLabel = textOf("yaxis\\s+label");
  const yUnit = /^\(([^()]*)\)$/.exec(yLabel)?.[1];
  const further = FURTHER_COLUMNS.get(argumentOf("type\\s+(\\w+)")?.toLowerCase());
  const isOneSet = further !== undefined || table.columns.length === 2;
  const columns = table.columns.map((column, index): NamedColumn => {
    if (index === 0) return { ...column, name: textOf("xaxis\\s+label") };
    if (further && index > 1) return { ...column, name: further[index - 2] ?? "" };
    return { ...column, name: legendOf(firstSet + index - 1) || (isOneSet ? yLabel : ""), unit: yUnit };
  });
  return withColumns(table, columns, "Grace");
}

export const grace: TextFormat = (head, options) => {
  const firstData = head.search(/^[ \t]*[^#@\s]/m);
  if (!COMMAND.test(firstData < 0 ? head : head.slice(0, firstData))) return undefined;
  const commands: NumberedLine[] = [];
  const reader = readerWithDirectives({ ...options, delimiter: "space", decimal: "." }, /^[@#&].*/gm, commands);
  return { write: (text) => reader.write(text), end: () => described(reader.end().choose(false), commands) };
};
