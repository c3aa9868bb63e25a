import { type PreparedFit, prepare } from "../../analysis/fit.js";
import { checkSpec, type FitSpec } from "../../analysis/spec/spec.js";
import { Dispatch } from "./dispatch.js";
import { asError, type DataSets, type Entries, type Entry, entriesOf, type FitOutcome } from "./entries.js";
import { type BatchOptions, checkBatchOptions, leavesThread, startExecutor } from "./options.js";
import { resultOn } from "./plain-result.js";
import { Turns } from "./turns.js";

/**
 * Fits one spec to many tables, on all cores or on a queue. The outcomes are in the order of the data sets, and each
 * result has the bits that `fit` gives. A bad table fails alone; a bad spec rejects the whole.
 *
 * @example
 * const outcomes = await fitMany(wells, { model: "hill", x: "dose" });
 * for (const { key, result, error } of outcomes) console.log(key, result?.values ?? error);
 */
export async function fitMany(dataSets: DataSets, spec: FitSpec, options: BatchOptions = {}): Promise<FitOutcome[]> {
  const all: FitOutcome[] = [];
  for await (const outcomes of inChunks(dataSets, spec, options)) all.push(...outcomes);
  return all;
}

/**
 * Like `fitMany`, but gives each outcome as soon as those before it are there, and takes tables from the source only
 * a little ahead of its consumer. So memory is bounded, however many there are. Leaving the loop stops the work.
 */
export async function* fitEach(
  dataSets: DataSets,
  spec: FitSpec,
  options: BatchOptions = {},
): AsyncGenerator<FitOutcome, void> {
  for await (const outcomes of inChunks(dataSets, spec, options)) {
    for (const outcome of outcomes) {
      options.signal?.throwIfAborted();
      yield outcome;
    }
  }
}

/** Runs a batch of a checked spec on threads or a queue, and gives the outcomes a chunk at a time. */
export async function* fitElsewhere<Name>(
  source: Entries<Name>,
  spec: FitSpec,
  options: BatchOptions,
): AsyncGenerator<FitOutcome<Name>[]> {
  const executor = await startExecutor(options, source.total);
  try {
    yield* new Dispatch<Name>(executor, spec).run(source, options.signal);
  } finally {
    await executor.close();
  }
}

async function* inChunks(dataSets: DataSets, given: FitSpec, options: BatchOptions): AsyncGenerator<FitOutcome[]> {
  checkBatchOptions(options);
  const spec = checkSpec(given);
  const prepared = prepare(spec);
  const source = entriesOf(dataSets);
  options.signal?.throwIfAborted();
  let done = 0;
  const chunks = leavesThread(spec, options)
    ? fitElsewhere(source, spec, options)
    : fitHere(source, prepared, options.signal);
  for await (const outcomes of chunks) {
    options.onProgress?.((done += outcomes.length), source.total);
    yield outcomes;
  }
}

async function* fitHere(
  { entries }: Entries,
  prepared: PreparedFit,
  signal?: AbortSignal,
): AsyncGenerator<FitOutcome[]> {
  const turns = new Turns();
  for await (const entry of entries) {
    signal?.throwIfAborted();
    yield [outcomeOf(entry, prepared)];
    if (turns.isOver()) await turns.next();
  }
}

function outcomeOf({ key, data }: Entry, prepared: PreparedFit): FitOutcome {
  if (data instanceof Error) return { key, error: data };
  try {
    return { key, result: resultOn(prepared.fit(data).record, data) };
  } catch (error) {
    return { key, error: asError(error) };
  }
}
