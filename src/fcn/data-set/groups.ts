import { suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import type { ColumnOptions } from "./bind.js";
import { type DataSet, nameInGroup, withRows } from "./data-set.js";
import { readsWholeColumns, withSamples } from "./samples.js";
import { skippedRowsWarning } from "./select-rows.js";

/** One data set for each value of the grouping column, in order of first appearance. */
export function splitIntoGroups(
  dataSet: DataSet,
  { by, shared = [] }: NonNullable<ColumnOptions["groups"]>,
): DataSet[] {
  const { curve, data } = dataSet;
  if (dataSet.whitening) {
    throw new HippofitError(
      "conflicting-options",
      "yCovariance cannot be split into groups. Use fitTogether, with a matrix for each data set.",
    );
  }
  const unknown = shared.find((name) => !curve.parameters.includes(name));
  if (unknown !== undefined) {
    throw new HippofitError(
      "unknown-parameter",
      `groups shares "${unknown}", which is not an independent parameter. ${suggest(unknown, curve.parameters, "parameters")}`,
    );
  }
  const column = data.resolve(by);
  const labels = data.labels(column);
  const members = new Map<string, number[]>();
  for (let row = 0; row < dataSet.rows.length; row++) {
    const label = labels[dataSet.used?.[row] ?? row];
    if (!members.get(label)?.push(row)) members.set(label, [row]);
  }
  const unlabelled = members.get("")?.map((row) => dataSet.used?.[row] ?? row);
  members.delete("");
  if (members.size === 0)
    throw new HippofitError("no-rows", `No rows are left: column "${column}" is empty. Group by another column.`);

  const warnings = unlabelled ? [...dataSet.warnings, skippedRowsWarning(data, unlabelled)] : dataSet.warnings;
  const everyRow = new Map<string, number[]>();
  if (readsWholeColumns(curve))
    labels.forEach((label, row) => everyRow.get(label)?.push(row) ?? everyRow.set(label, [row]));
  return Array.from(members, ([label, rows]) => {
    const group = { by: column, label, shared };
    const parameterNames = curve.parameters.map((name) => nameInGroup(name, group));
    const own = withSamples(curve, data, everyRow.get(label), ` of group "${label}"`);
    return {
      ...withRows(dataSet, Int32Array.from(rows)),
      curve: own,
      count: rows.length,
      group,
      parameterNames,
      warnings,
    };
  });
}
