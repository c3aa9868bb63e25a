import type { MinimumName } from "../fcn/likelihoods/likelihood.js";
import {
  countOf,
  formatCost,
  formatNearOne,
  formatNumber,
  formatPValue,
  significant,
  typeset,
} from "../format-number.js";
import type { DataSetSummary, FitSummary } from "./summary.js";

/** A line of a report: what it is about, and what there is to say. */
export type Fact = readonly [label: string, text: string];

const METHODS: Readonly<Record<string, string>> = { lm: "Levenberg-Marquardt", bfgs: "BFGS" };
const COVARIANCES: Readonly<Record<string, string>> = {
  "gauss-newton": "the Jacobian",
  hessian: "the Hessian",
  "quasi-newton": "the quasi-Hessian",
  sandwich: "the sandwich estimator",
};
const [SUM_OF_SQUARES, LIKELIHOOD]: MinimumName[] = ["sum of squares", "-2 ln L"];
const STRONG_CORRELATION = 0.7;
const CORRELATIONS_LISTED = 6;

/** One sentence on whether the result can be used. */
export function verdict({ valid, converged, warnings }: FitSummary): string {
  if (valid) return warnings.length === 0 ? "Valid fit." : `Valid fit, with ${countOf(warnings.length, "warning")}.`;
  if (!converged) return "NOT VALID: the fit did not converge.";
  if (warnings.some(({ code }) => code === "saddle")) return "NOT VALID: the fit stopped at a saddle.";
  return "NOT VALID: the data do not determine every parameter.";
}

/** What was fitted to what, in a block for each data set, and what was assumed of the parameters. */
export function setupFacts({ dataSets, priors, constraints }: FitSummary): Fact[][] {
  const assumed: Fact[] = [
    ["Priors", priors.map(({ name, mean, sd }) => `${name} = ${mean} ± ${sd}`).join("; ")],
    ["Subject to", constraints.join("; ")],
  ];
  const blocks = dataSets.map(dataSetFacts);
  return (blocks.length === 1 ? [[...blocks[0], ...assumed]] : [...blocks, assumed]).map(stated);
}

/** Without the facts of which there is nothing to say. */
export function stated(facts: readonly Fact[]): Fact[] {
  return facts.filter(([, text]) => text !== "");
}

function describeCut({ column, min, max, invert }: DataSetSummary["cuts"][number]): string {
  const [low, high] = [min, max].map((end) => (typeof end === "string" || Number.isFinite(end) ? end : undefined));
  if (low !== undefined && high !== undefined) return `${column} ${invert ? "not " : ""}from ${low} to ${high}`;
  if (low !== undefined) return `${column} ${invert ? "<" : "≥"} ${low}`;
  return `${column} ${invert ? ">" : "≤"} ${high ?? Infinity}`;
}

function dataSetFacts(dataSet: DataSetSummary): Fact[] {
  const { formula, y, source, rows, rowsUsed, groups, variables, isExpression = true } = dataSet;
  const count = rowsUsed === rows ? countOf(rows, "row") : `${countOf(rowsUsed, "of", "of")} ${countOf(rows, "row")}`;
  const split = groups ? ` in ${countOf(groups.count, "group")} by ${groups.by}` : "";
  const columns = variables.map(({ name, column, isDate }) => {
    return `${name === column ? name : `${name} = ${column}`}${isDate ? " (seconds since 1970 in UTC)" : ""}`;
  });
  const taken =
    columns.length === 0 ? "" : `; ${columns.length === 1 ? "variable" : "variables"} ${columns.join(", ")}`;
  return [
    ["Model", y === undefined || !isExpression ? formula : `${y} = ${formula}`],
    [
      "Data",
      `${source === undefined ? "" : `${source}, `}${count}${split}${taken}${y === undefined || isExpression ? "" : `; y = ${y}`}`,
    ],
    ["Cuts", dataSet.cuts.map(describeCut).join("; ")],
    ["Cost", describeCost(dataSet)],
  ];
}

function describeCost(dataSet: DataSetSummary): string {
  const { cost, loss, isCorrelated } = dataSet;
  const parts = [cost];
  if (loss !== undefined) parts.push(`${loss} loss`);
  for (const key of ["sigma", "sigmaX", "trials"] as const) {
    if (dataSet[key] !== undefined) parts.push(`${key} = ${dataSet[key]}`);
  }
  for (const [key, value] of Object.entries(dataSet.noise ?? {})) parts.push(`${key} = ${value}`);
  if (isCorrelated) parts.push("with the covariance of y");
  if (dataSet.hasKnownDispersion === false) parts.push("unweighted");
  return parts.join(", ");
}

/** What was fitted, in a few words. */
export function subject({ dataSets }: FitSummary): string {
  if (dataSets.length > 1) return `Joint fit of ${dataSets.length} data sets`;
  const [{ y, variables, source }] = dataSets;
  return `Fit of ${y ?? variables[0].column}${source === undefined ? "" : ` in ${source}`}`;
}

/** What the minimum is a value of. */
function minimumName({ dataSets }: FitSummary): string {
  const names = dataSets.map((dataSet) => dataSet.minimumName);
  if (new Set(names).size === 1) return names[0];
  return names.includes(LIKELIHOOD) ? LIKELIHOOD : "joint cost";
}

/** The minimum, and what it says of the model. */
function goodness(summary: FitSummary): string {
  const { minimum, dof, statistics } = summary;
  const { reducedChiSquared, pValue, pooledChiSquared, pooledDof = NaN } = statistics;
  const name = minimumName(summary);
  const on = (value: number, degrees: number): string =>
    `${formatCost(value)} on ${countOf(degrees, "degree")} of freedom`;
  const notes: string[] = [];
  if (reducedChiSquared !== undefined) {
    const isScatter = name === SUM_OF_SQUARES;
    const figure = formatNumber(isScatter ? Math.sqrt(reducedChiSquared) : reducedChiSquared, 3);
    notes.push(`${isScatter ? "scatter" : "reduced"} ${figure}`);
  }
  if (pooledChiSquared !== undefined) notes.push(`in pooled bins, chi-squared ${on(pooledChiSquared, pooledDof)}`);
  if (pValue !== undefined) notes.push(formatPValue(pValue));
  const figure = name === LIKELIHOOD ? `= ${formatCost(minimum)}` : on(minimum, dof);
  return `${name} ${figure}${notes.length > 0 ? ` (${notes.join(", ")})` : ""}`;
}

/** The same for a legend. A likelihood's minimum means nothing alone, and is left out. */
export function shortGoodness(summary: FitSummary): string[] {
  const { minimum, dof, statistics } = summary;
  const { reducedChiSquared, pValue, pooledChiSquared, pooledDof } = statistics;
  const name = minimumName(summary);
  const notes = pValue === undefined ? [] : [formatPValue(pValue)];
  if (reducedChiSquared !== undefined && name === SUM_OF_SQUARES) {
    notes.unshift(`scatter = ${typeset(significant(Math.sqrt(reducedChiSquared), 3))}`);
  } else if (reducedChiSquared !== undefined) {
    notes.unshift(`${name === "deviance" ? name : "χ²"}/dof = ${formatCost(minimum)}/${dof}`);
  } else if (pooledChiSquared !== undefined) {
    notes.unshift(`pooled χ²/dof = ${formatCost(pooledChiSquared)}/${pooledDof}`);
  }
  return notes.length > 0 ? [notes.join(", ")] : [];
}

function criteria({ rSquared, aic, bic }: FitSummary["statistics"]): string {
  const figures = rSquared === undefined ? [] : [`R² ${formatNearOne(rSquared)}`];
  if (aic !== undefined) figures.push(`AIC ${aic.toFixed(1)}`);
  if (bic !== undefined) figures.push(`BIC ${bic.toFixed(1)}`);
  return figures.join(", ");
}

function strongCorrelations({ free, correlation }: FitSummary): string {
  const pairs: { first: string; second: string; value: number }[] = [];
  free.forEach((first, i) => {
    for (let j = i + 1; j < free.length; j++) {
      const value = correlation[i][j];
      if (Math.abs(value) >= STRONG_CORRELATION) pairs.push({ first, second: free[j], value });
    }
  });
  const listed = pairs
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
    .slice(0, CORRELATIONS_LISTED)
    .map(({ first, second, value }) => `${first} and ${second} ${value > 0 ? "+" : ""}${formatNearOne(value)}`);
  const unlisted = pairs.length - listed.length;
  return [...listed, ...(unlisted > 0 ? [`${countOf(unlisted, "more pair")} above ${STRONG_CORRELATION}`] : [])].join(
    "; ",
  );
}

function describeErrors({ covarianceKind, errorScale }: FitSummary): string {
  const isScaled = errorScale === "scaled" && covarianceKind !== "sandwich";
  return `one sigma, from ${COVARIANCES[covarianceKind] ?? covarianceKind}${isScaled ? ", scaled to the scatter of the data" : ""}`;
}

/** How good the fit is and how it ended. What does not apply is left out. */
export function outcomeFacts(summary: FitSummary): Fact[] {
  const { method, iterations, termination, free } = summary;
  const from = summary.searched ? " from a searched start" : "";
  const run = free.length === 0 ? "" : `${METHODS[method] ?? method}, ${countOf(iterations, "iteration")}${from}. `;
  const facts: Fact[] = [
    ["Minimum", goodness(summary)],
    ["Measures", criteria(summary.statistics)],
    ["Correlated", strongCorrelations(summary)],
    ["Errors", free.length === 0 ? "" : describeErrors(summary)],
    ["Stopped", run + termination.message],
  ];
  return stated(facts);
}
