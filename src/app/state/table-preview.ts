import { type Column, type ColumnKind, labelAt } from "../../data/column.js";
import type { DataSource } from "../../data/data-source.js";
import { attempt } from "./field-error.js";

const ROWS_SHOWN = 5;

interface ColumnOutline {
  readonly name: string;
  readonly kind: ColumnKind;
  readonly unit?: string;
  /** Whether it could be a sigma. */
  readonly isPositive: boolean;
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
    columns: columns.map((column, k) => outlineColumn(names[k], column)),
    dialect,
    doubts: [...ambiguities, ...data.warnings].map(({ message }) => message),
  };
}

function outlineColumn(name: string, column: Column): ColumnOutline {
  const { kind, unit, values } = column;
  const cells = Array.from(values.subarray(0, ROWS_SHOWN), (_, row) => labelAt(column, row));
  return { name, kind, unit, cells, isPositive: kind === "number" && !values.some((value) => value <= 0) };
}

/** The columns of numbers or dates. */
export function numericNames(table: Outline | undefined): string[] {
  return table?.columns.filter(({ kind }) => kind !== "text").map(({ name }) => name) ?? [];
}

export function isDateColumn(table: Outline | undefined, name: string): boolean {
  return table?.columns.some((column) => column.name === name && column.kind === "date") ?? false;
}
