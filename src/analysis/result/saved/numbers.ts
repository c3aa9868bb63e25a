import { isRecord } from "../../../check.js";

/** JSON has no NaN or infinities, so they are written as these texts, which `Number()` and Python's `float()` read. */
type SavedNumber = number | "NaN" | "Infinity" | "-Infinity";

/** A value as it stands in JSON. */
export type Saved<Value> = Value extends number
  ? SavedNumber
  : Value extends Float64Array
    ? SavedNumber[]
    : Value extends object
      ? { -readonly [Key in keyof Value]: Saved<Value[Key]> }
      : Value;

/** A deep copy that JSON can hold. Keys that are undefined or functions are left out. */
export function toSaved<Value>(value: Value): Saved<Value> {
  return convert(value) as Saved<Value>;
}

function convert(value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : String(value);
  if (Array.isArray(value) || value instanceof Float64Array) return Array.from(value, convert);
  if (!isRecord(value)) return value;
  const kept = Object.entries(value).filter(([, entry]) => entry !== undefined && typeof entry !== "function");
  return Object.fromEntries(kept.map(([key, entry]) => [key, convert(entry)]));
}

/** The numbers of an object that holds nothing else. */
export function numbersByName(saved: object): Record<string, number> {
  return Object.fromEntries(Object.entries(saved).map(([name, value]) => [name, Number(value)]));
}
