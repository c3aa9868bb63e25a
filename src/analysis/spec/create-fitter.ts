import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { BFGSFitter } from "../../fitters/bfgs-fitter.js";
import { Fitter } from "../../fitters/fitter.js";
import { LMFitter } from "../../fitters/lm-fitter.js";
import type { MethodSpec } from "./spec.js";

/** Calls `use` with the fitter that a spec asks for, set on this FCN. A user's own fitter is left as it was. */
export function withFitter<Result>(fcn: StatedFCN, spec: MethodSpec, use: (fitter: Fitter) => Result): Result {
  const { method = "auto", covariance, maxIterations, tolerance } = spec;
  const needsBFGS = method === "auto" && (covariance === "quasi-newton" || fcn.constraints() !== undefined);
  const fitter = method instanceof Fitter ? method : method === "bfgs" || needsBFGS ? new BFGSFitter() : new LMFitter();
  return fitter.borrow(fcn, () => {
    if (maxIterations !== undefined) fitter.setIterParam("max_iterations", maxIterations);
    if (tolerance !== undefined) fitter.setIterParam("step_cutoff", tolerance);
    return use(fitter);
  });
}
