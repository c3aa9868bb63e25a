import { effectiveValue, isFree } from "../../fcn/parameters/parameter.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { Warning } from "../../findings/warning.js";
import { mapped } from "../../mapped.js";
import { Search } from "../../search/search.js";
import { mirrorImage } from "../../search/symmetry/mirror.js";
import { type Judgement, judge } from "../diagnostics/goodness.js";
import type { FitRequest, MethodSpec } from "../spec/spec.js";
import { looksWrong } from "./needs-search.js";
import { type FitterRun, isValid, runFitter } from "./run-fitter.js";
import { isBetter, isRecentred, startAbandoned } from "./select-best.js";
import { takeHeadStart } from "./subsample-start.js";

export interface Minimum extends FitterRun {
  readonly judgement: Judgement;
  readonly warnings: readonly Warning[];
  /** The last descent began where a search led, not at a start that was given. */
  readonly searched: boolean;
}

/** The share of a time limit that a search may take, which leaves the rest to the fit. */
const SEARCH_SHARE = 0.8;

/** One group that is far astray holds up a joint fit of so many parameters, and a search by groups is far quicker. */
const MANY_PARAMETERS = 60;
const JOINT_PATIENCE = 30;

const CUT_SHORT: Warning = {
  code: "search-cut-short",
  message:
    "The time limit ended the search for starting values early, so a lower minimum may have been missed. Raise timeLimit, or give a start.",
};

/** Finds the FCN's minimum from the starts that it holds, and searches where those are missing or lead astray. */
export function findMinimum(fcn: StatedFCN, request: FitRequest): Minimum {
  const spec = request.options;
  const attempts = new Attempts(fcn, spec);
  if (spec.search === "never" || (!attempts.hasWholeStart && !canGoAstray(fcn))) {
    fcn.setFreeParameters(fcn.start(fcn.objective()));
    return judged(request, runFitter(fcn, spec), false);
  }

  const searched = !attempts.hasWholeStart;
  let found = judged(request, attempts.fromStart(), searched);
  const mayRescue = attempts.hasAnyStart && !wasStopped(found, spec);
  if (mayRescue && (spec.search === "always" || looksWrong(found, found.judgement)) && canGoAstray(fcn)) {
    const other = attempts.fromAnywhere(found);
    if (isBetter(other, found)) found = judged(request, other, true, [startAbandoned(found, other)]);
    else if (isRecentred(other, found)) found = judged(request, other, true);
    else found = judged(request, attempts.completed(found), searched);
  }
  return attempts.finish() ? found : { ...found, warnings: [...found.warnings, CUT_SHORT] };
}

/** The fits and searches that one request leads to, which share its start and its time limit. */
class Attempts {
  readonly hasWholeStart: boolean;
  readonly hasAnyStart: boolean;
  private readonly start: readonly number[];
  private readonly began: number;
  /** The iterations after which the fit from the start gives way to a search, if they are fewer than usual. */
  private readonly patience: number | undefined;
  private search: Search | undefined;

  constructor(
    private readonly fcn: StatedFCN,
    private readonly spec: MethodSpec,
  ) {
    const parameters = fcn.parameters();
    this.start = mapped(parameters, effectiveValue);
    this.hasWholeStart = !this.start.some(Number.isNaN);
    this.hasAnyStart = parameters.some((parameter) => isFree(parameter) && !Number.isNaN(parameter.value));
    const isDear = fcn.problem().dataSets.length > 1 && parameters.length > MANY_PARAMETERS && canGoAstray(fcn);
    this.patience = isDear && this.hasWholeStart && spec.maxIterations === undefined ? JOINT_PATIENCE : undefined;
    this.began = spec.timeLimit === undefined ? 0 : performance.now();
  }

  /** The fit from the user's start, once a search has filled in what that lacks. */
  fromStart(): FitterRun {
    if (this.hasWholeStart) takeHeadStart(this.fcn, this.spec);
    const run = this.hasWholeStart
      ? runFitter(this.fcn, this.specNow(), this.patience)
      : this.bestFrom(this.searching().complete());
    const image = isValid(run) && mirrorImage(run.fcn, this.start, run.outcome.value);
    return image ? continuing(run, this.fitFrom(image)) : run;
  }

  /** The best fit that a search over all free parameters finds. */
  fromAnywhere(reached: FitterRun): FitterRun {
    return this.bestFrom(this.searching().globalSearch(valuesOf(reached)));
  }

  /** The fit from the start, taken to its end if it ran out of patience. */
  completed(run: FitterRun): FitterRun {
    const gaveUp = this.patience !== undefined && run.outcome.termination.reason === "max-iterations";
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
      timeLimit: this.timeLeft(SEARCH_SHARE),
    }));
  }

  /** Fits from each start in turn, until one gives a valid fit. Constraints may reorder them, so then all are tried. */
  private bestFrom([first, ...others]: readonly Float64Array[]): FitterRun {
    let best = this.fitFrom(first);
    let latest = best;
    for (const values of others) {
      if (wasStopped(latest, this.spec) || (isValid(best) && !this.fcn.constraints())) break;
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

  /** A share of the seconds that are left, if there is a limit. */
  private timeLeft(share: number): number | undefined {
    const { timeLimit } = this.spec;
    return timeLimit && share * Math.max(0, timeLimit - (performance.now() - this.began) / 1000);
  }
}

function judged(request: FitRequest, run: FitterRun, searched: boolean, warnings: readonly Warning[] = []): Minimum {
  // Named one by one, since a spread costs a small fit 4% of its time.
  const { fcn, method, outcome, covariance, trace } = run;
  return { fcn, method, outcome, covariance, trace, judgement: judge(request, run), warnings, searched };
}

/** A second descent that only took up where the first ended, with the work of both. */
function continuing(first: FitterRun, second: FitterRun): FitterRun {
  const iterations = first.outcome.iterations + second.outcome.iterations;
  const evaluations = first.outcome.evaluations + second.outcome.evaluations;
  const later = second.trace?.map((state) => ({ ...state, iteration: first.outcome.iterations + state.iteration }));
  const trace = later && first.trace?.concat(later);
  return { ...second, outcome: { ...second.outcome, iterations, evaluations }, trace };
}

/** By the user's own wish. */
function wasStopped({ outcome }: FitterRun, { maxIterations }: MethodSpec): boolean {
  const { reason } = outcome.termination;
  return (
    reason === "stopped" || reason === "time-limit" || (reason === "max-iterations" && maxIterations !== undefined)
  );
}

/** Linear least squares has one minimum. */
function canGoAstray(fcn: StatedFCN): boolean {
  return fcn.freeParameters().length > 0 && !fcn.objective().isLinear;
}

function valuesOf({ fcn }: FitterRun): Float64Array {
  return Float64Array.from(fcn.parameters(), effectiveValue);
}
