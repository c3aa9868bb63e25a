// NumPy's .npy format, versions 1 to 3: a Python dictionary that describes the array, and then its bytes.
import { tableOfColumns } from "../../data/adapters/inputs.js";
import type { Column } from "../../data/column.js";
import { checkSize } from "../../data/limits.js";
import type { PlainTable } from "../../data/plain-table.js";
import { HippofitError } from "../../error.js";
import { sumOf } from "../../math/vector.js";
import type { NamedOptions } from "./bytes.js";

interface NpyField {
  readonly name: string;
  /** As NumPy writes a type: byte order, kind, size and unit, as in `<f8` or `<M8[ns]`. */
  readonly type: string;
}

type ReadAt = (view: DataView, at: number, isLittleEndian: boolean) => number;

const int64: ReadAt = (view, at, little) => Number(view.getBigInt64(at, little));
/** The least 64-bit integer stands for no time. */
const ticks: ReadAt = (view, at, little) =>
  view.getBigInt64(at, little) === -(2n ** 63n) ? NaN : int64(view, at, little);

const NUMBERS: Readonly<Record<string, ReadAt>> = {
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: int64,
  f2: (view, at, little) => halfFloat(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  M8: ticks,
  m8: ticks,
};
/** Each unit of time as a fraction of seconds. Months and years have no fixed length. */
const TIME_UNITS: Readonly<Record<string, readonly [seconds: number, per: number]>> = {
  W: [604_800, 1],
  D: [86_400, 1],
  h: [3600, 1],
  m: [60, 1],
  s: [1, 1],
  ms: [1, 1e3],
  us: [1, 1e6],
  ns: [1, 1e9],
};
const TYPE = /^([<>|=])([a-zA-Z])(\d*)(?:\[(\w+)\])?$/;

/** A vector as one column, a matrix by its columns, or a structured array by its fields. */
export async function read(bytes: Uint8Array<ArrayBuffer>, options: NamedOptions): Promise<PlainTable> {
  const { source } = options;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [from, length] = bytes[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  const header = new TextDecoder(bytes[6] < 3 ? "latin1" : "utf-8").decode(bytes.subarray(from, from + length));
  const shape = /'shape': *\(([\d, L]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  const [rows, width = 1] = shape;
  const plain = /'descr': *'([^']*)'/.exec(header)?.[1];
  if (rows === undefined || shape.length > (plain ? 2 : 1))
    throw unsupported(
      source,
      `an array of ${shape.length} dimensions`,
      "Save a vector, a matrix, or a vector of records.",
    );
  checkSize(source, rows, width);
  const fields = plain
    ? Array.from({ length: width }, (_, k) => ({ name: String(k + 1), type: plain }))
    : fieldsOf(header, source);
  const sizes = fields.map(({ type }) => sizeOf(type, source));
  const rowSize = sumOf(sizes);
  if (from + length + rows * rowSize > bytes.length) throw new Error("it is shorter than its header says");
  const isByColumn = plain !== undefined && /'fortran_order': *True/.test(header);
  let next = from + length;
  const columns = fields.map(({ type }, k) => {
    const [first, stride] = [next, isByColumn ? sizes[k] : rowSize];
    next += isByColumn ? rows * sizes[k] : sizes[k];
    return columnOf(view, type, rows, (row) => first + row * stride);
  });
  return {
    ...tableOfColumns(
      fields.map(({ name }) => name),
      columns,
      options,
    ),
    dialect: { format: "NumPy" },
  };
}

function fieldsOf(header: string, source: string): NpyField[] {
  const list = /'descr': *\[(.*)\] *, *'/s.exec(header)?.[1] ?? "";
  const pair = /\((?:'([^']*)'|"([^"]*)"), *'([^']*)'\)(?:, *)?/g;
  if (list === "" || list.replace(pair, "") !== "")
    throw unsupported(source, "records with arrays or records inside them", "Save one value in each field.");
  return Array.from(list.matchAll(pair), ([, name, quoted, type]) => ({ name: name ?? quoted, type }));
}

/** In bytes. It throws for a type that makes no column. */
function sizeOf(type: string, source: string): number {
  const [, , kind, size, unit] = TYPE.exec(type) ?? [];
  if ((kind === "U" || kind === "S") && Number(size) > 0) return (kind === "U" ? 4 : 1) * Number(size);
  const isTime = kind === "M" || kind === "m";
  if (Object.hasOwn(NUMBERS, kind + size) && (!isTime || Object.hasOwn(TIME_UNITS, unit))) return Number(size);
  throw unsupported(
    source,
    `values of the type "${type}"`,
    "Save real numbers, text, or times in units from weeks to nanoseconds.",
  );
}

function columnOf(view: DataView, type: string, rows: number, placeOf: (row: number) => number): Column | string[] {
  const [, order, kind, size, unit] = TYPE.exec(type) as RegExpExecArray;
  const isLittleEndian = order !== ">";
  if (kind === "U" || kind === "S") {
    const [readCode, step] = kind === "U" ? [NUMBERS.u4, 4] : [NUMBERS.u1, 1];
    const characterAt = (at: number): string => String.fromCodePoint(readCode(view, at, isLittleEndian));
    const textAt = (at: number): string =>
      Array.from({ length: Number(size) }, (_, k) => characterAt(at + k * step)).join("");
    return Array.from({ length: rows }, (_, row) => textAt(placeOf(row)).split("\0")[0]);
  }
  const readNumber = NUMBERS[kind + size];
  const [seconds, per] = TIME_UNITS[unit] ?? [1, 1];
  const values = new Float64Array(rows).map(
    (_, row) => (readNumber(view, placeOf(row), isLittleEndian) * seconds) / per,
  );
  return { kind: kind === "M" ? "date" : "number", values, unit: kind === "m" ? "s" : undefined };
}

/** IEEE 754 binary16. */
function halfFloat(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

function unsupported(source: string, content: string, remedy: string): HippofitError {
  return new HippofitError("bad-data", `${source} holds ${content}, which makes no table. ${remedy}`);
}
