// How a problem was set up.
import { listNames } from "../../did-you-mean.js";
import { phrase, quote, specKey } from "../message.js";
import { type Warning, warning } from "../warning.js";

export function unweightedAgainstWeighted(): Warning {
  const cause = "Rows with no sigma were weighed against priors or other data as if their sigma were 1";
  return warning("unweighted", phrase`${cause}, so the result depends on the units of y. Give ${specKey("sigma")}.`);
}

export function unequalScatter(ratio: number): Warning {
  const cause = `With no sigma all rows count alike, but one data set, group or response scatters ${ratio.toPrecision(2)} times as much as another`;
  return warning("unweighted", `${cause}, so the errors are wrong. Give each its sigma.`);
}

export function sameVariable(name: string, column: string): Warning {
  const text = `Both "x" and "${name}" stand for the column "${column}". If "${name}" is meant as a parameter, rename it.`;
  return warning("same-variable", text);
}

/** `places` are those of the first few of `count` rows. */
export function rowsSkipped(count: number, places: readonly string[]): Warning {
  const listed = count > places.length ? [...places, `and ${count - places.length} more`] : places;
  const cause = `${count === 1 ? "1 row was" : `${count} rows were`} skipped for a missing value in a column that the fit uses`;
  return warning("rows-skipped", `${cause} (${listed.join(", ")}). Fill those cells in to use them.`);
}

/** A warning that concerns one of several responses. */
export function ofResponse(y: string, about: Warning): Warning {
  return warning(about.code, phrase`For ${quote(y)}: ${about}`);
}

export function unusedLocal(name: string): Warning {
  return warning(
    "suspect-name",
    `"${name}" is defined in the formula but never used. Check its spelling, or remove it.`,
  );
}

export function imaginaryUnitFitted(name: string): Warning {
  const cause = `"${name}" is a parameter here, so the model is real and the columns of y are replicates`;
  return warning("suspect-name", `${cause}. For the imaginary unit, write 1${name}.`, [name]);
}

export function eventsSkipped(count: number): Warning {
  const cause = `${count} missing ${count === 1 ? "value was" : "values were"} left out of the histogram`;
  return warning("rows-skipped", `${cause}. Fill them in to use them.`);
}

export function xGuessed(column: string, others: readonly string[]): Warning {
  const cause = `x was taken to be "${column}", the first numeric column, although it could be ${listNames(others)}`;
  return warning("x-guessed", phrase`${cause}. Name it with ${specKey("x")}.`);
}

export function startAssumed(parameters: readonly string[], value: number): Warning {
  const cause = `No start was given for ${listNames(parameters)}, so ${value} or the nearest limit was taken`;
  return warning(
    "start-assumed",
    `${cause}. The search is local: give a start near the answer that you want.`,
    parameters,
  );
}

export function startMoved(name: string, given: number, [lower, upper]: readonly number[]): Warning {
  const cause = `The start of "${name}", ${given}, is outside its limits of ${lower} to ${upper}`;
  return warning("start-moved", `${cause}, and was moved to ${given < lower ? lower : upper}. Check both.`, [name]);
}

export function startsMoved(parameters: readonly string[]): Warning {
  const text = `The start of ${listNames(parameters)} was outside the limits and was moved onto them. Check both.`;
  return warning("start-moved", text, parameters);
}

export function wrongGradient(evidence: string, parameters: readonly string[]): Warning {
  return warning("wrong-gradient", `${evidence} Correct it, or leave it out to use finite differences.`, parameters);
}

export function nameOfModel(name: string, formula: string): Warning {
  const text = `"${name}" is not a model here, so it was fitted as a constant. You probably mean ${formula}.`;
  return warning("suspect-name", text, [name]);
}

export function piFitted(name: string): Warning {
  const text = `"${name}" was fitted as a parameter. For the constant, write pi; if it is a parameter, give it a start.`;
  return warning("suspect-name", text, [name]);
}

export function sidebands(column: string): Warning {
  const cause = `Each pdf() is normalised over what the cuts leave of "${column}", so yields and fractions leave out the excluded region`;
  return warning("sidebands", `${cause}. For the events within it, integrate the fitted curve there.`);
}

export function timeFitted(name: string, column: string): Warning {
  const remedy = `Write "${column}" for the variable, or write the rates as dA/d${name} = … to call it "${name}".`;
  return warning(
    "suspect-name",
    `"${name}" is fitted as a parameter, since the variable is the column "${column}". ${remedy}`,
  );
}
