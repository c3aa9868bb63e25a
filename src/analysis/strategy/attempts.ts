import { effectiveValue, isFree } from "../../fcn/parameters/parameter.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { mapped } from "../../mapped.js";
import type { Trial } from "../../search/multistart/local-solve.js";
import { Search } from "../../search/search.js";
import { mirrorImage } from "../../search/symmetry/mirror.js";
import type { MethodSpec } from "../spec/spec.js";
import { mayRival } from "./other-minima.js";
import { type FitterRun, isValid, runFitter } from "./run-fitter.js";
import { isBetter, isSound } from "./select-best.js";
import { startFromSubsample } from "./subsample-start.js";

/** The fraction of a time limit that a search may take, which leaves the rest to the fit. */
const SEARCH_FRACTION = 0.8;

/** In a joint fit of this many parameters one group that starts badly slows all, so a search by groups soon takes over. */
const MANY_PARAMETERS = 60;
const JOINT_ITERATION_CAP = 30;

/** The work of the search that checks a sound fit, in operations on one row: about a second. */
const CHECK_WORK = 1.5e9;

/** The fits and searches that one request leads to, which share its start and its time limit. */
export class Attempts {
  readonly hasWholeStart: boolean;
  readonly hasAnyStart: boolean;
  private readonly start: readonly number[];
  private readonly began: number;
  /** The iterations after which the fit from the start gives way to a search, if they are fewer than usual. */
  private readonly iterationCap: number | undefined;
  private search: Search | undefined;
  /** The minima that searches have found, and the fits that have been made from them. */
  private readonly candidates = new Map<Trial, FitterRun | undefined>();

  constructor(
    private readonly fcn: StatedFCN,
    private readonly spec: MethodSpec,
  ) {
    const parameters = fcn.parameters();
    this.start = mapped(parameters, effectiveValue);
    this.hasWholeStart = !this.start.some(Number.isNaN);
    this.hasAnyStart = parameters.some((parameter) => isFree(parameter) && !Number.isNaN(parameter.value));
    const isLargeJointFit =
      fcn.problem().dataSets.length > 1 && parameters.length > MANY_PARAMETERS && mayHaveLocalMinima(fcn);
    this.iterationCap =
      isLargeJointFit && this.hasWholeStart && spec.maxIterations === undefined ? JOINT_ITERATION_CAP : undefined;
    this.began = spec.timeLimit === undefined ? 0 : performance.now();
  }

  /** The fit from the user's start, once a search has filled in what that lacks. */
  fromStart(): FitterRun {
    if (this.hasWholeStart) startFromSubsample(this.fcn, this.spec);
    const run = this.hasWholeStart
      ? runFitter(this.fcn, this.specNow(), this.iterationCap)
      : this.bestFrom(this.searching().complete());
    const image = isValid(run) && mirrorImage(run.fcn, this.start, run.outcome.value);
    const signed = image ? continuing(run, this.fitFrom(image)) : run;
    return this.hasWholeStart ? this.acrossBreakpoints(signed) : signed;
  }

  /**
   * A break point makes a local minimum in each gap between rows, so the neighbouring gaps are tried too. A jump fits
   * equally well anywhere in its gap, and is put in the middle. In a function model it shows only as a flat parameter.
   */
  private acrossBreakpoints(run: FitterRun): FitterRun {
    const { outcome, point, covariance } = run;
    const isHiddenJump = this.fcn.inputs().model?.formula === undefined && covariance.status.includes("flat");
    const hasBreaks = isHiddenJump || point.objective.breakVariables("any").length > 0;
    if (!hasBreaks || !Number.isFinite(outcome.value) || wasStoppedByUser(run, this.spec)) return run;
    const other = this.fitFrom(this.searching().polish(valuesOf(run)));
    return (isValid(run) ? isBetter(other, run) : !isBetter(run, other)) ? continuing(run, other) : run;
  }

  /** The best fit that a search over all free parameters finds. */
  fromGlobalSearch(reached: FitterRun): FitterRun {
    return this.bestFrom(this.searching().globalSearch(valuesOf(reached)));
  }

  /** Searches for minima other than that of a sound fit, with a bounded amount of work. */
  check(reached: FitterRun): void {
    this.search = this.newSearch(CHECK_WORK);
    for (const trial of this.search.otherMinima(valuesOf(reached))) this.candidates.set(trial, undefined);
  }

  get hasSearched(): boolean {
    return this.candidates.size > 0;
  }

  /** Fits from the other minima found that are lower than this one, or nearly as low. */
  othersNear(best: FitterRun): FitterRun[] {
    return [...this.candidates]
      .filter(([trial]) => mayRival(trial, best))
      .map(([trial, run]) => run ?? this.fitFrom(trial.values));
  }

  /** The fit from the start, taken to its end if it was stopped at the iteration cap. */
  completed(run: FitterRun): FitterRun {
    const gaveUp = this.iterationCap !== undefined && run.outcome.termination.reason === "max-iterations";
    return gaveUp ? continuing(run, this.fitFrom(valuesOf(run))) : run;
  }

  /** False if the time limit cut a search short. */
  finish(): boolean {
    return this.search?.finish() ?? true;
  }

  private searching(): Search {
    return (this.search ??= this.newSearch());
  }

  private newSearch(maxWork?: number): Search {
    const { seed, onSearch: onProgress } = this.spec;
    return new Search(this.fcn, this.start, { seed, onProgress, maxWork, timeLimit: this.timeLeft(SEARCH_FRACTION) });
  }

  /** Fits from each trial in turn, until one gives a sound fit. Constraints may reorder them, so then all are tried. */
  private bestFrom(trials: readonly Trial[]): FitterRun {
    for (const trial of trials) this.candidates.set(trial, undefined);
    let best: FitterRun | undefined;
    for (const trial of trials) {
      const run = this.fitFrom(trial.values);
      this.candidates.set(trial, run);
      if (!best || isBetter(run, best)) best = run;
      if (wasStoppedByUser(run, this.spec) || (isSound(best) && !this.fcn.constraints())) break;
    }
    return best as FitterRun;
  }

  private fitFrom(values: Float64Array): FitterRun {
    const copy = this.fcn.clone();
    copy.parameters().forEach((parameter, index) => (parameter.value = values[index]));
    return runFitter(copy, this.specNow());
  }

  private specNow(): MethodSpec {
    return this.spec.timeLimit === undefined ? this.spec : { ...this.spec, timeLimit: this.timeLeft(1) };
  }

  /** A fraction of the seconds that are left, if there is a limit. */
  private timeLeft(fraction: number): number | undefined {
    const { timeLimit } = this.spec;
    return timeLimit && fraction * Math.max(0, timeLimit - (performance.now() - this.began) / 1000);
  }
}

/** A second run that only took up where the first ended, with the work of both. */
function continuing(first: FitterRun, second: FitterRun): FitterRun {
  const iterations = first.outcome.iterations + second.outcome.iterations;
  const evaluations = first.outcome.evaluations + second.outcome.evaluations;
  const later = second.trace?.map((state) => ({ ...state, iteration: first.outcome.iterations + state.iteration }));
  const trace = later && first.trace?.concat(later);
  return { ...second, outcome: { ...second.outcome, iterations, evaluations }, trace };
}

/** Whether a callback or a limit that the user set ended the run, so that no further run may follow. */
export function wasStoppedByUser({ outcome }: FitterRun, { maxIterations }: MethodSpec): boolean {
  const { reason } = outcome.termination;
  return (
    reason === "stopped" || reason === "time-limit" || (reason === "max-iterations" && maxIterations !== undefined)
  );
}

/** Linear least squares has one minimum. */
export function mayHaveLocalMinima(fcn: StatedFCN): boolean {
  return fcn.freeParameters().length > 0 && !fcn.objective().isLinear;
}

function valuesOf({ fcn }: FitterRun): Float64Array {
  return Float64Array.from(fcn.parameters(), effectiveValue);
}
