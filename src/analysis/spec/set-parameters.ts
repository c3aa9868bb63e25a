import { listNames, suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { Prediction } from "../../fcn/curve/prediction.js";
import { redundantAmplitudes } from "../../fcn/curve/redundant-amplitudes.js";
import type { DataSet } from "../../fcn/data-set/data-set.js";
import { effectiveValue, type Parameter } from "../../fcn/parameters/parameter.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { startMoved } from "../../findings/catalogue/set-up.js";
import type { Warning } from "../../findings/warning.js";
import { isEarlierResult, type ParameterSpec } from "./spec.js";

/** Gives an FCN the limits, starts and fixed values of a spec, and refuses a fit that cannot be made. */
export function setParameters(fcn: StatedFCN, spec: ParameterSpec): Warning[] {
  const { dataSets } = fcn.problem();
  const limited = new Set<Parameter>();
  for (const [name, [lower, upper]] of generalFirst(fcn, spec.limits)) {
    fcn.setLimits(name, lower ?? -Infinity, upper ?? Infinity);
    for (const parameter of fcn.select(name, "limits")) limited.add(parameter);
  }
  for (const [name, value] of generalFirst(fcn, startValues(fcn, spec))) {
    for (const parameter of fcn.select(name, "start")) parameter.value = value;
  }
  for (const [name, value] of generalFirst(fcn, spec.fixed)) {
    for (const parameter of fcn.select(name, "fixed")) fix(parameter, value, limited.has(parameter));
  }
  if (spec.ties) requireKnownNamesInTies(fcn, spec);
  for (const dataSet of dataSets) fixRedundantAmplitudes(fcn, dataSet);
  requireVariable(fcn);
  requireEnoughRows(fcn);
  const warnings: Warning[] = [];
  for (const parameter of fcn.parameters()) warnings.push(...moveIntoLimits(parameter));
  for (const dataSet of dataSets) if (dataSet.y === undefined) requirePositiveDensity(fcn, dataSet);
  return warnings;
}

/** A setting for all groups, `tau`, comes before one for a single group, `tau_A`, so that the second wins. */
function generalFirst<Value>(fcn: StatedFCN, settings?: Readonly<Record<string, Value>>): [string, Value][] {
  if (!settings) return [];
  const { names, dataSets } = fcn.problem();
  const entries = Object.entries(settings);
  return dataSets.length === 1
    ? entries
    : entries.sort(([a], [b]) => Number(names.includes(a)) - Number(names.includes(b)));
}

/** An earlier result may be of another model, so only the names that fit are taken from it. */
function startValues(fcn: StatedFCN, { start = {}, ties }: ParameterSpec): Readonly<Record<string, number>> {
  const problem = fcn.problem();
  if (!isEarlierResult(start))
    return ties
      ? Object.fromEntries(
          Object.entries(start).filter(([name]) => !(name in problem.ties) && !Object.hasOwn(ties, name)),
        )
      : start;
  const known = new Set(
    problem.dataSets.flatMap(({ curve, parameterNames }) => [...curve.parameters, ...parameterNames]),
  );
  const usable = Object.entries(start.values).filter(([name, value]) => known.has(name) && Number.isFinite(value));
  if (usable.length > 0) return Object.fromEntries(usable) as Record<string, number>;
  const message = `The result given as start has ${listNames(Object.keys(start.values))}, and none is a parameter of this model. Leave the start out.`;
  throw new HippofitError("unknown-parameter", message);
}

function fix(parameter: Parameter, value: number, hasOwnLimits: boolean): void {
  const { name, lower, upper } = parameter;
  if (hasOwnLimits && !(value >= lower && value <= upper)) {
    throw new HippofitError(
      "conflicting-options",
      `"${name}" is fixed at ${value}, outside its limits of ${lower} to ${upper}. Change one of the two.`,
    );
  }
  parameter.value = value;
  parameter.fixed = true;
}

function moveIntoLimits(parameter: Parameter): Warning[] {
  const { name, value, lower, upper } = parameter;
  parameter.value = effectiveValue(parameter);
  return Number.isNaN(value) || value === parameter.value ? [] : [startMoved(name, value, [lower, upper])];
}

/** A tie may bring in a new parameter, but a misspelt name must not become one. */
function requireKnownNamesInTies(fcn: StatedFCN, { start, fixed, limits, priors }: ParameterSpec): void {
  const curves = fcn.problem().dataSets.map(({ curve }) => curve);
  const given = { ...(isEarlierResult(start) ? start.values : start), ...fixed, ...limits, ...priors };
  const inModels = curves.flatMap(({ model, noise }) => [...model.names, ...(noise?.names ?? [])]);
  const unknown = curves
    .flatMap(({ parameters }) => parameters)
    .find((name) => !inModels.includes(name) && !Object.hasOwn(given, name));
  if (unknown === undefined) return;
  const remedy = suggest(
    unknown,
    [...new Set(curves.flatMap(({ parameters }) => parameters))].filter((name) => name !== unknown),
    "parameters",
  );
  throw new HippofitError(
    "unknown-parameter",
    `In ties: "${unknown}" is not a parameter of the model. ${remedy} To add it as a new one, give it a start.`,
  );
}

function fixRedundantAmplitudes(fcn: StatedFCN, dataSet: DataSet): void {
  const others = fcn.problem().dataSets.filter(({ origin }) => origin !== dataSet.origin);
  for (const indices of redundantAmplitudes(dataSet)) {
    const amplitudes = indices.map((k) => fcn.select(dataSet.parameterNames[k], "fixed")[0]);
    const isSetElsewhere = ({ name, fixed, value }: Parameter): boolean =>
      (fixed && value !== 0) ||
      others.some((other) => other.parameterNames.includes(name) && !other.likelihood.isNormalised);
    if (!amplitudes[0].fixed && !amplitudes.some(isSetElsewhere)) fix(amplitudes[0], amplitudes[0].value || 1, false);
  }
}

function requireVariable(fcn: StatedFCN): void {
  const { dataSets, priors } = fcn.problem();
  const { curve, data, group } = dataSets[0];
  if (dataSets.length > 1 && !group) return;
  const isUsed =
    curve.model.formula === undefined ||
    curve.model.body.equations !== undefined ||
    curve.variables.some(({ names }) => names.some((name) => curve.model.names.includes(name)));
  if (isUsed || fcn.freeParameters().length <= dataSets.length * (1 + (curve.noise?.names.length ?? 0)) + priors.length)
    return;
  const wanted =
    curve.variables.length > 0 ? `x, which is ${listNames(curve.variables.map(({ column }) => column))}` : "a column";
  throw new HippofitError(
    "no-variable",
    `The formula has no variable: none of ${listNames(curve.parameters)} is ${wanted}. The columns are ${listNames(data.names)}; write one of them, or x, in the formula.`,
  );
}

function requireEnoughRows(fcn: StatedFCN): void {
  if (fcn.calcDegreesOfFreedom() >= 0) return;
  const { rowsUsed } = fcn.problem();
  const free = fcn.freeParameters().map(({ name }) => name);
  throw new HippofitError(
    "too-few-rows",
    `There are fewer rows to fit (${rowsUsed}) than free parameters (${free.length}: ${listNames(free)}). Add data, widen the cuts, or fix some parameters.`,
  );
}

function requirePositiveDensity(fcn: StatedFCN, { curve, domain, parameterNames, rows, data, used }: DataSet): void {
  const all = fcn.parameters();
  const values = new Float64Array(
    fcn
      .problem()
      .indicesOf(parameterNames)
      .map((index) => all[index].value),
  );
  if (values.some(Number.isNaN)) return;
  const density = Prediction.of(curve, domain, false).evaluate(values, rows);
  let row = 0;
  while (row < density.length && !(density[row] < 0)) row++;
  if (row === density.length) return;
  const place = `${curve.variables[0].column} = ${rows.columns[0][row]} (${data.place(used?.[row] ?? row)})`;
  throw new HippofitError(
    "negative-density",
    `The density is negative at the start: ${density[row].toPrecision(3)} at ${place}. Start from values that keep it positive over the whole range, or give no start.`,
  );
}
