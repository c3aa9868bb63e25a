import type { Measurement } from "../../../../inference/estimate.js";
import type { FitOutcome } from "../../../../node/batch/entries.js";
import type { RowKey } from "./plan.js";

/** `further` are the quantities of `--derive`. */
export type RowOutcome = FitOutcome<RowKey> & { readonly further?: Readonly<Record<string, Measurement>> };

export type Status = "valid" | "invalid" | "failed";

/** What resuming needs to know of a row that is already written. */
export interface WrittenRow {
  readonly id: string;
  readonly status: Status;
  readonly fingerprint: string;
}

/** How fits are written, one line each, and recognised again. */
export interface RowFormat {
  /** How its first line begins. */
  readonly opening: string;
  /** Tells a key from all others, as `read` does. */
  idOf(key: RowKey): string;
  /** The outcome as it can be written: an error, if the format has no room for its result. */
  admit(outcome: RowOutcome): RowOutcome;
  /** Whole lines. Some may be held back until a later call, and at most until `end`. */
  write(outcomes: readonly RowOutcome[]): string;
  end(): string;
  /** Takes the lines of an earlier run in order, so as to continue in their layout. It throws on a foreign line. */
  read(line: string): WrittenRow | "header";
}

export function statusOf({ result }: RowOutcome): Status {
  return result ? (result.valid ? "valid" : "invalid") : "failed";
}
