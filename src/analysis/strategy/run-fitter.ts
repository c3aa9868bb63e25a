import { type Covariance, undeterminedIn } from "../../covariance/covariance.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { FitterResult } from "../../fitters/fitter.js";
import type { Iteration } from "../../optimize/run.js";
import { withFitter } from "../spec/create-fitter.js";
import type { MethodSpec } from "../spec/spec.js";

/** Where one run of a fitter ended. */
export interface FitterRun extends FitterResult {
  /** It holds the values reached. */
  readonly fcn: StatedFCN;
  readonly method: string;
  readonly covariance: Covariance;
  readonly trace: readonly Iteration[] | undefined;
}

/**
 * Fits from the FCN's present values, and finds the covariance where that ends. A run that reaches `iterationCap` is
 * going to be continued, and gets none.
 */
export function runFitter(fcn: StatedFCN, spec: MethodSpec, iterationCap?: number): FitterRun {
  const trace: Iteration[] | undefined = spec.trace ? [] : undefined;
  const record = (state: Iteration): boolean | void => (trace?.push(state), spec.onIteration?.(state));
  return withFitter(fcn, spec, (fitter) => {
    if (iterationCap !== undefined) fitter.setIterParam("max_iterations", iterationCap);
    const { outcome, point } = fitter.solve({
      timeLimit: spec.timeLimit,
      onIteration: trace ? record : spec.onIteration,
    });
    const kind = spec.covariance ?? fcn.defaultCovariance();
    const { reason } = outcome.termination;
    const covariance =
      reason === "not-finite" || (reason === "max-iterations" && iterationCap !== undefined)
        ? { kind, factor: [], status: Array.from(outcome.x, () => "collinear" as const) }
        : fitter.covariance(kind, point);
    return { fcn, method: fitter.name, outcome, point, covariance, trace };
  });
}

/** Converged to a minimum with every free parameter determined. */
export function isValid({ outcome, covariance }: FitterRun): boolean {
  return outcome.converged && undeterminedIn(covariance).length === 0;
}
