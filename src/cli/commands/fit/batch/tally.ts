import { listNames } from "../../../../did-you-mean.js";
import { IMPLICIT_Y } from "../../../../fcn/data-set/bind.js";
import { countOf } from "../../../../format-number.js";
import type { DataSetRecord } from "../../../../inference/prediction/fitted-model.js";
import { responseNames } from "../../../../inference/prediction/points.js";
import { printable, printableLines } from "../../../../report/escape.js";
import { withFlags } from "../../../flags/remedies.js";
import { type RowOutcome, type Status, statusOf } from "./row-format.js";

/** Counts the rows of a batch, for the closing summary and the exit status. */
export class Tally {
  private readonly started = performance.now();
  private readonly counts: Record<Status, number> = { valid: 0, invalid: 0, failed: 0 };
  private resumed = 0;
  private warned = 0;
  private firstResult: RowOutcome | undefined;
  private firstFailure: RowOutcome | undefined;

  get rows(): number {
    return this.counts.valid + this.counts.invalid + this.counts.failed;
  }

  /** 0 if every fit is valid, 2 if every one failed, which points to the command, and else 1. */
  get exitStatus(): number {
    return this.counts.valid === this.rows ? 0 : this.counts.failed === this.rows ? 2 : 1;
  }

  addEarlier(status: Status): void {
    this.counts[status]++;
    this.resumed++;
  }

  add(outcome: RowOutcome): void {
    this.counts[statusOf(outcome)]++;
    if (outcome.result?.valid && outcome.result.warnings.length > 0) this.warned++;
    if (outcome.result) this.firstResult ??= outcome;
    else this.firstFailure ??= outcome;
  }

  summary(): string[] {
    const { valid, invalid, failed } = this.counts;
    const shown = (count: number): string => count.toLocaleString("en");
    const seconds = ((performance.now() - this.started) / 1000).toFixed(1);
    const parts = [
      `${shown(valid)} valid${this.warned > 0 ? ` (${shown(this.warned)} with warnings)` : ""}`,
      ...(invalid > 0 ? [`${shown(invalid)} not valid`] : []),
      ...(failed > 0 ? [`${shown(failed)} failed`] : []),
    ];
    const lines = [
      `${countOf(this.rows, "fit")}${this.resumed > 0 ? `, ${shown(this.resumed)} of them from before,` : ""} in ${seconds} s: ${parts.join(", ")}.`,
    ];
    const dataSets = this.firstResult?.result?.record.dataSets;
    if (dataSets) lines.push(printable(`The first fit is of ${subjectOf(dataSets)}.`));
    if (this.firstFailure?.error) {
      const { key, error } = this.firstFailure;
      lines.push(
        `The first to fail was ${printable(key.join(" ").trim()) || "the group without a name"}: ${printableLines(withFlags(error))}`,
      );
    }
    return lines;
  }
}

/** Which columns a fit took for what. */
function subjectOf(dataSets: readonly DataSetRecord[]): string {
  const [{ y, curve }] = dataSets;
  const variables = listNames(curve.variables.map(({ column }) => column)) || "no column";
  if (y === undefined) return `events in ${variables}`;
  return y === IMPLICIT_Y ? `a relation of ${variables}` : `${listNames(responseNames(dataSets))} against ${variables}`;
}
