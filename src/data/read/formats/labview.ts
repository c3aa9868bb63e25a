// LabVIEW's .lvm files (National Instruments, "Specification for the LabVIEW Measurement File"). Each segment of data may
// have its own header, whose lines hold a tag and then one entry for each column.
import { placeNumber } from "../../places.js";
import type { PlainTable } from "../../plain-table.js";
import {
  type NamedColumn,
  type NumberedLine,
  readerWithDirectives,
  type TextFormat,
  withColumns,
} from "./text-format.js";

/** A row of data begins with a number or, where no x is written, with the separator. */
const TAGGED_LINE = /^(?!NaN|Inf)[A-Za-z*].*/gm;

/** The entries of each line with one tag, in the order of the file. */
type TaggedEntries = (tag: string) => { line: number; cells: string[] }[];

const numberOf = (cell = ""): number => (cell === "" ? Number.NaN : Number(cell.replace(",", ".")));

/** The x of a channel in a file without columns for it: each segment counts from its own X0 in steps of Delta_X. */
function evenX({ rows, places }: PlainTable, entries: TaggedEntries, column: number): Float64Array {
  const [starts, steps] = [entries("X0"), entries("Delta_X")];
  const values = new Float64Array(rows);
  for (let [row, segment, count] = [0, -1, 0]; row < rows && places; row++, count++) {
    const line = placeNumber(places, row);
    for (; starts[segment + 1]?.line < line; segment++) count = 0;
    values[row] = numberOf(starts[segment]?.cells[column]) + count * numberOf(steps[segment]?.cells[column]);
  }
  return values;
}

function described(table: PlainTable, entries: TaggedEntries): PlainTable {
  const first = table.places?.numbers[0] ?? 0;
  const inForce = (tag: string): string[] => entries(tag).findLast(({ line }) => line < first)?.cells ?? [];
  const [names, units] = [inForce("X_Value"), inForce("Y_Unit_Label")];
  // The reader numbers the columns, and leaves out the empty ones. A channel's entries stand above its x or its y.
  const columns = table.columns.map((column, index): NamedColumn => {
    const at = Number(table.names[index]) - 1;
    const isChannel = names[at] !== "X_Value" && names[at] !== "Comment";
    const unit = units[at] || (names[at - 1] === "X_Value" && at > 1 ? units[at - 1] : "");
    return { ...column, name: names[at] ?? "", unit: (isChannel && unit) || undefined };
  });
  if (table.names[0] === "1") return withColumns(table, columns, "LabVIEW");
  const axes = [...new Set(table.names.map((name) => Number(name) - 1).filter((at) => inForce("X0")[at]))];
  const distinct = new Map(axes.reverse().map((at) => [`${inForce("X0")[at]} ${inForce("Delta_X")[at]}`, at]));
  const [x, ...otherX] = [...distinct.values()]
    .sort((a, b) => a - b)
    .map((at): NamedColumn => ({ name: "X_Value", kind: "number", values: evenX(table, entries, at) }));
  return withColumns(table, x ? [x, ...columns, ...otherX] : columns, "LabVIEW");
}

export const labView: TextFormat = (head, options) => {
  const delimiter = /^LabVIEW Measurement([\t,;]?)/.exec(head)?.[1];
  if (delimiter === undefined) return undefined;
  const separator = delimiter || (/^Separator([\t,;])/m.exec(head)?.[1] ?? "\t");
  const decimal = options.decimal ?? (/^Decimal_Separator.([.,])/m.exec(head)?.[1] as "." | "," | undefined);
  const tagged: NumberedLine[] = [];
  const reader = readerWithDirectives({ ...options, delimiter: separator, decimal, comment: "" }, TAGGED_LINE, tagged);
  const entries: TaggedEntries = (tag) =>
    tagged
      .filter(({ text }) => text.startsWith(tag + separator))
      .map(({ line, text }) => ({ line, cells: text.split(separator) }));
  const hasOneSetOfChannels = (): boolean => new Set(entries("X_Value").map(({ cells }) => cells.join())).size < 2;
  return {
    write: (text) => reader.write(text),
    end: () => described(reader.end().choose(hasOneSetOfChannels()), entries),
  };
};
