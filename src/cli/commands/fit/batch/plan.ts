import { createHash } from "node:crypto";
import { normalize } from "node:path";
import { Command } from "commander";
import type { FitSpec } from "../../../../analysis/spec/spec.js";
import { isRecord } from "../../../../check.js";
import type { DataSource } from "../../../../data/data-source.js";
import { HippofitError } from "../../../../error.js";
import type { Entry } from "../../../../node/batch/entries.js";
import { portableSpec } from "../../../../node/batch/job.js";
import { items, unquoted } from "../../../flags/flag-values.js";
import { addReadOptions, readInput } from "../../../flags/read-options.js";
import { type NamedFormula, toFormulas } from "../after-fit/derive.js";
import type { BatchFlags } from "./flags.js";
import { requireColumns } from "./require-columns.js";
import { type Piece, type Splitting, split } from "./split.js";

/** The cells that name a fit: its file, the values of `--by`, and its y. */
export type RowKey = readonly string[];

/** The fits that a command asks for. */
export interface BatchPlan {
  /** What the cells of a key are called. */
  readonly keyNames: readonly string[];
  readonly derive: readonly NamedFormula[];
  /** Differs between commands whose rows must not be mixed. */
  readonly fingerprint: string;
  readonly total: number | undefined;
  /** The columns that `--each-y "*"` has passed over, in the files read so far. */
  readonly skipped: ReadonlySet<string>;
  /** The fits that are not done yet. Files are read one at a time, as their turn comes. */
  entries(isDone: (key: RowKey) => boolean): AsyncIterable<Entry<RowKey>> | Iterable<Entry<RowKey>>;
}

export async function planOf(files: readonly string[], spec: FitSpec, flags: BatchFlags): Promise<BatchPlan> {
  const splitting = { by: items(flags.by ?? []).map(unquoted), eachY: items(flags.eachY ?? []).map(unquoted) };
  checkSplitting(files, spec, splitting, flags);
  const partNames = [...splitting.by, ...(splitting.eachY.length > 0 ? ["y"] : [])];
  const reading = addReadOptions(new Command()).options.map((option) => [
    option.attributeName(),
    flags[option.attributeName()],
  ]);
  const derive = toFormulas(flags.derive ?? []);
  const settings = [portableSpec(spec), partNames, Object.fromEntries(reading), derive];
  const skipped = new Set<string>();
  const piecesOf = (data: DataSource): readonly Piece[] => {
    const found = split(data, spec, splitting);
    for (const name of found.skipped) skipped.add(name);
    return found.pieces;
  };
  if (files.length === 1 && partNames.length > 0) {
    const data = await readInput(files[0], flags);
    const pieces = piecesOf(data);
    // The keys do not name the file, so the fingerprint must tell it from another with the same groups.
    return {
      keyNames: partNames,
      derive,
      fingerprint: fingerprintOf(settings, data),
      total: pieces.length,
      skipped,
      entries: (isDone) => entriesOf(pieces, [], isDone),
    };
  }
  async function* entries(isDone: (key: RowKey) => boolean): AsyncGenerator<Entry<RowKey>> {
    for (const file of files) {
      const name = normalize(file);
      const wholeFile = [name, ...partNames.map(() => "")];
      if (partNames.length === 0 && isDone(wholeFile)) continue;
      try {
        const data = await readInput(file, flags);
        if (files.length === 1) requireColumns(data, spec);
        if (partNames.length === 0) yield { key: wholeFile, data };
        else yield* entriesOf(piecesOf(data), [name], isDone);
      } catch (error) {
        // With nothing else to fit, a row of error would only replace what --out holds.
        if (!(error instanceof HippofitError) || files.length === 1) throw error;
        if (partNames.length === 0 || !isDone(wholeFile)) yield { key: wholeFile, data: error };
      }
    }
  }
  return {
    keyNames: ["file", ...partNames],
    derive,
    fingerprint: fingerprintOf(settings),
    total: partNames.length === 0 ? files.length : undefined,
    skipped,
    entries,
  };
}

function* entriesOf(
  pieces: readonly Piece[],
  prefix: RowKey,
  isDone: (key: RowKey) => boolean,
): Generator<Entry<RowKey>> {
  for (const piece of pieces) {
    const key = [...prefix, ...piece.key];
    if (!isDone(key)) yield { key, data: piece.table(), own: piece.own };
  }
}

function checkSplitting(files: readonly string[], spec: FitSpec, { by, eachY }: Splitting, flags: BatchFlags): void {
  const refuse = (message: string): never => {
    throw new HippofitError("conflicting-options", message);
  };
  if (flags.by && by.length === 0) refuse("--by names no column. Write it as in --by well.");
  if (flags.eachY && eachY.length === 0)
    refuse('--each-y names no column. Write it as in --each-y A1,A2 or --each-y "A*".');
  if (eachY.length > 0 && spec.y !== undefined) refuse("--each-y takes the place of y. Leave out one of the two.");
  if (by.length > 0 && spec.yCovariance)
    refuse("A covariance of y is for the whole table, and --by splits it. Leave out one of the two.");
  if (files.indexOf("-") !== files.lastIndexOf("-")) refuse('Standard input can be read only once. Give "-" once.');
}

/** The order of flags is of no account. The letter in front keeps a spreadsheet from taking it for a number. */
function fingerprintOf(settings: unknown, data?: DataSource): string {
  const sorted = (_key: string, value: unknown): unknown =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  const hash = createHash("sha256").update(JSON.stringify([settings, data?.names], sorted));
  for (const { values, texts = [] } of data?.toPlain().columns ?? []) hash.update(values).update(texts.join("\n"));
  return `s${hash.digest("hex").slice(0, 11)}`;
}
