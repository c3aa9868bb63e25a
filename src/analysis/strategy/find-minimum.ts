import { assess, type Assessment } from "../../assessment/assess.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { searchCutShort } from "../../findings/catalogue/convergence.js";
import type { Warning } from "../../findings/warning.js";
import type { FitRequest } from "../spec/spec.js";
import { Attempts, mayHaveLocalMinima, wasStoppedByUser } from "./attempts.js";
import { needsSearch } from "./needs-search.js";
import { otherMinimumWarnings } from "./other-minima.js";
import { type FitterRun, isValid, runFitter } from "./run-fitter.js";
import { abandonedFor, hasDiverged, isBetter } from "./select-best.js";

export interface Minimum extends FitterRun {
  readonly assessment: Assessment;
  readonly warnings: readonly Warning[];
  /** The last run began where a search led, not at a start that was given. */
  readonly searched: boolean;
}

/** Finds the FCN's minimum from the starts that it holds, and searches where those are missing or the fit looks wrong. */
export function findMinimum(fcn: StatedFCN, request: FitRequest): Minimum {
  const spec = request.options;
  const attempts = new Attempts(fcn, spec);
  if (spec.search === "never" || (!attempts.hasWholeStart && !mayHaveLocalMinima(fcn))) {
    fcn.setFreeParameters(fcn.start(fcn.objective()));
    return assessed(request, runFitter(fcn, spec), false);
  }
  let found = assessed(request, attempts.fromStart(), !attempts.hasWholeStart);
  if (attempts.hasAnyStart && !wasStoppedByUser(found, spec)) {
    const mayReplace = spec.search === "always" || needsSearch(found, found.assessment);
    if (mayReplace && mayHaveLocalMinima(fcn)) found = afterGlobalSearch(request, attempts, found);
    else if (spec.search === "check" && mayHaveLocalMinima(fcn)) attempts.check(found);
  }
  const added = attempts.hasSearched ? otherMinimumWarnings(found, attempts.othersNear(found)) : [];
  if (!attempts.finish()) added.push(searchCutShort());
  return added.length === 0 ? found : { ...found, warnings: [...found.warnings, ...added] };
}

/** The better of the fit from the start and the best that a search finds. */
function afterGlobalSearch(request: FitRequest, attempts: Attempts, own: Minimum): Minimum {
  const other = attempts.fromGlobalSearch(own);
  // A proper minimum is not given up for a run that has no parameters to report.
  if (isBetter(other, own) && !(isValid(own) && hasDiverged(other)))
    return assessed(request, other, true, [abandonedFor(own, other)]);
  return assessed(request, attempts.completed(own), own.searched);
}

function assessed(request: FitRequest, run: FitterRun, searched: boolean, warnings: readonly Warning[] = []): Minimum {
  // Named one by one, since a spread costs a small fit 4% of its time.
  const { fcn, method, outcome, point, covariance, trace } = run;
  const assessment = assess(fcn, point, outcome.converged, request.options.errorScale);
  return { fcn, method, outcome, point, covariance, trace, assessment, warnings, searched };
}
