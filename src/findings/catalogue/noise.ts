// How the residuals contradict the noise that a fit assumed, what that does to the errors, and what mends it.
import { joinWithAnd } from "../../did-you-mean.js";
import { countOf, formatNumber, formatPValue } from "../../format-number.js";
import type { WarningCode } from "../codes.js";
import { joinPhrases, type Phrase, phrase, specKey } from "../message.js";
import { type Warning, warning } from "../warning.js";

/** It makes a warning of its own, or the second half of a `poor-fit`. */
export interface NoiseAdvice {
  readonly code: WarningCode;
  /** What the residuals show. */
  readonly evidence: Phrase;
  readonly effect: Phrase;
  readonly remedy: Phrase;
}

/** A figure for one parameter, such as its true error over the reported one. */
export interface ParameterFigure {
  readonly name: string;
  readonly value: number;
}

/** Many ratios within this factor of each other are reported as one. */
const ALIKE = 1.15;
const MAX_NAMED = 3;
/** A row further out than this many times the scatter of the rest lies beside data that are exact. */
const BEYOND_MEASURE = 1e6;

const rough = (value: number): string => formatNumber(value, 2);

export function adviceText({ evidence, effect, remedy }: NoiseAdvice): Phrase {
  return joinPhrases(
    [evidence, effect, remedy].filter((part) => part !== ""),
    " ",
  );
}

export function noiseWarning(advice: NoiseAdvice, hint: Phrase | undefined): Warning {
  return warning(advice.code, joinPhrases([adviceText(advice), hint ?? []].flat(), " "));
}

/** `the errors are too small by a factor of about 2.1 for "a" and 1.5 for "tau"`, from true over reported errors. */
export function wrongErrors(ratios: readonly ParameterFigure[]): string {
  const side = (word: string, factors: ParameterFigure[]): string[] => {
    if (factors.length === 0) return [];
    factors.sort((a, b) => Number(rough(b.value)) - Number(rough(a.value)));
    const [most, least] = [factors[0].value, factors[factors.length - 1].value];
    const start = `too ${word} by a factor of`;
    if (factors.length > MAX_NAMED) {
      const size =
        most < ALIKE * least ? `about ${rough(Math.sqrt(most * least))}` : `${rough(least)} to ${rough(most)}`;
      return [`${start} ${size} for ${factors.length} parameters, most for "${factors[0].name}"`];
    }
    if (rough(most) === rough(least))
      return [`${start} about ${rough(most)} for ${joinWithAnd(factors.map(({ name }) => `"${name}"`))}`];
    return [`${start} about ${joinWithAnd(factors.map(({ name, value }) => `${rough(value)} for "${name}"`))}`];
  };
  const inverses = ratios.filter(({ value }) => value < 1).map(({ name, value }) => ({ name, value: 1 / value }));
  const sides = [
    ...side(
      "small",
      ratios.filter(({ value }) => value > 1),
    ),
    ...side("large", inverses),
  ];
  return sides.length === 0 ? "the errors change little" : `the errors are ${sides.join(", and ")}`;
}

export function unevenScatter(facts: {
  /** The column along which it changes; undefined for the fitted value. */
  variable: string | undefined;
  growth: number;
  pValue: number;
  errors: string;
  hasSigma: boolean;
  /** A formula to propose; undefined if the spec has one, or cannot take one. */
  formula: string | undefined;
  hasNoise: boolean;
}): NoiseAdvice {
  const { variable, growth, pValue, errors, hasSigma, formula, hasNoise } = facts;
  const subject = hasSigma || hasNoise ? "The scatter, in units of the stated noise," : "The scatter";
  const along = variable === undefined ? "with the size of the fitted value" : `with "${variable}"`;
  const change = `${growth > 1 ? "grows" : "shrinks"} ${along}, by a factor of about ${rough(Math.max(growth, 1 / growth))}`;
  const sandwich = phrase`use ${specKey("covariance", "sandwich")} to mend only the errors`;
  const first =
    formula === undefined
      ? `Correct the ${hasNoise ? "formula of the noise" : "uncertainties"}`
      : phrase`To fit the noise too, give ${specKey("noise", formula)}${hasSigma ? " in place of the sigmas" : ""}`;
  return {
    code: "uneven-scatter",
    evidence: `${subject} ${change} (${formatPValue(pValue)}).`,
    effect: `So ${errors}.`,
    remedy: hasNoise ? phrase`${first}.` : phrase`${first}; or ${sandwich}.`,
  };
}

export function correlatedRows(facts: {
  ofDataSet: string;
  variable: string;
  correlation: number;
  pValue: number;
  errors: string;
  /** A name for the parameter of the autocorrelation; undefined if the spec has one, or cannot take one. */
  memory: string | undefined;
  /** A formula for the noise, if the spec states none. */
  formula: string | undefined;
}): NoiseAdvice {
  const { ofDataSet, variable, correlation, pValue, errors, memory, formula } = facts;
  const noise = formula === undefined ? "" : phrase` with ${specKey("noise", formula)}`;
  const drift =
    memory === undefined
      ? ""
      : phrase` If it is the noise that drifts, give ${specKey("autocorrelation", memory)}${noise}.`;
  return {
    code: "correlated-residuals",
    evidence: `The residuals${ofDataSet} run in long stretches along "${variable}" (neighbours have a correlation of about ${rough(Math.min(correlation, 0.99))}, ${formatPValue(pValue)}).`,
    effect: `Either the model misses something, or the rows are correlated and ${errors}.`,
    remedy: phrase`Look at the residuals, and if they have a shape, add a term or change the model.${drift}`,
  };
}

export function outlyingRows(facts: {
  /** That of the furthest. */
  place: string;
  distance: number;
  count: number;
  pValue: number;
  /** The parameter that they move most, and by how many standard errors. */
  shift: ParameterFigure | undefined;
  /** The reported errors over those of a fit without these rows, if that is material. */
  widening: number | undefined;
  /** A robust loss to propose; undefined if the spec cannot take one. */
  loss: { name: string; scale: number } | undefined;
}): NoiseAdvice {
  const { place, distance, count, pValue, shift, widening, loss } = facts;
  const isOne = count === 1;
  const others = isOne ? "" : `, and ${countOf(count - 1, "more row is", "more rows are")} far off too`;
  const isRestExact = distance > BEYOND_MEASURE;
  const how = isRestExact
    ? "the row is off a curve that fits the rest exactly"
    : `the row is ${rough(distance)} times as far from the curve as the rest scatter`;
  const effects = [
    shift ? `${isOne ? "moves" : "move"} "${shift.name}" by about ${rough(shift.value)} standard errors` : [],
    widening ? `${isOne ? "widens" : "widen"} the errors by a factor of about ${rough(widening)}` : [],
  ].flat();
  const robust =
    loss === undefined || isRestExact
      ? ""
      : phrase`, or use ${specKey("loss", loss.name)} with ${specKey("lossScale", Number(loss.scale.toPrecision(2)))}`;
  return {
    code: "outliers",
    evidence: `${place}: ${how}${others} (${formatPValue(pValue)}).`,
    effect: effects.length === 0 || isRestExact ? "" : `${isOne ? "It" : "They"} ${effects.join(" and ")}.`,
    remedy: phrase`Check ${isOne ? "that row" : "those rows"}, and correct or cut what is wrong${robust}.`,
  };
}

export function replicatesMissCurve(facts: { varianceRatio: number; pValue: number; errors: string }): NoiseAdvice {
  const { varianceRatio, pValue, errors } = facts;
  return {
    code: "lack-of-fit",
    evidence: `The means of the replicates lie ${rough(Math.sqrt(varianceRatio))} times as far from the curve as their own scatter allows (${formatPValue(pValue)}).`,
    effect: `Either the model misses something, or replicates share an error and ${errors}.`,
    remedy:
      "If the means have a shape about the curve, add a term or change the model; if not, fit the mean of each set of replicates.",
  };
}

export function wideScatter(facts: {
  areCounts: boolean;
  dispersion: number;
  pValue: number;
  errors: string;
  canBeNegativeBinomial: boolean;
}): NoiseAdvice {
  const { areCounts, dispersion, pValue, errors, canBeNegativeBinomial } = facts;
  const [subject, allowed] = areCounts ? ["counts", "chance allows"] : ["rows", "their uncertainties say"];
  const likelihood = canBeNegativeBinomial ? phrase`${specKey("cost", "negative-binomial")}, or ` : "";
  return {
    code: "excess-scatter",
    evidence: `The ${subject} scatter ${rough(Math.sqrt(dispersion))} times as widely as ${allowed} (${formatPValue(pValue)}).`,
    effect: `Either the model is wrong, there are outliers, or the noise is wider than stated and ${errors}.`,
    remedy: phrase`Look at the residuals; if they are only wide, use ${likelihood}${specKey("errorScale", "scaled")}.`,
  };
}
