import { formatDate } from "../../data/column.js";
import { IMPLICIT_Y } from "../../fcn/data-set/bind.js";
import { NOISE_KEYS } from "../../fcn/likelihoods/cost-family.js";
import { familyNamed } from "../../fcn/likelihoods/registry.js";
import { type DataSetRecord, likelihoodIn, rowsUsedBy } from "../../inference/prediction/fitted-model.js";
import { responseNames } from "../../inference/prediction/points.js";
import type { DataSetSummary, FitSummary } from "../../report/summary.js";
import type { FitRecord } from "../result/record.js";
import type { SolvedFit } from "../result/solved-fit.js";
import { type FitSpec, namedRanges } from "../spec/spec.js";

type CutSummary = DataSetSummary["cuts"][number];

/** A result as the plain data that its reports are made from. */
export function summarise(result: SolvedFit): FitSummary {
  const { request, dataSets, estimate, derived, ...outcome } = result.record;
  return {
    ...outcome,
    dataSets: request.specs.map((spec, k) =>
      summariseDataSet(
        result.record,
        spec,
        dataSets.filter((each) => each.spec === k),
      ),
    ),
    priors: Object.entries(request.options.priors ?? {}).map(([name, [mean, sd]]) => ({ name, mean, sd })),
    constraints: request.options.constraints ?? [],
    parameters: result.parameterTable().map((row) => ({
      ...row,
      formula: row.status === "tied" ? estimate.ties[row.name] : undefined,
    })),
    derived: Object.entries(result.derived).map(([name, measured]) => ({
      name,
      formula: derived[name],
      ...measured,
    })),
    free: result.free,
    correlation: result.correlation,
  };
}

function summariseDataSet(record: FitRecord, spec: FitSpec, groups: readonly DataSetRecord[]): DataSetSummary {
  const { curve, source, dates, costName, family, group, rows } = groups[0];
  const { minimumName, hasKnownDispersion } = likelihoodIn(record, groups[0]);
  const { model, variables } = curve;
  const { sigma, sigmaX, trials, loss, yCovariance, cuts = [] } = spec;
  const ranges = namedRanges(spec, variables.at(0)?.column ?? "x");
  const allCuts: CutSummary[] = [...ranges.map(([column, [min, max]]) => ({ column, min, max })), ...cuts];
  const noise = NOISE_KEYS.flatMap((key) => (spec[key] === undefined ? [] : [[key, listed([spec[key]].flat())]]));
  return {
    ...{ source, sigmaX, trials, loss, rows },
    ...(noise.length > 0 && { noise: Object.fromEntries(noise) }),
    y: listed(responseNames(groups).map((y) => (y === IMPLICIT_Y ? "0" : y))),
    sigma: typeof sigma === "object" ? listed(sigma) : sigma,
    isExpression: model.body.isExpression,
    formula: String(model),
    variables: variables.map(({ column, names }) => ({
      name: names.find((name) => model.names.includes(name)) ?? column,
      column,
      isDate: dates.includes(column),
    })),
    cuts: allCuts.map((cut) => (dates.includes(cut.column) ? withDates(cut) : cut)),
    cost: (costName === family && familyNamed(family)?.label) || costName,
    minimumName,
    hasKnownDispersion,
    isCorrelated: yCovariance !== undefined,
    groups: group && { by: group.by, count: new Set(groups.map((each) => each.group?.label)).size },
    rowsUsed: rowsUsedBy(groups),
  };
}

function listed(entries: readonly (string | number)[]): string | undefined {
  return entries.length > 1 ? `[${entries.join(", ")}]` : entries.at(0)?.toString();
}

function withDates(cut: CutSummary): CutSummary {
  const [min, max] = [cut.min, cut.max].map((end) => (Number.isFinite(end) ? formatDate(end as number) : end));
  return { ...cut, min, max };
}
