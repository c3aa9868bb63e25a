import type { Warning } from "../../findings/warning.js";
import type { Check, CheckContext } from "./context.js";
import { checkConvergence } from "./convergence.js";
import { checkDegreesOfFreedom, checkDensity, checkGoodness, checkLossScale } from "./goodness.js";
import {
  checkBoundary,
  checkConstraints,
  checkErrorsNearBreakpoints,
  checkErrorsWithinLimits,
  checkFaintComponents,
  checkIdentifiability,
  checkLimits,
} from "./parameters.js";
import { checkParameterNames, checkSidebands, checkVariableNames, checkWeights } from "./set-up.js";

/** In the order in which their warnings are shown. */
const CHECKS: readonly Check[] = [
  checkParameterNames,
  checkConvergence,
  checkIdentifiability,
  checkLimits,
  checkBoundary,
  checkConstraints,
  checkDegreesOfFreedom,
  checkDensity,
  checkLossScale,
  checkGoodness,
  checkErrorsWithinLimits,
  checkErrorsNearBreakpoints,
  checkFaintComponents,
  checkWeights,
  checkVariableNames,
  checkSidebands,
];

export function runChecks(context: CheckContext): Warning[] {
  const warnings: Warning[] = [];
  for (const check of CHECKS) for (const warning of check(context)) warnings.push(warning);
  return warnings;
}
