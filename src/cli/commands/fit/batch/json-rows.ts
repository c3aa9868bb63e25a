import { toSaved } from "../../../../analysis/result/saved/numbers.js";
import { HippofitError } from "../../../../error.js";
import { printableJSON } from "../../../../report/escape.js";
import type { BatchPlan, RowKey } from "./plan.js";
import type { RowFormat, RowOutcome, WrittenRow } from "./row-format.js";

/** JSON Lines, with the members and the spelling of NaN that a saved result has. */
export class JsonRows implements RowFormat {
  readonly opening = '{"key":';

  constructor(private readonly plan: BatchPlan) {}

  idOf(key: RowKey): string {
    return JSON.stringify(this.named(key));
  }

  admit(outcome: RowOutcome): RowOutcome {
    return outcome;
  }

  write(outcomes: readonly RowOutcome[]): string {
    const { fingerprint } = this.plan;
    return outcomes
      .map((outcome) => `${printableJSON({ key: this.named(outcome.key), ...members(outcome), fingerprint }, 0)}\n`)
      .join("");
  }

  end(): string {
    return "";
  }

  read(line: string): WrittenRow {
    const { key, valid, error, fingerprint } = JSON.parse(line) as Record<string, unknown>;
    if (typeof fingerprint !== "string") throw new SyntaxError("It has no fingerprint.");
    return { id: JSON.stringify(key), status: error ? "failed" : valid ? "valid" : "invalid", fingerprint };
  }

  private named(key: RowKey): Record<string, string> {
    return Object.fromEntries(this.plan.keyNames.map((name, k) => [name, key[k]]));
  }
}

function members({ result, error, further }: RowOutcome): object {
  if (!result)
    return {
      valid: false,
      error: { code: error instanceof HippofitError ? error.code : "fault", message: error.message },
    };
  const { values, errors, minimum, dof, rowsUsed, statistics, converged, valid, warnings } = result;
  const derived = { ...result.derived, ...further };
  return toSaved({ values, errors, derived, minimum, dof, rowsUsed, statistics, converged, valid, warnings });
}
