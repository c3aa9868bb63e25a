import { checkSize } from "../../limits.js";
import type { PlainTable } from "../../plain-table.js";
import { cellOf } from "../cells/cell.js";
import type { ReadOptions } from "../read-options.js";
import { findMainBlock } from "./block.js";
import { findLayout } from "./layout.js";
import { noTable } from "./no-table.js";
import { RowSorter } from "./row-sorter.js";
import { isBlank, type Row } from "./row.js";
import { TableBuilder } from "./table-builder.js";
import { optionsIn, rowsToPassOver, type SearchArea, TableList } from "./table-list.js";

/** Rows in which the first table is looked for, and each one below it. */
const SAMPLE_ROWS = 5000;
const LATER_SAMPLE_ROWS = 500;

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
  const list = new TableList(options);
  addTables(list, rows, "whole", options, dialect);
  return list.choose();
}

function addTables(
  list: TableList,
  all: readonly Row[],
  first: SearchArea,
  options: ReadOptions,
  dialect: Record<string, string>,
): void {
  for (
    let [rows, area] = [all, first];
    rows.length > 0 || area === "whole";
    area = first === "above" ? first : "below"
  ) {
    const sample = rows.slice(0, area === "below" ? LATER_SAMPLE_ROWS : SAMPLE_ROWS);
    const found = list.isFull ? undefined : findMainBlock(sample, false);
    const layout = found && findLayout(found, optionsIn(area, options));
    if (layout === undefined && area === "whole") throw noTable(sample, options);
    if (layout === undefined || !list.accepts(layout, area)) {
      const passed = list.isFull ? rows.length : rowsToPassOver(sample.length, sample.length === rows.length);
      list.passOver(rows.slice(0, passed));
      rows = rows.slice(passed);
      continue;
    }
    addTables(list, sample.slice(0, layout.top), "above", options, dialect);
    const table = new TableBuilder(layout, "row", options);
    const sorter = new RowSorter(table, layout, options);
    for (let index = sample.length; index < rows.length; index++) sorter.add(rows[index]);
    rows = sorter.finish();
    list.add(sorter, () => table.finish(dialect));
  }
}
