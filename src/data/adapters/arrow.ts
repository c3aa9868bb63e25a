import { nestedColumnsPassedOver } from "../../findings/catalogue/table.js";
import type { Warning } from "../../findings/warning.js";
import type { Column } from "../column.js";

/** The part of an Arrow table, from apache-arrow or flechette, that is read. */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { readonly name: string; readonly type: unknown }[] };
  getChildAt(index: number): unknown;
}

interface ArrowVector extends Iterable<unknown> {
  readonly nullCount: number;
  toArray(): ArrayLike<unknown>;
}

interface ArrowType {
  readonly typeId: number;
  readonly unit?: number;
  readonly scale?: number;
  /** The type of the values behind a dictionary. */
  readonly dictionary?: ArrowType;
  /** For run-end encoding: the ends of the runs, and their values. */
  readonly children?: readonly { readonly type: ArrowType }[] | null;
}

/** Type numbers of the Arrow format (Schema.fbs). */
const [FLOAT, DECIMAL, DATE, TIME, TIMESTAMP, DURATION] = [3, 7, 8, 9, 10, 18];

const RUN_END_ENCODED = 22;
/** Intervals of months and days, lists of each kind, structures, unions and maps. */
const NESTED = [11, 12, 13, 14, 16, 17, 21, 25, 26];

/** Whether an Arrow field holds more than one value in a cell. */
export function isNested({ type }: ArrowTable["schema"]["fields"][number]): boolean {
  return NESTED.includes(valueType(type as ArrowType).typeId);
}

/** The type of a column's values, whatever their encoding. */
function valueType(type: ArrowType): ArrowType {
  const inner = type.typeId === RUN_END_ENCODED ? type.children?.[1].type : type.dictionary;
  return inner ? valueType(inner) : type;
}

/** The warning, if any, for columns that are passed over because they are nested. */
export function nestedColumns(names: readonly string[]): Warning[] {
  return names.length === 0 ? [] : [nestedColumnsPassedOver(names)];
}

/** flechette gives a decimal's value; apache-arrow gives its digits, as an object that prints them. */
function decimalValue(cell: unknown, scale: number): number {
  return typeof cell === "number" ? cell : Number(`${String(cell)}e${-scale}`);
}

/** An Arrow column as a finished column if its type needs converting, and else as its cells. */
export function arrowColumn(table: ArrowTable, index: number): Column | ArrayLike<unknown> {
  const vector = table.getChildAt(index) as ArrowVector;
  const { typeId, unit = 0, scale = 0 } = valueType(table.schema.fields[index].type as ArrowType);
  const convert = (value: (cell: unknown) => number): Float64Array =>
    Float64Array.from(vector, (cell) => (cell === null ? Number.NaN : value(cell)));
  // A bigint is in the column's own unit. A number or a Date is in milliseconds.
  const secondsOf = (cell: unknown): number =>
    Number(cell) / (typeId === TIMESTAMP && typeof cell === "bigint" ? 1000 ** unit : 1000);
  if (typeId === DATE || typeId === TIMESTAMP) return { kind: "date", values: convert(secondsOf) };
  if (typeId === DECIMAL) return convert((cell) => decimalValue(cell, scale));
  if (typeId === TIME || typeId === DURATION) {
    return { kind: "number", unit: "s", values: convert((cell) => Number(cell) / 1000 ** unit) };
  }
  // Only doubles are taken whole: the array of half floats holds their bits, and no array holds the nulls.
  const whole = typeId === FLOAT && vector.nullCount === 0 ? vector.toArray() : undefined;
  return whole instanceof Float64Array ? whole : Array.from(vector);
}
