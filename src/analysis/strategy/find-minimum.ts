import { assess, type Assessment } from "../../assessment/assess.js";
import { effectiveValue, isFree } from "../../fcn/parameters/parameter.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { searchCutShort } from "../../findings/catalogue/convergence.js";
import type { Warning } from "../../findings/warning.js";
import { mapped } from "../../mapped.js";
import { Search } from "../../search/search.js";
import { mirrorImage } from "../../search/symmetry/mirror.js";
import type { FitRequest, MethodSpec } from "../spec/spec.js";
import { needsSearch } from "./needs-search.js";
import { type FitterRun, isValid, runFitter } from "./run-fitter.js";
import { abandonedFor, hasDiverged, isBetter, isSound } from "./select-best.js";
import { startFromSubsample } from "./subsample-start.js";

export interface Minimum extends FitterRun {
  readonly assessment: Assessment;
  readonly warnings: readonly Warning[];
  /** The last run began where a search led, not at a start that was given. */
  readonly searched: boolean;
}

/** The fraction of a time limit that a search may take, which leaves the rest to the fit. */
const SEARCH_FRACTION = 0.8;

/** In a joint fit of this many parameters one group that starts badly slows all, so a search by groups soon takes over. */
const MANY_PARAMETERS = 60;
const JOINT_ITERATION_CAP = 30;

/** Finds the FCN's minimum from the starts that it holds, and searches where those are missing or lead to a doubtful fit. */
export function findMinimum(fcn: StatedFCN, request: FitRequest): Minimum {
  const spec = request.options;
  const attempts = new Attempts(fcn, spec);
  if (spec.search === "never" || (!attempts.hasWholeStart && !mayHaveLocalMinima(fcn))) {
    fcn.setFreeParameters(fcn.start(fcn.objective()));
    return assessed(request, runFitter(fcn, spec), false);
  }

  const searched = !attempts.hasWholeStart;
  let found = assessed(request, attempts.fromStart(), searched);
  const maySearch = attempts.hasAnyStart && !wasStoppedByUser(found, spec);
  if (maySearch && (spec.search === "always" || needsSearch(found, found.assessment)) && mayHaveLocalMinima(fcn)) {
    const other = attempts.fromGlobalSearch(found);
    // A proper minimum is not given up for a run that has no parameters to report.
    if (isBetter(other, found) && !(isValid(found) && hasDiverged(other)))
      found = assessed(request, other, true, [abandonedFor(found, other)]);
    else found = assessed(request, attempts.completed(found), searched);
  }
  return attempts.finish() ? found : { ...found, warnings: [...found.warnings, searchCutShort()] };
}

/** The fits and searches that one request leads to, which share its start and its time limit. */
class Attempts {
  readonly hasWholeStart: boolean;
  readonly hasAnyStart: boolean;
  private readonly start: readonly number[];
  private readonly began: number;
  /** The iterations after which the fit from the start gives way to a search, if they are fewer than usual. */
  private readonly iterationCap: number | undefined;
  private search: Search | undefined;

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
    const { seed, onSearch: onProgress } = this.spec;
    return (this.search ??= new Search(this.fcn, this.start, {
      seed,
      onProgress,
      timeLimit: this.timeLeft(SEARCH_FRACTION),
    }));
  }

  /** Fits from each start in turn, until one gives a valid fit. Constraints may reorder them, so then all are tried. */
  private bestFrom([first, ...others]: readonly Float64Array[]): FitterRun {
    let best = this.fitFrom(first);
    let latest = best;
    for (const values of others) {
      if (wasStoppedByUser(latest, this.spec) || (isSound(best) && !this.fcn.constraints())) break;
      latest = this.fitFrom(values);
      if (isBetter(latest, best)) best = latest;
    }
    return best;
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

function assessed(request: FitRequest, run: FitterRun, searched: boolean, warnings: readonly Warning[] = []): Minimum {
  // Named one by one, since a spread costs a small fit 4% of its time.
  const { fcn, method, outcome, point, covariance, trace } = run;
  const assessment = assess(fcn, point, outcome.converged, request.options.errorScale);
  return { fcn, method, outcome, point, covariance, trace, assessment, warnings, searched };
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
function wasStoppedByUser({ outcome }: FitterRun, { maxIterations }: MethodSpec): boolean {
  const { reason } = outcome.termination;
  return (
    reason === "stopped" || reason === "time-limit" || (reason === "max-iterations" && maxIterations !== undefined)
  );
}

/** Linear least squares has one minimum. */
function mayHaveLocalMinima(fcn: StatedFCN): boolean {
  return fcn.freeParameters().length > 0 && !fcn.objective().isLinear;
}

function valuesOf({ fcn }: FitterRun): Float64Array {
  return Float64Array.from(fcn.parameters(), effectiveValue);
}
