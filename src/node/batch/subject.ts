import { FitResult } from "../../analysis/result/fit-result.js";
import type { FitJSON } from "../../analysis/result/saved/saved-fit.js";
import { DataSource } from "../../data/data-source.js";
import type { PlainTable } from "../../data/plain-table.js";
import type { Optimum } from "../../inference/solution.js";

/** A result with its data, in a form that a thread can be sent. */
export interface Subject {
  readonly saved: FitJSON;
  readonly tables: readonly PlainTable[];
}

export function subjectOf(result: FitResult): Subject {
  const { dataSets } = result.fcn().problem();
  // The groups of one table are dataSets of the same origin.
  const tables = new Map(dataSets.map(({ origin, data }) => [origin, data.toPlain()]));
  return { saved: result.toJSON(), tables: [...tables.values()] };
}

export function optimumOf({ saved, tables }: Subject): Optimum {
  return FitResult.fromJSON(saved, ...tables.map((table) => DataSource.fromPlain(table))).optimum();
}
