import { type Column, labelAt } from "../../data/column.js";
import type { DataSource } from "../../data/data-source.js";
import type { TableSummary } from "../../data/plain-table.js";
import { type ColumnTraits, columnTraits } from "../../fcn/data-set/choose-columns.js";
import type { Message } from "../../findings/message.js";
import { attempt } from "./field-error.js";

const ROWS_SHOWN = 5;

interface ColumnPreview extends ColumnTraits {
  readonly unit?: string;
  /** The first cells, as they were understood. */
  readonly cells: readonly string[];
}

/** What the page knows of a table. The rows themselves stay in the workers. */
export interface TablePreview {
  readonly rows: number;
  readonly columns: readonly ColumnPreview[];
  readonly dialect: Readonly<Record<string, string>>;
  readonly tables: readonly TableSummary[];
  /** What the reader had to assume, and what it could not decide. */
  readonly notes: readonly Message[];
}

export function previewOf(data: DataSource): TablePreview {
  const { rows, names, columns, dialect = {}, tables = [] } = data.toPlain();
  const ambiguities = names
    .filter((_, k) => columns[k].ambiguity)
    .flatMap((name) => attempt(() => data.column(name)).problem ?? []);
  return {
    rows,
    columns: columnTraits(data).map((traits, k) => previewColumn(traits, columns[k])),
    dialect,
    tables,
    notes: [...ambiguities, ...data.warnings],
  };
}

function previewColumn(traits: ColumnTraits, column: Column): ColumnPreview {
  const cells = Array.from(column.values.subarray(0, ROWS_SHOWN), (_, row) => labelAt(column, row));
  return { ...traits, unit: column.unit, cells };
}

/** The columns of numbers or dates. */
export function numericNames(table: TablePreview | undefined): string[] {
  return table?.columns.filter(({ kind }) => kind !== "text").map(({ name }) => name) ?? [];
}

export function isDateColumn(table: TablePreview | undefined, name: string): boolean {
  return table?.columns.some((column) => column.name === name && column.kind === "date") ?? false;
}
