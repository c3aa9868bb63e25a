import {
  type ColumnData,
  type DecodedArray,
  type FileMetaData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type SchemaElement,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { nestedColumns } from "../../data/adapters/arrow.js";
import { tableOfColumns } from "../../data/adapters/inputs.js";
import type { Column } from "../../data/column.js";
import { checkSize, LIMITS } from "../../data/limits.js";
import type { PlainTable } from "../../data/plain-table.js";
import { type NamedOptions, tooLargeToHold } from "./bytes.js";
import { checkPages } from "./parquet-check.js";

const TICKS_PER_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };

/** Timestamps become seconds directly, since a `Date` would drop everything below a millisecond. */
const parsers = {
  timestampFromMilliseconds: (ticks: bigint) => Number(ticks) / 1e3,
  timestampFromMicroseconds: (ticks: bigint) => Number(ticks) / 1e6,
  timestampFromNanoseconds: (ticks: bigint) => Number(ticks / 1000n) / 1e6 + Number(ticks % 1000n) / 1e9,
  dateFromDays: (days: number) => days * 86_400,
};

/**
 * A column may have only its logical type, or only the converted type of older writers. The package reads decimals and
 * dates by the second, and times are read here by the first, so each is filled in from the other.
 */
function withBothTypes(element: SchemaElement): SchemaElement {
  const { logical_type: logical, converted_type: converted } = element;
  if (logical?.type === "DECIMAL") return { ...element, converted_type: "DECIMAL", scale: logical.scale };
  if (logical?.type === "DATE") return { ...element, converted_type: "DATE" };
  // Only the logical type can say nanoseconds.
  if (logical?.type === "TIMESTAMP") return { ...element, converted_type: undefined };
  if (logical || (converted !== "TIME_MILLIS" && converted !== "TIME_MICROS")) return element;
  const unit = converted === "TIME_MILLIS" ? "MILLIS" : "MICROS";
  return { ...element, logical_type: { type: "TIME", isAdjustedToUTC: true, unit } };
}

/** An interval is months, days and milliseconds apart, and BSON is a document. */
function isCompound({ converted_type: converted, logical_type: logical }: SchemaElement): boolean {
  return /^(?:INTERVAL|BSON)$/.test(logical?.type ?? converted ?? "");
}

function isDate({ type, converted_type, logical_type }: SchemaElement): boolean {
  return type === "INT96" || /^(?:DATE|TIMESTAMP)/.test(logical_type?.type ?? converted_type ?? "");
}

/** A column from its chunks: numbers go straight into a typed array, anything else into a list of cells. */
function assemble(element: SchemaElement, chunks: ColumnData[], rows: number): Column | unknown[] {
  const { name, type, logical_type } = element;
  const parts = chunks.sort((a, b) => a.rowStart - b.rowStart).map(({ columnData }) => columnData);
  const found = parts.reduce((sum, part) => sum + part.length, 0);
  if (found !== rows) throw new Error(`column "${name}" holds ${found} of its ${rows} rows`);
  const ticks = logical_type?.type === "TIME" ? TICKS_PER_SECOND[logical_type.unit] : undefined;
  const isNumber = type === "DOUBLE" || type === "FLOAT" || type === "INT32" || type === "INT64";
  // Whole numbers beyond 2^53 may be identifiers, which must stay apart as labels.
  if (!(isNumber || isDate(element)) || (type === "INT64" && !ticks && parts.some(hasLongIntegers))) {
    return parts.flatMap((part) => Array.from<unknown>(part));
  }
  const values = new Float64Array(rows);
  let row = 0;
  for (const part of parts) for (const cell of part) values[row++] = Number(cell ?? Number.NaN) / (ticks ?? 1);
  return { kind: isDate(element) ? "date" : "number", values, unit: ticks === undefined ? undefined : "s" };
}

function hasLongIntegers(cells: DecodedArray): boolean {
  for (const cell of cells) if (typeof cell === "bigint" && !Number.isSafeInteger(Number(cell))) return true;
  return false;
}

/** The package leaves a rejected promise unhandled, which ends the process, if a column is not once in each row group. */
function checkMetadata({ row_groups }: FileMetaData, names: readonly string[], source: string): void {
  let unpacked = 0;
  for (const { columns, total_byte_size } of row_groups) {
    if ((unpacked += Number(total_byte_size)) > LIMITS.wholeFile) throw tooLargeToHold(source);
    const paths = columns.map(({ meta_data }) => meta_data?.path_in_schema ?? []);
    const stored = paths.filter((path) => path.length < 2 || names.includes(path[0])).map((path) => path.join("/"));
    if (!names.every((name) => stored.indexOf(name) >= 0 && stored.indexOf(name) === stored.lastIndexOf(name))) {
      throw new Error("its columns do not match its schema");
    }
  }
}

/** The table in a Parquet file. Columns of lists and structures are passed over. */
export async function read(bytes: Uint8Array<ArrayBuffer>, options: NamedOptions): Promise<PlainTable> {
  // The search for geometry columns never ends on a damaged schema.
  const stored = parquetMetadata(bytes.buffer, { geoparquet: false });
  const metadata = { ...stored, schema: stored.schema.map(withBothTypes) };
  const fields = parquetSchema(metadata).children;
  const flat = fields.filter(
    ({ children, element }) => children.length === 0 && element.repetition_type !== "REPEATED" && !isCompound(element),
  );
  const names = flat.map(({ element }) => element.name);
  const rows = Number(metadata.num_rows);
  checkSize(options.source, rows, names.length);
  checkMetadata(metadata, names, options.source);
  for (const { columns, num_rows: groupRows } of metadata.row_groups) {
    for (const { meta_data: column } of columns) {
      const element = flat.find((field) => field.element.name === column?.path_in_schema[0])?.element;
      if (column && element)
        checkPages(bytes, column, Math.min(rows, Number(groupRows)), element.repetition_type !== "REQUIRED");
    }
  }
  const chunks = new Map(names.map((name) => [name, [] as ColumnData[]]));
  const onChunk = (chunk: ColumnData): unknown => chunks.get(chunk.columnName)?.push(chunk);
  await parquetRead({ file: bytes.buffer, metadata, columns: names, compressors, parsers, onChunk });
  const lists = flat.map(({ element }) => assemble(element, chunks.get(element.name) ?? [], rows));
  const table = tableOfColumns(names, lists, options);
  const nested = fields.filter((field) => !flat.includes(field)).map(({ element }) => element.name);
  return { ...table, warnings: [...nestedColumns(nested), ...(table.warnings ?? [])], dialect: { format: "Parquet" } };
}
