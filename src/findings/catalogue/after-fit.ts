import { measurementOption, type Message, phrase, type Phrase } from "../message.js";
import type { MeasurementKey } from "../remedy.js";
import { type Warning, warning } from "../warning.js";
import { asStart } from "./convergence.js";

/** An analysis that was asked for, named by its flag, could not be done on this fit. */
export function notComputed(analysis: string, reason: Message): Warning {
  return warning("not-computed", phrase`${analysis} was not carried out. ${reason}`);
}

type IntervalSide = "lower" | "upper";

export function openInterval(name: string, side: IntervalSide): Warning {
  const cause = `The data set no ${side} bound on "${name}" at this level`;
  return warning("open-interval", `${cause}. Quote that side as open, or add data that are sensitive to it.`, [name]);
}

export function intervalAtLimit(name: string, side: IntervalSide, at: number): Warning {
  const cause = `The ${side} end of "${name}" stops at ${Number(at.toPrecision(6))}, where a limit, a constraint or the model's domain ends`;
  return warning("interval-at-limit", `${cause}. The data alone would allow more. Quote it as a one-sided bound.`, [
    name,
  ]);
}

export function intervalNotConverged(name: string, side: IntervalSide): Warning {
  const cause = `The refits did not converge at the ${side} end of "${name}", so the true end may lie further out`;
  return warning("not-converged", `${cause}. Set limits that keep the model well defined, and look at its profile.`, [
    name,
  ]);
}

export function profileNotConverged(name: string, count: number): Warning {
  const cause = `The refit did not converge at ${count} of the values of "${name}", where the true profile may be lower`;
  return warning("not-converged", `${cause}. Narrow the range, or set limits that keep the model well defined.`, [
    name,
  ]);
}

export function profileFoundLower(reduction: number, values: Readonly<Record<string, number>>): Warning {
  const cause = `The profile came across a minimum that is lower by ${Number(reduction.toPrecision(3))}`;
  const text = `${cause}, so neither the fit nor this is to be trusted. Fit again from ${asStart(values)}.`;
  return { ...warning("lower-minimum", text), values };
}

export function bootstrapAtLimit(name: string): Warning {
  const text = `"${name}" is on a limit, where the replicates pile up and say little of its error. Use its profile interval.`;
  return warning("bootstrap-at-limit", text, [name]);
}

export function refitsFailed(failed: number, replicates: number): Warning {
  const cause = `${failed} of ${replicates} refits failed and were left out. They are often the extreme ones, so the intervals may be too narrow`;
  return warning("refits-failed", `${cause}. Set limits, try another method, or use a profile interval.`);
}

export function fewReplicates(replicates: number, needed: number): Warning {
  const text = `${replicates} replicates are too few to place the ends of an interval at this level. Use at least ${needed}.`;
  return warning("few-replicates", text);
}

/** Values of a variable beyond the rows that were fitted, all as text. */
export interface Extrapolation {
  readonly column: string;
  readonly values: readonly string[];
  readonly extent: readonly string[];
}

function outsideData({ column, values, extent: [low, high] }: Extrapolation): string {
  const more = values.length - 1;
  const verb = more > 0 ? `and ${more} more ${more > 1 ? "places" : "place"} lie` : "lies";
  return `${column} = ${values[0]} ${verb} outside the data, ${low} to ${high}, where nothing has tested the model.`;
}

export function bandExtrapolated(extrapolation: Extrapolation): Warning {
  return warning("extrapolated", `${outsideData(extrapolation)} The band there holds only if the model does.`);
}

export function solutionExtrapolated(extrapolation: Extrapolation): Warning {
  const remedy = "It is the solution nearest to them, and there may be others. Add rows that cover it.";
  return warning("extrapolated", `${outsideData(extrapolation)} ${remedy}`);
}

export function openSolution(): Warning {
  const cause = "The curve levels off within the errors of this y, so x is bounded on one side at most";
  return warning("open-interval", `${cause}. Quote the bound, not the error.`);
}

const WHY_NEEDED: Record<MeasurementKey, string> = {
  sigma: ", the standard deviation of the new measurement, since the fit's rows each have their own",
  trials: ", the number of trials of the new measurement, since the fit's rows differ in theirs",
  binWidth: ": the curve is a density, and a count depends on the width of its bin",
};

/** Completes "It needs …". */
export const neededOption = (key: MeasurementKey): Phrase => phrase`${measurementOption(key)}${WHY_NEEDED[key]}`;

/** `missing` is the option that would give y its error, if there is one. */
export function exactY(missing: MeasurementKey | undefined): Warning {
  const remedy = missing
    ? phrase`To add its own error, give ${neededOption(missing)}.`
    : "The cost does not say how y scatters.";
  return warning("exact-y", phrase`y was taken as exact. ${remedy}`);
}

export function comparedFitNotValid(): Warning {
  const cause = "One of the fits is not valid, so its minimum or its count of parameters may be wrong";
  return warning("not-valid", `${cause}. See its warnings.`);
}

export function notNested(): Warning {
  const cause = "The fit with more parameters has the higher minimum";
  const remedy = "Either it missed its best one, or the other is no special case of it: go by AIC, not the p-value.";
  return warning("not-nested", `${cause}. ${remedy}`);
}

export function nestedAtLimit(parameters: readonly string[]): Warning {
  const cause = `The simpler model lies on a limit of "${parameters[0]}", so the p-value is too large`;
  return warning("at-limit", `${cause}: by a factor of 2 if that is the only further parameter.`, parameters);
}
