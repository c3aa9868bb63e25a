import type { Statistics } from "../../assessment/statistics.js";
import { undeterminedIn } from "../../covariance/covariance.js";
import { type DataSet, inputOf } from "../../fcn/data-set/data-set.js";
import { distinctRows } from "../../fcn/data-set/responses.js";
import { effectiveValue } from "../../fcn/parameters/parameter.js";
import type { Warning } from "../../findings/warning.js";
import type { Estimate } from "../../inference/estimate.js";
import type { DataSetRecord, FittedModel } from "../../inference/prediction/fitted-model.js";
import { mapped } from "../../mapped.js";
import { extent, vectorOf } from "../../math/vector.js";
import { definitionsOf } from "../../models/model.js";
import type { Iteration } from "../../optimize/run.js";
import type { Termination } from "../../optimize/solver.js";
import { runChecks } from "../diagnostics/checks.js";
import type { FitRequest } from "../spec/spec.js";
import type { Minimum } from "../strategy/find-minimum.js";
import { isValid } from "../strategy/run-fitter.js";

/** All of a result that does not need the data, and so all that is saved. */
export interface FitRecord extends FittedModel {
  readonly request: FitRequest;
  readonly method: string;
  /** The fitter began where a search led. */
  readonly searched: boolean;
  readonly statistics: Statistics;
  readonly valid: boolean;
  readonly termination: Termination;
  readonly iterations: number;
  readonly evaluations: number;
  readonly warnings: readonly Warning[];
  readonly trace?: readonly Iteration[];
}

/** `earlier` are the warnings from setting the fit up. */
export function recordOf(request: FitRequest, found: Minimum, earlier: readonly Warning[]): FitRecord {
  const { fcn, outcome, covariance } = found;
  const problem = fcn.problem();
  const { dataSets } = problem;
  const { errorScale, statistics } = found.assessment;
  const [minimum, dof] = [outcome.value, fcn.calcDegreesOfFreedom()];
  const estimate = estimateOf(found);
  const warnings = runChecks({ found, estimate, request }).concat(found.warnings, earlier);
  for (const dataSet of dataSets) {
    for (const warning of dataSet.data.warnings.concat(dataSet.warnings))
      if (!warnings.includes(warning)) warnings.push(warning);
  }
  return {
    request,
    dataSets: withDistinctRows(mapped(dataSets, describe), dataSets),
    estimate,
    derived: problem.derived(),
    method: found.method,
    searched: found.searched,
    covarianceKind: covariance.kind,
    errorScale,
    minimum,
    dof,
    statistics,
    converged: outcome.converged,
    valid: isValid(found),
    termination: outcome.termination,
    iterations: outcome.iterations,
    evaluations: outcome.evaluations,
    warnings,
    trace: found.trace,
  };
}

function estimateOf({ fcn, covariance, assessment: { rms, scatter } }: Minimum): Estimate {
  const { names, ties, dataSets } = fcn.problem();

  return {
    names,
    ties,
    define: definitionsOf(mapped(dataSets, ({ curve }) => curve.model)),
    values: vectorOf(fcn.parameters(), effectiveValue),
    free: fcn.layout().free,
    factor: covariance.factor,
    // The sandwich has the rows' scatter in it already.
    scale: covariance.kind === "sandwich" ? 1 : rms,
    scatter,
    undetermined: undeterminedIn(covariance),
  };
}

function describe(dataSet: DataSet): DataSetRecord {
  const { curve, domain, parameterNames, costName, group, origin, data, y, rows } = dataSet;
  const dates = mapped(curve.variables, ({ column }) => column).filter(
    (column) => data.has(column) && data.kind(column) === "date",
  );
  return {
    curve,
    domain,
    parameterNames,
    costName,
    family: dataSet.likelihood.family,
    group,
    spec: origin,
    source: data.source,
    y,
    dates,
    extent: extentOf(dataSet),
    constants: constantsOf(dataSet),
    rows: data.rows,
    rowsUsed: rows.length,
  };
}

function withDistinctRows(records: DataSetRecord[], dataSets: readonly DataSet[]): DataSetRecord[] {
  if (dataSets.every(({ response }) => response === undefined)) return records;
  const keyOf = ({ origin, group }: DataSet): string => `${origin} ${group?.label}`;
  const together = new Map<string, DataSet[]>();
  for (const dataSet of dataSets) together.set(keyOf(dataSet), [...(together.get(keyOf(dataSet)) ?? []), dataSet]);
  return records.map((record, k) => {
    const all = together.get(keyOf(dataSets[k])) as DataSet[];
    return { ...record, response: dataSets[k].response, distinctRows: all[0] === dataSets[k] ? distinctRows(all) : 0 };
  });
}

function extentOf(dataSet: DataSet): [number, number] {
  const [low, high] = [inputOf(dataSet, "low"), inputOf(dataSet, "high")];
  return low && high ? [extent(low)[0], extent(high)[1]] : extent(dataSet.rows.columns[0]);
}

function constantsOf(dataSet: DataSet): Record<string, number> {
  const constants: Record<string, number> = {};
  for (const name in dataSet.cost.inputs) {
    const values = inputOf(dataSet, name) as Float64Array;
    let row = 1;
    while (row < values.length && values[row] === values[0]) row++;
    if (row === values.length) constants[name] = values[0];
  }
  return constants;
}
