import { type Column, labelAt } from "../../data/column.js";
import type { DataSource } from "../../data/data-source.js";
import { type ColumnTraits, columnTraits } from "../../fcn/data-set/choose-columns.js";
import { attempt } from "./field-error.js";

const ROWS_SHOWN = 5;

interface ColumnOutline extends ColumnTraits {
  readonly unit?: string;
  /** The first cells, as they were understood. */
  readonly cells: readonly string[];
}

/** What the page knows of a table. The rows themselves stay in the workers. */
export interface Outline {
  readonly rows: number;
  readonly columns: readonly ColumnOutline[];
  readonly dialect: Readonly<Record<string, string>>;
  /** What the reader had to assume, and what it could not decide. */
  readonly doubts: readonly string[];
}

export function outlineOf(data: DataSource): Outline {
  const { rows, names, columns, dialect = {} } = data.toPlain();
  const ambiguities = names
    .filter((_, k) => columns[k].ambiguity)
    .flatMap((name) => attempt(() => data.column(name)).problem ?? []);
  return {
    rows,
    columns: columnTraits(data).map((traits, k) => outlineColumn(traits, columns[k])),
    dialect,
    doubts: [...ambiguities, ...data.warnings].map(({ message }) => message),
  };
}

function outlineColumn(traits: ColumnTraits, column: Column): ColumnOutline {
  const cells = Array.from(column.values.subarray(0, ROWS_SHOWN), (_, row) => labelAt(column, row));
  return { ...traits, unit: column.unit, cells };
}

/** The columns of numbers or dates. */
export function numericNames(table: Outline | undefined): string[] {
  return table?.columns.filter(({ kind }) => kind !== "text").map(({ name }) => name) ?? [];
}

export function isDateColumn(table: Outline | undefined, name: string): boolean {
  return table?.columns.some((column) => column.name === name && column.kind === "date") ?? false;
}
