import type { WarningCode } from "./codes.js";
import type { Message, Phrase } from "./message.js";

/** A caution about a table or a result, as plain data. The message says what to do. */
export interface Warning extends Message {
  readonly code: WarningCode;
  readonly message: string;
  /** The parameters that it concerns, if any. */
  readonly parameters?: readonly string[];
  /** For `lower-minimum` and `rival-minimum`: the free parameters there, to be given as `start`. */
  readonly values?: Readonly<Record<string, number>>;
}

/** Makes a warning. Only the files of `catalogue/` call this. */
export function warning(code: WarningCode, text: Phrase, parameters?: readonly string[]): Warning {
  return { code, ...(typeof text === "string" ? { message: text } : text), ...(parameters && { parameters }) };
}

/** The warnings without exact repeats, as when several intervals find the same lower minimum. */
export function distinct(warnings: readonly Warning[]): Warning[] {
  return [...new Map(warnings.map((each) => [JSON.stringify(each), each])).values()];
}
