// The tests of the noise. They decide nothing about the fit, so they wait until its warnings are first read.
import { significantRatio, UNEQUAL_SCATTER } from "../../assessment/equal-variances.js";
import { hasResiduals } from "../../assessment/independent-residuals.js";
import { findNoiseFault } from "../../assessment/noise/find-fault.js";
import type { NoiseFault } from "../../assessment/noise/noise-fault.js";
import { snapshot } from "../../assessment/noise/snapshot.js";
import type { Curve } from "../../fcn/curve/curve.js";
import { poorFit, unusedSigmas } from "../../findings/catalogue/goodness.js";
import { adviceText, noiseWarning } from "../../findings/catalogue/noise.js";
import type { Warning } from "../../findings/warning.js";
import { isValid } from "../strategy/run-fitter.js";
import type { CheckContext } from "./context.js";
import { evidenceOf } from "./goodness.js";
import { adviceOn } from "./noise-advice.js";
import { unusedSigmaColumn } from "./set-up.js";

/** Gives a fit's warnings with what the tests of its noise add to them. */
export type NoiseCheck = (warnings: readonly Warning[]) => readonly Warning[];

/** Undefined if the fit has no errors that could be wrong, or no residuals to show it. */
export function deferredNoiseCheck(context: CheckContext): NoiseCheck | undefined {
  const { assessment, covariance, outcome } = context.found;
  if (!isValid(context.found) || covariance.factor.length === 0 || !(assessment.rms > 0)) return undefined;
  if (assessment.isWithinErrors) return undefined;
  const fitted = assessment.fitted.filter(({ dataSet }) => hasResiduals(dataSet));
  if (fitted.length === 0) return undefined;
  const rows = snapshot(fitted, outcome.value);
  const evidence = evidenceOf(context);
  const canWait = fitted.every(({ dataSet }) => isSelfContained(dataSet.curve));
  const early = canWait ? undefined : findNoiseFault(rows(), assessment, covariance);
  return (given) => {
    const fault = canWait ? findNoiseFault(rows(), assessment, covariance) : early;
    if (!fault || isExplained(fault, given)) return given;
    const warnings = explainsUnequalScatter(fault, context) ? given.filter(({ code }) => code !== "unweighted") : given;
    const advice = adviceOn(fault, context);
    const hint = unusedSigmas(unusedSigmaColumn(context.found.fcn.problem().dataSets));
    if (!warnings.some(({ code }) => code === "poor-fit")) return [...warnings, noiseWarning(advice, hint)];
    // The test that the fit failed has said already that the rows scatter too widely.
    const text = adviceText(fault.kind === "excess-scatter" && evidence ? { ...advice, evidence: "" } : advice);
    return warnings.map((each) => (each.code === "poor-fit" ? poorFit(evidence, text, hint) : each));
  };
}

/** A function may read variables of the user's, and an operator whole columns, which can change after the fit. */
function isSelfContained({ model, samples }: Curve): boolean {
  return model.formula !== undefined && !samples?.length;
}

/** Whether another warning has the same cause. */
function isExplained({ kind }: NoiseFault, warnings: readonly Warning[]): boolean {
  return warnings.some(({ code }) => code === "lower-minimum" || (code === "unweighted" && kind === "scatter-trend"));
}

/** Wild rows or a correlation can make data sets with no sigma seem to scatter differently. */
function explainsUnequalScatter({ scatters }: NoiseFault, { found }: CheckContext): boolean {
  const { dataSets, priors } = found.fcn.problem();
  const isAllUnweighted = priors.length === 0 && dataSets.every(({ likelihood }) => !likelihood.hasKnownDispersion);
  return isAllUnweighted && scatters?.length === dataSets.length && significantRatio(scatters) <= UNEQUAL_SCATTER;
}
