import { CHANCE_GAIN } from "../../search/multistart/stop-rule.js";
import type { Judgement } from "../diagnostics/goodness.js";
import { hasFaintPart, hasRivalMinima } from "../diagnostics/significance.js";
import { type FitterRun, isValid } from "./run-fitter.js";

/** With fewer degrees of freedom than this, no test of the residuals has much power. */
const FEW = 25;
/** Then a fit with rivals must leave no more than this share of the variance, unless uncertainties vouch for it. */
const CLOSE = 0.01;

/** Whether a fit may have ended in the wrong minimum. It reads what the result needs anyway, so it costs next to nothing. */
export function looksWrong(run: FitterRun, { statistics, scatter, structure, doubts }: Judgement): boolean {
  if (!isValid(run) || structure?.isClear || doubts.length > 0) return true;
  const { fcn, outcome, covariance } = run;
  const dof = fcn.calcDegreesOfFreedom();
  const { rSquared, pValue } = statistics;
  if (rSquared !== undefined && dof > 0) {
    if (rSquared * dof < CHANCE_GAIN * (outcome.x.length - 1) * (1 - rSquared)) return true;
    if (dof < FEW && pValue === undefined && 1 - rSquared > CLOSE && hasRivalMinima(fcn)) return true;
  }
  return hasFaintPart(fcn, covariance.factor, covariance.kind === "sandwich" ? 1 : scatter.rms);
}
