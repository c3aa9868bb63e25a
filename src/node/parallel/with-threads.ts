import { SEGMENT_ROWS } from "../../formula/kernel/blocks.js";
import { withSharer } from "../../formula/kernel/parallel-hook.js";
import { allCores } from "../threads.js";
import { ThreadGroup } from "./thread-group.js";

/** With fewer segments for each thread, the last ones would take as long as all the rest. */
const SEGMENTS_PER_THREAD = 2;
/** From here on any fit outlasts the start of a thread. With fewer rows, they start once it has proved slow. */
const LONG_FIT_ROWS = 2_000_000;

/** Runs synchronous work, such as a fit of so many rows, with its passes shared among threads where that pays. */
export function withThreads<Value>(rows: number, threads: number | undefined, work: () => Value): Value {
  const useful = Math.floor(rows / (SEGMENTS_PER_THREAD * SEGMENT_ROWS));
  const helpers = useful > 1 ? Math.min(threads ?? allCores(), useful) - 1 : 0;
  if (helpers < 1) return work();
  const team = new ThreadGroup(helpers);
  try {
    if (rows >= LONG_FIT_ROWS) team.start();
    return withSharer(team.accumulate, work);
  } finally {
    team.stop();
  }
}
