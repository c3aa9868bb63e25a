// How a problem was set up.
import { phrase, specKey } from "../message.js";
import { type Warning, warning } from "../warning.js";

export function unweightedAgainstWeighted(): Warning {
  const cause = "Rows with no sigma were weighed against priors or other data as if their sigma were 1";
  return warning("unweighted", phrase`${cause}, so the result depends on the units of y. Give ${specKey("sigma")}.`);
}

export function unequalScatter(ratio: number): Warning {
  const cause = `With no sigma all rows count alike, but one data set or group scatters ${ratio.toPrecision(2)} times as much as another`;
  return warning("unweighted", `${cause}, so the errors are wrong. Give each its sigma.`);
}

export function sameVariable(name: string, column: string): Warning {
  const text = `Both "x" and "${name}" stand for the column "${column}". If "${name}" is meant as a parameter, rename it.`;
  return warning("same-variable", text);
}
