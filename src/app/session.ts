import { receiveTable } from "./state/actions.js";
import type { FormSpec } from "./state/form-to-spec.js";
import { currentSummary, type Outcome, type PageStore, type State } from "./state/state.js";
import type { FitWorker } from "./workers/fitter.js";
import type { ReadWorker } from "./workers/reader.js";
import { Remote } from "./workers/remote.js";

/** The addresses of the workers' scripts. */
interface Scripts {
  readonly reader: string;
  readonly fitter: string;
}

/** Milliseconds without a change before a fit starts. It is longer for a table that is costly to start on. */
function pauseFor(rows: number): number {
  return rows > 100_000 ? 300 : 120;
}

/** Keeps the table, the outcome and the drawing up with the controls, by way of two workers. */
export class Session {
  readonly #store: PageStore;
  readonly #scripts: Scripts;
  #reader: Remote<ReadWorker> | undefined;
  #fitter: Remote<FitWorker> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Whether a run of `#catchUp` is under way or about to start. */
  #isRunning = false;

  constructor(store: PageStore, scripts: Scripts) {
    this.#store = store;
    this.#scripts = scripts;
    store.watch(
      ({ source, readOptions }) => [source, readOptions],
      () => void this.#read(),
    );
    store.watch(
      ({ plan }) => [plan],
      () => this.#restart(),
    );
    store.watch(
      ({ look, intervalsFor }) => [look, intervalsFor],
      () => void (this.#isRunning || this.#catchUp()),
    );
  }

  /** The worker that fits. A new one gets the table from the reader. */
  get fitter(): Remote<FitWorker> {
    if (this.#fitter) return this.#fitter;
    const { port1, port2 } = new MessageChannel();
    this.#fitter = new Remote(this.#scripts.fitter);
    void this.#reader?.call("share", port1);
    void this.#fitter.call("receive", port2);
    return this.#fitter;
  }

  async #read(): Promise<void> {
    const { source, readOptions } = this.#store.state;
    if (!source) return;
    this.#dropFitter();
    this.#reader?.terminate();
    this.#reader = new Remote(this.#scripts.reader);
    const table = await this.#reader.call("read", source.content, { ...readOptions, source: source.name });
    this.#store.update(receiveTable(this.#store.state, table));
  }

  #dropFitter(): void {
    this.#fitter?.terminate();
    this.#fitter = undefined;
  }

  /** Ending a busy worker also ends the run that waits for it. An idle one is kept, with its compiled code. */
  #restart(): void {
    const { table, outcome } = this.#store.state;
    if (this.#fitter?.isBusy) this.#dropFitter();
    clearTimeout(this.#timer);
    this.#isRunning = true;
    this.#timer = setTimeout(() => void this.#catchUp(), outcome ? pauseFor(table?.value?.rows ?? 0) : 0);
  }

  async #catchUp(): Promise<void> {
    this.#isRunning = true;
    for (let step = this.#nextStep(); step; step = this.#nextStep()) this.#store.update(await step);
    this.#isRunning = false;
  }

  #nextStep(): Promise<Partial<State>> | undefined {
    const { state } = this.#store;
    const { plan, outcome, look, drawing, intervalsFor } = state;
    if (!plan) return undefined;
    // The data of a new table are shown at once, however long their fit takes.
    if (!drawing) return this.#draw(plan);
    if (outcome?.plan !== plan) return this.#fit(plan);
    if (drawing.outcome !== outcome || drawing.look !== look) return this.#draw(plan, outcome);
    return intervalsFor === plan && currentSummary(state) && !outcome.hasIntervals ? this.#profile(outcome) : undefined;
  }

  async #fit(plan: FormSpec): Promise<Partial<State>> {
    const answer = plan.spec && (await this.fitter.call("fit", plan.spec));
    return { outcome: { plan, summary: answer?.value, problem: answer?.problem } };
  }

  async #profile(outcome: Outcome): Promise<Partial<State>> {
    const { value: summary = outcome.summary, problem } = await this.fitter.call("profile");
    return { outcome: { ...outcome, summary, problem, hasIntervals: true } };
  }

  async #draw({ selection }: FormSpec, outcome?: Outcome): Promise<Partial<State>> {
    const { look } = this.#store.state;
    const svg = await (outcome?.summary
      ? this.fitter.call("drawFit", look)
      : this.fitter.call("drawData", selection, look));
    return { drawing: { outcome, look, svg } };
  }
}
