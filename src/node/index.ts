import "../analysis/present/display.js";

export type { DataSets, FitOutcome } from "./batch/entries.js";
export { fitEach, fitMany } from "./batch/fit-many.js";
export type { BatchOptions, ThreadOptions } from "./batch/options.js";
export { bootstrapParallel, profileParallel } from "./batch/refits.js";
export { fitParallel } from "./parallel/fit-parallel.js";
export { type ReadTableOptions, readTable } from "./read/read-table.js";
export { type PNGOptions, toPNG, writePlot } from "./write/png.js";
