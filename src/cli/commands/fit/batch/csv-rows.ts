import type { FitResult } from "../../../../analysis/result/fit-result.js";
import { listNames } from "../../../../did-you-mean.js";
import { HippofitError } from "../../../../error.js";
import type { Measurement } from "../../../../inference/estimate.js";
import { csvCell, printable } from "../../../../report/escape.js";
import { withFlags } from "../../../flags/remedies.js";
import type { BatchPlan, RowKey } from "./plan.js";
import type { RowOutcome, RowFormat, WrittenRow } from "./row-format.js";

const STATISTICS = ["reducedChiSquared", "pValue", "rSquared", "aic", "bic"] as const;
const LAST_COLUMNS = ["minimum", "dof", "rowsUsed", ...STATISTICS, "valid", "warnings", "error", "fingerprint"];
const CELL = /((?:"[^"]*")+|[^,]*),/gy;

/** A row is one line, so that a torn one can be told. */
const textCell = (text: string): string => csvCell(printable(text));

/** CSV: the key, a value and an error for each parameter and derived quantity, and then the same columns for all. */
export class CsvRows implements RowFormat {
  readonly opening: string;
  /** Where each quantity's pair of cells stands, by its heading. The first result settles them. */
  private places: Map<string, number> | undefined;
  private readonly headings = new Map<string, string>();
  /** The failures before the first result, which wait for the header. */
  private readonly held: RowOutcome[] = [];
  private hasHeader = false;
  /** The number of cells in the header that was read. */
  private width = 0;

  constructor(private readonly plan: BatchPlan) {
    this.opening = `${plan.keyNames.map((name) => textCell(LAST_COLUMNS.includes(name) ? `${name} (key)` : name)).join()},`;
  }

  idOf(key: RowKey): string {
    return key.map(textCell).join();
  }

  admit(outcome: RowOutcome): RowOutcome {
    const { key, result, further } = outcome;
    if (!result) return outcome;
    const names = [result.values, result.record.derived, further ?? {}].flatMap((each) => Object.keys(each));
    this.places ??= new Map(names.map((name, k) => [this.heading(name), k]));
    const extra = names.filter((name) => !this.places?.has(this.heading(name)));
    if (extra.length === 0) return outcome;
    const remedy = "Check that its table has the same columns and groups as the others, or write JSON Lines.";
    return {
      key,
      error: new HippofitError(
        "other-parameters",
        `This fit has ${listNames(extra)}, which the first fit, and so the CSV header, has not. ${remedy}`,
      ),
    };
  }

  write(outcomes: readonly RowOutcome[]): string {
    for (const outcome of outcomes) this.held.push(outcome);
    return this.places ? this.end() : "";
  }

  end(): string {
    const header = this.hasHeader ? "" : this.header();
    this.hasHeader = true;
    return (
      header +
      this.held
        .splice(0)
        .map((outcome) => `${this.line(outcome)}\n`)
        .join("")
    );
  }

  read(line: string): WrittenRow | "header" {
    const cells = Array.from(`${line},`.matchAll(CELL), (match) => match[1]);
    const keyCount = this.plan.keyNames.length;
    if (!this.places) {
      if (!line.endsWith(LAST_COLUMNS.join())) throw new SyntaxError("It is not the header.");
      const headings = cells.slice(keyCount, -LAST_COLUMNS.length).filter((_, k) => k % 2 === 0);
      this.places = new Map(headings.map((heading, k) => [heading, k]));
      [this.hasHeader, this.width] = [true, cells.length];
      return "header";
    }
    if (cells.length !== this.width) throw new SyntaxError("It has the wrong number of cells.");
    const [valid, , error, fingerprint] = cells.slice(-4);
    return {
      id: cells.slice(0, keyCount).join(),
      status: error ? "failed" : valid === "true" ? "valid" : "invalid",
      fingerprint,
    };
  }

  /** A parameter may have the name of another column. */
  private heading(name: string): string {
    let heading = this.headings.get(name);
    if (heading === undefined) {
      const isTaken = LAST_COLUMNS.includes(name) || this.plan.keyNames.includes(name) || name.endsWith("_error");
      this.headings.set(name, (heading = textCell(isTaken ? `${name} (value)` : name)));
    }
    return heading;
  }

  private header(): string {
    const pairs = [...this.headings]
      .filter(([, heading]) => this.places?.has(heading))
      .flatMap(([name, heading]) => [heading, textCell(`${name}_error`)]);
    return `${this.opening}${[...pairs, ...LAST_COLUMNS].join()}\n`;
  }

  private line({ key, result, error, further }: RowOutcome): string {
    const pairs = new Array<string>(this.places?.size ?? 0).fill(",");
    for (const [name, measured] of result ? measurements(result, further) : []) {
      pairs[this.places?.get(this.heading(name)) as number] = `${csvCell(measured.value)},${csvCell(measured.error)}`;
    }
    const figures = [
      result?.minimum,
      result?.dof,
      result?.rowsUsed,
      ...STATISTICS.map((name) => result?.statistics[name]),
      result?.valid ?? false,
    ];
    const warnings = result?.warnings.map((warning) => `${warning.code}: ${withFlags(warning)}`).join(" | ") ?? "";
    return [
      this.idOf(key),
      ...pairs,
      ...figures.map(csvCell),
      textCell(warnings),
      textCell(error ? withFlags(error) : ""),
      this.plan.fingerprint,
    ].join();
  }
}

function measurements(
  { values, errors, derived }: FitResult,
  further: RowOutcome["further"] = {},
): [string, Measurement][] {
  return [
    ...Object.entries(values).map(([name, value]): [string, Measurement] => [name, { value, error: errors[name] }]),
    ...Object.entries(derived),
    ...Object.entries(further),
  ];
}
