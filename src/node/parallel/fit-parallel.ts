import { prepare } from "../../analysis/fit.js";
import type { FitResult } from "../../analysis/result/fit-result.js";
import type { FitSpec } from "../../analysis/spec/spec.js";
import { fields } from "../../check.js";
import { type DataInput, DataSource } from "../../data/data-source.js";
import { threadCount } from "../threads.js";

const parallelOptions = fields({ threads: threadCount });

/**
 * Fits one large table on all cores, or on so many `threads`. The result has the bits that `fit` gives. The calling
 * thread is one of them and is busy until the fit ends, so the spec's callbacks and `timeLimit` work as in `fit`.
 */
export async function fitParallel(
  data: DataInput,
  spec: FitSpec,
  options: { readonly threads?: number } = {},
): Promise<FitResult> {
  parallelOptions(options, "options");
  const [prepared, table] = [prepare(spec), DataSource.from(data)];
  const { withThreads } = await import("./with-threads.js");
  return withThreads(table.rows, options.threads, () => prepared.fit(table));
}
