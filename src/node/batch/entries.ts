import type { FitResult } from "../../analysis/result/fit-result.js";
import { type DataInput, DataSource } from "../../data/data-source.js";
import { HippofitError } from "../../error.js";
import type { RowSource } from "../../fcn/likelihoods/row-cost.js";

/** What names a data set: its index in a list, or the name that it was given. */
export type Key = string | number;

type Item = DataInput | { readonly key: Key; readonly data: DataInput };

/** Tables by name, in an object or a `Map`; or a list or a stream of tables, each plain or as `{ key, data }`. */
export type DataSets =
  ReadonlyMap<Key, DataInput> | Iterable<Item> | AsyncIterable<Item> | Readonly<Record<string, DataInput>>;

/** What became of one data set: the result that `fit` gives, or the error that it throws. */
export type FitOutcome<Name = Key> =
  | { readonly key: Name; readonly result: FitResult; readonly error?: undefined }
  | { readonly key: Name; readonly error: Error; readonly result?: undefined };

/** The keys of the spec that one data set has to itself. */
export interface OwnColumns {
  readonly y?: string;
  readonly sigma?: RowSource;
}

/** One fit of a batch. An error stands for a table that could not be had. */
export interface Entry<Name = Key> {
  readonly key: Name;
  readonly data: DataSource | Error;
  readonly own?: OwnColumns;
}

/** The fits of a batch, and their number if it is known beforehand. */
export interface Entries<Name = Key> {
  readonly entries: Iterable<Entry<Name>> | AsyncIterable<Entry<Name>>;
  readonly total?: number;
}

/** Each table is taken in only when its turn comes. */
export function entriesOf(dataSets: DataSets): Entries {
  requireMany(dataSets);
  if (dataSets instanceof Map) return { entries: named(dataSets), total: dataSets.size };
  if (Symbol.asyncIterator in dataSets) return { entries: streamed(dataSets as AsyncIterable<Item>) };
  if (Symbol.iterator in dataSets) {
    return {
      entries: listed(dataSets as Iterable<Item>),
      total: Array.isArray(dataSets) ? dataSets.length : undefined,
    };
  }
  const pairs = Object.entries(dataSets);
  return { entries: named(pairs), total: pairs.length };
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown });
}

function* named(pairs: Iterable<[Key, DataInput]>): Generator<Entry> {
  for (const [key, data] of pairs) yield entry(key, data);
}

function* listed(items: Iterable<Item>): Generator<Entry> {
  let index = 0;
  for (const item of items) yield entryOfItem(item, index++);
}

async function* streamed(items: AsyncIterable<Item>): AsyncGenerator<Entry> {
  let index = 0;
  for await (const item of items) yield entryOfItem(item, index++);
}

/** A table with a column called "key" has a list there, so the two forms cannot be confused. */
function entryOfItem(item: Item, index: number): Entry {
  const keyed = item as { key?: unknown; data: DataInput } | undefined;
  const key = keyed?.key;
  return keyed && (typeof key === "string" || typeof key === "number")
    ? entry(key, keyed.data)
    : entry(index, item as DataInput);
}

function entry(key: Key, data: DataInput): Entry {
  try {
    return { key, data: DataSource.from(data) };
  } catch (error) {
    return { key, data: asError(error) };
  }
}

function requireMany(dataSets: unknown): void {
  const refuse = (cause: string): never => {
    throw new HippofitError("bad-data", `${cause} Give a list, a Map, an object or an async iterable of tables.`);
  };
  if (dataSets instanceof Promise) refuse("The data sets are a promise: await it first.");
  if (typeof dataSets !== "object" || dataSets === null) refuse("The data sets are not a collection.");
  const isColumn = (value: unknown): boolean =>
    ArrayBuffer.isView(value) || (Array.isArray(value) && typeof value[0] === "number");
  const { column, getChildAt } = dataSets as Record<string, unknown>;
  const isTable =
    typeof (column ?? getChildAt) === "function" ||
    (!Array.isArray(dataSets) && Object.values(dataSets as object).some(isColumn));
  if (isTable) refuse("The data sets are one table, which is a task for fit.");
}
