// How well the model describes the data. A function that returns a phrase gives a part of `poorFit`.
import { formatCost, formatNumber, formatPValue } from "../../format-number.js";
import { joinPhrases, type Phrase, phrase, specKey } from "../message.js";
import { type Warning, warning } from "../warning.js";

export function poorFit(evidence: Phrase | undefined, advice: Phrase, hint: Phrase | undefined): Warning {
  return warning("poor-fit", joinPhrases([evidence ?? [], advice, hint ?? []].flat(), " "));
}

export function unusedSigmas(column: string | undefined): Phrase | undefined {
  if (column === undefined) return undefined;
  return phrase`The column "${column}" is not used: if it holds y's uncertainties, give it as ${specKey("sigma")}.`;
}

export function largeChiSquared(test: { isPooled: boolean; chiSquared: number; dof: number; pValue: number }): Phrase {
  const name = test.isPooled ? "Chi-squared on pooled bins" : "The minimum";
  return `${name} is ${formatCost(test.chiSquared)} for ${test.dof} degrees of freedom (${formatPValue(test.pValue)}).`;
}

export const overdispersedCounts = (pValue: number): Phrase =>
  `The counts stray too far from the curve from row to row (${formatPValue(pValue)}).`;

export const outlyingCount = (place: string, seen: number, expected: number, pValue: number): Phrase =>
  `${place}: the count is ${seen} where ${formatNumber(expected, 3)} is expected (${formatPValue(pValue)} for any row to be so far off).`;

export const correlatedResiduals = (ofDataSet: string, variable: string): Phrase =>
  `The residuals${ofDataSet} run in long stretches along "${variable}", so the model misses something or the rows are correlated, and the errors are too small. Look at the residuals, and add a term or change the model.`;

export function excessScatter(rowsAre: "measurements" | "counts" | "events"): Phrase {
  if (rowsAre === "events")
    return "The density does not describe the events. Look at the plot, and add a term or narrow the range.";
  const cause = rowsAre === "counts" ? "the counts scatter more than chance allows" : "the uncertainties are too small";
  return phrase`The model is wrong, there are outliers, or ${cause}. Look at the residuals; if they are only wide, use ${specKey("errorScale", "scaled")}.`;
}

export function negativeDensity(ofDataSet: string, at: number): Warning {
  const text = `The fitted density${ofDataSet} is negative near ${formatNumber(at)}, where there are no events, and that biases the rest. Set limits that keep it positive, or narrow the range.`;
  return warning("negative-density", text);
}

export function unsuitedLossScale(
  { name, scale }: { name: string; scale: number },
  { scatter, largest, suggested }: { scatter: number; largest: number; suggested: number },
): Warning {
  const effect =
    scale < suggested
      ? `far below the residuals' scatter of ${formatNumber(scatter, 2)}, so most rows count as outliers and the errors cannot be trusted`
      : `above even the largest residual, ${formatNumber(largest, 2)}, so any outliers count in full`;
  const remedy = specKey("lossScale", Number(suggested.toPrecision(2)));
  return warning(
    "loss-scale",
    phrase`The loss scale, ${scale}, is ${effect}. For "${name}", about ${remedy} suits these data.`,
  );
}

export function zeroDof(isScaled: boolean): Warning {
  const effect = isScaled
    ? phrase`the errors cannot be estimated from the scatter. Give ${specKey("sigma")}, or add data`
    : "nothing tests the model. Add data to check it";
  return warning("zero-dof", phrase`There are as many free parameters as rows, so ${effect}.`);
}
