// The noise is tested when the warnings are first read. Columns are shared with their owner, who may have overwritten
// them by then, so the rows are copied when the fit ends.
import { rowStatistics, withRows } from "../../fcn/data-set/data-set.js";
import type { FittedDataSet } from "../../fcn/fitted-data-set.js";
import { mapped } from "../../mapped.js";
import { scramble } from "../../math/order.js";
import { scratchCopy } from "../../math/scratch.js";
import { dot } from "../../math/vector.js";
import { hasNormalPulls } from "../independent-residuals.js";

/** The rows of one data set that are tested. */
export interface TestedRows extends FittedDataSet {
  /** How many of the data set's rows each stands for. */
  readonly weight: number;
}

/** A data set of more than twice this many rows is judged by this many, which show any fault that is material. */
const SAMPLE_ROWS = 8192;
/** They are taken in runs of so many neighbours, which keep the serial correlation. */
const RUN_LENGTH = 128;
/** A sample whose sum of squares is short by this factor has missed something, such as a few wild rows. */
const UNREPRESENTATIVE = 1.2;

/** Copies the rows now, and returns a function that gives them. `minimum` is the cost of the whole fit. */
export function snapshot(all: readonly FittedDataSet[], minimum: number): () => TestedRows[] {
  const samples = all.some(isLong) ? representativeSamples(all, minimum) : all;
  // The copies keep their slabs alive only until the tests have run.
  const copies = mapped(samples, ({ dataSet }) => mapped(dataSet.rows.columns, scratchCopy));
  return () =>
    mapped(samples, ({ dataSet, values, free, slots }, k) => {
      const columns = copies[k];
      const weight = all[k].dataSet.rows.length / dataSet.rows.length;
      return { dataSet: { ...dataSet, rows: { ...dataSet.rows, columns } }, values, free, slots, weight };
    });
}

function isLong({ dataSet }: FittedDataSet): boolean {
  return dataSet.rows.length > 2 * SAMPLE_ROWS && !dataSet.whitening;
}

function representativeSamples(all: readonly FittedDataSet[], minimum: number): readonly FittedDataSet[] {
  const samples = all.map((fitted) => (isLong(fitted) ? sampleOf(fitted) : fitted));
  const isSumOfSquares = all.every(
    ({ dataSet }) => hasNormalPulls(dataSet) && dataSet.cost.term === undefined && !dataSet.whitening,
  );
  if (!isSumOfSquares) return samples;
  const estimated = samples.reduce((sum, { dataSet, values }, k) => {
    const { pull } = rowStatistics(dataSet, values);
    return sum + (dot(pull, pull) * all[k].dataSet.rows.length) / pull.length;
  }, 0);
  return minimum > UNREPRESENTATIVE * estimated || estimated > UNREPRESENTATIVE * minimum ? all : samples;
}

/** One run at a patternless place in each interval of the table. */
function sampleOf(fitted: FittedDataSet): FittedDataSet {
  const runs = SAMPLE_ROWS / RUN_LENGTH;
  const interval = Math.floor(fitted.dataSet.rows.length / runs);
  const chosen = new Int32Array(SAMPLE_ROWS);
  for (let run = 0; run < runs; run++) {
    const first = run * interval + (scramble(run) % (interval - RUN_LENGTH + 1));
    for (let k = 0; k < RUN_LENGTH; k++) chosen[run * RUN_LENGTH + k] = first + k;
  }
  return { ...fitted, dataSet: withRows(fitted.dataSet, chosen) };
}
