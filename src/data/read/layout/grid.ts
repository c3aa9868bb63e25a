import { checkSize } from "../../limits.js";
import type { PlainTable } from "../../plain-table.js";
import { cellOf } from "../cells/cell.js";
import type { ReadOptions } from "../read-options.js";
import { findMainBlock } from "./block.js";
import { findLayout, noTable } from "./layout.js";
import { isBlank, type Row } from "./row.js";
import { RowSorter } from "./row-sorter.js";
import { TableBuilder } from "./table-builder.js";

const SAMPLE_ROWS = 5000;

/** The table in a grid of cells, such as a sheet. Like a text file, it may have titles, a row of units and a footer. */
export function tableOfGrid(
  grid: readonly (readonly unknown[])[],
  options: ReadOptions,
  dialect: Record<string, string>,
): PlainTable {
  const width = grid.reduce((most, cells) => Math.max(most, cells.length), 0);
  checkSize(options.source, grid.length, width);
  const rows: Row[] = grid
    .map((cells, index) => ({ line: index + 1, cells: cells.map(cellOf) }))
    .slice(options.skipRows);
  for (let left = options.skipFooter ?? 0; left > 0 && rows.length > 0; rows.pop()) {
    if (!isBlank(rows[rows.length - 1])) left--;
  }
  const sample = rows.slice(0, SAMPLE_ROWS);
  const { block, shapes } = findMainBlock(sample);
  if (block === undefined) throw noTable(sample, options);
  const layout = findLayout({ rows: sample, shapes, block, spaced: false }, options);
  const table = new TableBuilder(layout, "row", options);
  const sorter = new RowSorter(table, layout, options);
  sorter.addSample(rows);
  return table.finish(sorter.finish(), dialect);
}
