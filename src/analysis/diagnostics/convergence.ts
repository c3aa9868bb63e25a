import { listNames } from "../../did-you-mean.js";
import { rowStatistics } from "../../fcn/data-set/data-set.js";
import { fittedDataSets } from "../../fcn/fitted-data-set.js";
import { isAtLimit, type Parameter } from "../../fcn/parameters/parameter.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { Warning } from "../../findings/warning.js";
import type { FitterRun } from "../strategy/run-fitter.js";
import { activeConstraintWarnings } from "./active-constraints.js";
import { caseAdvice, offsetAdvice } from "./set-up.js";

/** The doubts about where a fit ended. */
export function diagnose({ fcn, outcome, covariance }: FitterRun, isScaled: boolean): Warning[] {
  const free = fcn.freeParameters();
  const namesOf = (indices: readonly number[]): string[] => indices.map((k) => free[k].name);
  const { undetermined, insensitive, activeBounds = [], saddle } = covariance;
  const surplus = fcn.problem().options.constraints ? 1 : free.length - covariance.factor.length - insensitive.length;
  const warnings: Warning[] = [];
  if (!outcome.converged) warnings.push(notConverged(fcn, outcome));
  if (saddle.length > 0) warnings.push(atSaddle(namesOf(saddle)));
  if (outcome.termination.reason === "not-finite") return warnings;
  const switching = insensitive.length > 0 ? fcn.objective().switching() : [];
  const jumps = switching.filter((k) => insensitive.includes(k));
  if (jumps.length > 0) warnings.push(atJump(namesOf(jumps)));
  if (insensitive.length > jumps.length)
    warnings.push(noEffect(namesOf(insensitive.filter((k) => !jumps.includes(k))), fcn));
  if (undetermined.length > insensitive.length)
    warnings.push(entangled(namesOf(undetermined.filter((k) => !insensitive.includes(k))), surplus, fcn));
  free.forEach((parameter, k) => {
    if (isAtLimit(parameter) || activeBounds.includes(k)) warnings.push(atLimit(parameter, activeBounds.includes(k)));
  });
  if (outcome.converged) warnings.push(...activeConstraintWarnings(fcn));
  if (fcn.calcDegreesOfFreedom() === 0) warnings.push(zeroDof(isScaled));
  return warnings;
}

const TRY_AGAIN = "Try another start, or limits that keep the model well defined.";

function notConverged(fcn: StatedFCN, { termination }: FitterRun["outcome"]): Warning {
  const { dataSets } = fcn.problem();
  const remedies: Partial<Record<typeof termination.reason, () => string>> = {
    "max-iterations": () => "Raise maxIterations; if a parameter is running away, limit it or simplify the model.",
    "time-limit": () => "Raise timeLimit.",
    stopped: () => "Let it run on to reach the minimum.",
    infeasible: () => "Check that the constraints and limits can all hold at once.",
    "no-progress": () => zeroCounts(fcn) ?? jumpInTheWay(fcn) ?? TRY_AGAIN + offsetAdvice(dataSets),
    unbounded: () =>
      `The model may not suit these data: limit that parameter, or simplify it.${offsetAdvice(dataSets)}`,
    "not-finite": () =>
      `${firstBadRow(fcn)}Give a start or limits that keep the model finite and within the cost's domain.`,
  };
  const remedy = remedies[termination.reason]?.() ?? TRY_AGAIN;
  return {
    code: "not-converged",
    message: `The fit did not converge, so these are not the best values. ${termination.message} ${remedy}`,
  };
}

function zeroCounts(fcn: StatedFCN): string | undefined {
  for (const { dataSet, values } of fittedDataSets(fcn).filter(
    (each) => each.dataSet.likelihood.rowsAre === "counts",
  )) {
    const row = rowStatistics(dataSet, values).variance.findIndex((variance) => variance < 1e-6);
    if (row < 0) continue;
    const place = dataSet.data.place(dataSet.used?.[row] ?? row);
    if (dataSet.likelihood.modelRange[1] === 1)
      return `The model's chance has reached 0 or 1 at ${place}. If x separates hits from misses completely, the curve has no finite slope: limit or fix that, or give it a prior.`;
    const cause = `The model has come down to zero expected counts at ${place}, and cannot go below.`;
    return `${cause} Give a background a lower limit of 0, or use a form that stays positive, such as exp(a + b*x).`;
  }
  return undefined;
}

function jumpInTheWay(fcn: StatedFCN): string | undefined {
  const names = fcn
    .objective()
    .switching()
    .map((k) => fcn.freeParameters()[k].name);
  if (names.length === 0) return undefined;
  return `If the model jumps at ${listNames(names)}, slopes cannot lead past a row. Fix the jump's position, or give it a width, as with erfc.`;
}

function firstBadRow(fcn: StatedFCN): string {
  for (const { dataSet, values } of fittedDataSets(fcn)) {
    const { expected, pull } = rowStatistics(dataSet, values);
    const row = pull.findIndex((value) => !Number.isFinite(value));
    if (row >= 0 && dataSet.domain.length > 0 && expected.every((value) => value > 0 && value < Infinity))
      return "The density is sound at every event, but has no finite integral over the range. Narrow the range to where it is defined. ";
    if (row >= 0) return `The model is ${expected[row]} at ${dataSet.data.place(dataSet.used?.[row] ?? row)}. `;
  }
  return "";
}

function atSaddle(parameters: string[]): Warning {
  const message = `This is a saddle, not a minimum: the cost falls along ${listNames(parameters)}. Fit again from another start, or with none.`;
  return { code: "saddle", message, parameters };
}

function atJump(parameters: string[]): Warning {
  const them = parameters.length === 1 ? "it" : "them";
  const cause = `${listNames(parameters)} can move a jump from one row to the next, so the cost is no parabola in ${them} and gives no standard error`;
  const message = `${cause}. The others' errors hold ${them} still. Quote a profile interval, fix ${them}, or give the jump a width, as with erfc.`;
  return { code: "unidentifiable", message, parameters };
}

function noEffect(parameters: string[], fcn: StatedFCN): Warning {
  const [names, them] = [listNames(parameters), parameters.length === 1 ? "it" : "them"];
  const isNormalised = fcn.problem().dataSets.some(({ likelihood, curve }) => likelihood.isNormalised || curve.hasPdf);
  const cause = isNormalised
    ? "A factor before a normalised density cancels"
    : "The position of a jump, for one, is known only to the gap between two rows";
  const message = `The data do not determine ${names}: a small change in ${them} does not change the fit. ${cause}. Fix ${them}, or take ${them} out of the model.`;
  return { code: "unidentifiable", message, parameters };
}

/** `surplus` is the number of directions in which they can move together. */
function entangled(parameters: string[], surplus: number, fcn: StatedFCN): Warning {
  const { dataSets } = fcn.problem();
  const fix = `Fix ${surplus > 1 && surplus < parameters.length ? surplus : "one"} of them`;
  const remedy = dataSets.some(({ likelihood }) => likelihood.isNormalised)
    ? `${fix}; to fit numbers of events, use cost "extended".`
    : `${fix}, or write the model with fewer parameters.${caseAdvice(parameters, dataSets)}${offsetAdvice(dataSets)}`;
  const message = `The data cannot tell ${listNames(parameters)} apart: a change in one is undone by the others. ${remedy}`;
  return { code: "unidentifiable", message, parameters };
}

function atLimit({ name, value, lower, upper }: Parameter, isPinned: boolean): Warning {
  const side =
    value === lower ? "its lower limit" : value === upper ? "its upper limit" : "the edge of where the cost is defined";
  const meaning = isPinned
    ? "Its error is how far it could move back, and the others' errors hold it there"
    : "The errors ignore the limit";
  const message = `"${name}" is at ${side}, ${value}. ${meaning}; quote a profile interval, or widen the limit.`;
  return { code: "at-limit", message, parameters: [name] };
}

function zeroDof(isScaled: boolean): Warning {
  const effect = isScaled
    ? "the errors cannot be estimated from the scatter. Give a sigma, or add data"
    : "nothing tests the model. Add data to check it";
  return { code: "zero-dof", message: `There are as many free parameters as rows, so ${effect}.` };
}
