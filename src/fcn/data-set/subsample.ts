import { scramble } from "../../math/order.js";
import { type DataSet, withRows } from "./data-set.js";

const RUN_LENGTH = 4;

/**
 * About so many of a data set's rows, in short runs of neighbours. There is one run at a patternless place in each
 * interval of the table, so quick waves survive as well as slow ones. The rows must not be correlated.
 */
export function subsample(dataSet: DataSet, wanted: number): DataSet {
  const { length } = dataSet.rows;
  const runs = Math.floor(wanted / RUN_LENGTH);
  const chosen = new Int32Array(runs * RUN_LENGTH);
  for (let run = 0; run < runs; run++) {
    const from = Math.floor((run * length) / runs);
    const to = Math.floor(((run + 1) * length) / runs);
    const first = from + (scramble(run) % (to - from - RUN_LENGTH + 1));
    for (let k = 0; k < RUN_LENGTH; k++) chosen[run * RUN_LENGTH + k] = first + k;
  }
  return withRows(dataSet, chosen);
}
