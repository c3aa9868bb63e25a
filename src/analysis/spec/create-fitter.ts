import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { BFGSFitter } from "../../fitters/bfgs-fitter.js";
import type { Fitter } from "../../fitters/fitter.js";
import { LMFitter } from "../../fitters/lm-fitter.js";
import type { MethodSpec } from "./spec.js";

/** The fitter that a spec asks for, on this FCN. */
export function createFitter(fcn: StatedFCN, spec: MethodSpec): Fitter {
  const { method = "auto", covariance, maxIterations, tolerance } = spec;
  const needsBFGS = method === "auto" && (covariance === "quasi-newton" || fcn.constraints() !== undefined);
  const fitter = method === "bfgs" || needsBFGS ? new BFGSFitter() : new LMFitter();
  fitter.setFCN(fcn);
  if (maxIterations !== undefined) fitter.setIterParam("max_iterations", maxIterations);
  if (tolerance !== undefined) fitter.setIterParam("step_cutoff", tolerance);
  return fitter;
}
