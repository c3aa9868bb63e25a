// Doubts about how a fit was put, rather than about where it ended.
import { type DataSet, rowStatistics } from "../../fcn/data-set/data-set.js";
import { fittedDataSets } from "../../fcn/fitted-data-set.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { Warning } from "../../findings/warning.js";
import { parse } from "../../formula/syntax/parse.js";
import { namesIn } from "../../formula/syntax/syntax.js";
import { chiSquaredSurvival } from "../../math/distributions.js";
import { dot, extent } from "../../math/vector.js";

/** A variable this many times its own spread from zero makes powers and exponentials of it hard to tell apart. */
const FAR_OFFSET = 20;
/** Data sets whose scatters differ by less than this factor lose little by sharing one. */
const UNEQUAL_SCATTER = 2;

/** A sentence for a fit that failed on a variable such as a year or a timestamp; else nothing. */
export function offsetAdvice(dataSets: readonly DataSet[]): string {
  for (const { curve, rows } of dataSets) {
    for (const [k, { names }] of curve.variables.entries()) {
      const [low, high] = extent(rows.columns[k]);
      if (!(high > low && Math.min(Math.abs(low), Math.abs(high)) > FAR_OFFSET * (high - low))) continue;
      const name = names.find((each) => curve.model.names.includes(each)) ?? "x";
      const shifted = `${name} ${low < 0 ? "+" : "-"} ${Math.abs(Number(low.toPrecision(Math.min(17, Math.ceil(Math.log10(Math.abs(low) / (high - low))) + 2))))}`;
      return ` "${name}" lies far from 0 beside its spread: if the model has powers or exponentials of it, write (${shifted}) there.`;
    }
  }
  return "";
}

/** `x` fell on a column that the formula also calls by its name, which was then perhaps meant as a parameter. */
export function doubleNames([{ curve }]: readonly DataSet[]): Warning[] {
  const { formula, names: all } = curve.model;
  // Empty brackets bring a variable that the user never wrote, so the text has the last word.
  const isWritten = (name: string): boolean => namesIn(parse(formula ?? "0")).includes(name);
  const twice = curve.variables.find(
    ({ names }) => names.length > 1 && names.every((name) => all.includes(name)) && names.every(isWritten),
  );
  if (!twice) return [];
  const name = twice.names.find((each) => each !== "x");
  const message = `Both "x" and "${name}" stand for the column "${twice.column}". If "${name}" is meant as a parameter, rename it.`;
  return [{ code: "same-variable", message }];
}

/** A sentence where a parameter differs from a column only in case; else nothing. */
export function caseAdvice(parameters: readonly string[], [{ data }]: readonly DataSet[]): string {
  const alike = parameters.find((name) => name.length > 1 && !data.has(name) && data.find(name) !== undefined);
  return alike === undefined ? "" : ` "${alike}" is a parameter: did you mean the column "${data.find(alike)}"?`;
}

/** A sentence where rows were fitted with no sigma beside a column that seems to hold one; else nothing. */
export function sigmaAdvice(dataSets: readonly DataSet[]): string {
  const { data, y } = dataSets[0];
  const isLikeSigma = (name: string): boolean =>
    name !== y && /(^|[^a-z])(sigma|err(or)?|unc(ertainty)?|sd|std(ev)?|[ds]y)([^a-z]|$)/i.test(name);
  const column = dataSets.every(({ likelihood }) => !likelihood.hasKnownDispersion)
    ? data.numericNames.find(isLikeSigma)
    : undefined;
  return column === undefined
    ? ""
    : ` The column "${column}" is not used: if it holds y's uncertainties, give it as sigma.`;
}

/** Rows with no sigma all count alike, which is right only where they scatter alike. */
export function unweightedRows(fcn: StatedFCN): Warning[] {
  const { dataSets, priors } = fcn.problem();
  if (!dataSets.some(({ likelihood }) => !likelihood.hasKnownDispersion)) return [];
  if (priors.length > 0 || !dataSets.every(({ likelihood }) => !likelihood.hasKnownDispersion)) {
    const cause = "Rows with no sigma were weighed against priors or other data as if their sigma were 1";
    return [{ code: "unweighted", message: `${cause}, so the result depends on the units of y. Give a sigma.` }];
  }
  const ratio = dataSets.length > 1 ? scatterRatio(fcn) : 1;
  if (!(ratio > UNEQUAL_SCATTER)) return [];
  const cause = `With no sigma all rows count alike, but one data set or group scatters ${ratio.toPrecision(2)} times as much as another`;
  return [{ code: "unweighted", message: `${cause}, so the errors are wrong. Give each its sigma.` }];
}

/** The largest scatter over the least; 1 unless Bartlett's test puts the difference beyond chance. */
function scatterRatio(fcn: StatedFCN): number {
  const sets = fittedDataSets(fcn).flatMap(({ dataSet, values, free }) => {
    const { pull } = rowStatistics(dataSet, values);
    const dof = pull.length - free.length;
    return dof > 1 ? [{ dof, variance: dot(pull, pull) / dof }] : [];
  });
  const sum = (term: (set: (typeof sets)[number]) => number): number =>
    sets.reduce((total, set) => total + term(set), 0);
  const all = sum(({ dof }) => dof);
  const pooled = sum(({ dof, variance }) => dof * variance) / all;
  const correction = 1 + (sum(({ dof }) => 1 / dof) - 1 / all) / (3 * (sets.length - 1));
  const statistic = sum(({ dof, variance }) => dof * Math.log(pooled / variance)) / correction;
  const rounding = (1e-12 * fcn.objective().magnitude) ** 2;
  if (!(pooled > rounding && chiSquaredSurvival(statistic, sets.length - 1) < 1e-4)) return 1;
  const variances = sets.map(({ variance }) => variance);
  return Math.sqrt(Math.max(...variances) / Math.min(...variances));
}
