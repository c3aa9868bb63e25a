import type { Covariance } from "../../covariance/covariance.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { Iteration, SolverResult } from "../../optimize/run.js";
import { withFitter } from "../spec/create-fitter.js";
import type { MethodSpec } from "../spec/spec.js";

/** Where one run of a fitter ended. */
export interface FitterRun {
  /** It holds the values reached. */
  readonly fcn: StatedFCN;
  readonly method: string;
  readonly outcome: SolverResult;
  readonly covariance: Covariance;
  readonly trace: readonly Iteration[] | undefined;
}

/**
 * Fits from the FCN's present values, and finds the covariance where that ends. A fit that runs out of `patience`, in
 * iterations, is going to be taken up again, and gets none.
 */
export function runFitter(fcn: StatedFCN, spec: MethodSpec, patience?: number): FitterRun {
  const trace: Iteration[] | undefined = spec.trace ? [] : undefined;
  const record = (state: Iteration): boolean | void => (trace?.push(state), spec.onIteration?.(state));
  return withFitter(fcn, spec, (fitter) => {
    if (patience !== undefined) fitter.setIterParam("max_iterations", patience);
    const { outcome, point } = fitter.solve({
      timeLimit: spec.timeLimit,
      onIteration: trace ? record : spec.onIteration,
    });
    const kind = spec.covariance ?? fcn.defaultCovariance();
    const { reason } = outcome.termination;
    const covariance =
      reason === "not-finite" || (reason === "max-iterations" && patience !== undefined)
        ? { kind, factor: [], undetermined: [...outcome.x.keys()], insensitive: [], saddle: [] }
        : fitter.covariance(kind, point);
    return { fcn, method: fitter.name, outcome, covariance, trace };
  });
}

/** Converged to a minimum with every free parameter determined. */
export function isValid({ outcome, covariance }: FitterRun): boolean {
  return outcome.converged && covariance.undetermined.length === 0 && covariance.saddle.length === 0;
}
