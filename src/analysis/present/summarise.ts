import { formatDate } from "../../data/column.js";
import type { DataSetRecord } from "../../inference/prediction/fitted-model.js";
import type { Interval } from "../../inference/profile/interval.js";
import type { DataSetSummary, FitSummary } from "../../report/summary.js";
import type { FitResult } from "../result/fit-result.js";
import type { FitSpec } from "../spec/spec.js";

type Cut = DataSetSummary["cuts"][number];

/** A result as the plain data that its reports are made from, with any profile intervals by name. */
export function summarise(result: FitResult, intervals?: ReadonlyMap<string, Interval>): FitSummary {
  const { request, dataSets, estimate, derived, ...outcome } = result.record;
  return {
    ...outcome,
    dataSets: request.specs.map((spec, k) =>
      summariseDataSet(
        spec,
        dataSets.filter((each) => each.spec === k),
      ),
    ),
    priors: Object.entries(request.options.priors ?? {}).map(([name, [mean, sd]]) => ({ name, mean, sd })),
    constraints: request.options.constraints ?? [],
    parameters: result.parameterTable().map((row) => ({
      ...row,
      formula: row.status === "tied" ? estimate.ties[row.name] : undefined,
      interval: intervals?.get(row.name),
    })),
    derived: Object.entries(result.derived).map(([name, measured]) => ({
      name,
      formula: derived[name],
      ...measured,
      interval: intervals?.get(name),
    })),
    free: result.free,
    correlation: result.correlation,
  };
}

function summariseDataSet(spec: FitSpec, groups: readonly DataSetRecord[]): DataSetSummary {
  const { curve, source, y, dates, costName, group, rows } = groups[0];
  const { model, variables } = curve;
  const { sigma, sigmaX, trials, loss, yCovariance, cuts = [], range } = spec;
  const allCuts: Cut[] = range ? [{ column: variables[0].column, min: range[0], max: range[1] }, ...cuts] : [...cuts];
  return {
    ...{ source, y, sigma, sigmaX, trials, loss, rows },
    formula: String(model),
    variables: variables.map(({ column, names }) => ({
      name: names.find((name) => model.names.includes(name)) ?? column,
      column,
      isDate: dates.includes(column),
    })),
    cuts: allCuts.map((cut) => (dates.includes(cut.column) ? withDates(cut) : cut)),
    cost: costName,
    isCorrelated: yCovariance !== undefined,
    groups: group && { by: group.by, count: groups.length },
    rowsUsed: groups.reduce((sum, { rowsUsed }) => sum + rowsUsed, 0),
  };
}

function withDates(cut: Cut): Cut {
  const [min, max] = [cut.min, cut.max].map((end) => (Number.isFinite(end) ? formatDate(end as number) : end));
  return { ...cut, min, max };
}
