// What travels to a thread or a worker and back, and what is done with it there.

import { type PreparedFit, prepare } from "../../analysis/fit.js";
import { loadSpec, type SavedSpec, saveSpec } from "../../analysis/result/saved/saved-spec.js";
import { modelOf } from "../../analysis/spec/create-fcn.js";
import type { FitSpec } from "../../analysis/spec/spec.js";
import { DataSource } from "../../data/data-source.js";
import type { PlainTable } from "../../data/plain-table.js";
import { asError, type OwnColumns } from "./entries.js";
import { type Packed, Packer } from "./packing.js";
import { type Answer, plainError, plainRecord } from "./plain-result.js";

/** One fit of a job. */
export interface Case {
  readonly table: PlainTable;
  readonly own: OwnColumns | undefined;
}

/** A spec, and the packed cases to fit with it. */
export interface Job {
  readonly spec: SavedSpec;
  readonly cases: Packed;
}

/** A packed `Answer` for each case, and the time that they took. */
export interface Reply {
  readonly answers: Packed;
  readonly milliseconds: number;
}

/** Threads, or the workers of a queue. */
export interface Executor {
  /** How many jobs it can work on at once. */
  readonly lanes: number;
  /** How long a job should take, for its overhead to be small. */
  readonly jobMilliseconds: number;
  /** Says why it cannot carry a table, if it cannot. */
  refusal?(data: DataSource): Error | undefined;
  run(job: Job): Promise<Reply>;
  /** Drops the jobs that are not finished. */
  close(): Promise<void>;
}

export function portableSpec(spec: FitSpec): SavedSpec {
  return saveSpec(spec, modelOf(spec));
}

let latest: { readonly text: string; readonly spec: FitSpec; readonly prepared: PreparedFit } | undefined;

export function runJob(saved: SavedSpec, cases: readonly Case[]): Reply {
  const started = performance.now();
  const text = JSON.stringify(saved);
  if (latest?.text !== text) {
    const spec = loadSpec(saved);
    latest = { text, spec, prepared: prepare(spec) };
  }
  const { spec, prepared } = latest;
  const answer = ({ table, own }: Case): Answer => {
    try {
      return plainRecord((own ? prepare({ ...spec, ...own }) : prepared).fit(DataSource.fromPlain(table)).record);
    } catch (error) {
      return plainError(asError(error));
    }
  };
  const answers = new Packer(128 * cases.length);
  for (const each of cases) answers.add(answer(each));
  return { answers: answers.finish(), milliseconds: performance.now() - started };
}
