// The columns of a model with differential equations: its one variable, its inputs and its doses.
import type { DataSource } from "../../data/data-source.js";
import { HippofitError } from "../../error.js";
import type { Samples } from "../../formula/graph/node.js";
import type { EquationNames } from "../../models/body.js";
import { NO_SAMPLES } from "../../models/formula-body.js";
import type { Model } from "../../models/model.js";
import { pick } from "./select-rows.js";
import type { Variable } from "./variables.js";

/** The names that are inputs, with no cells yet. `taken` are the columns of y and its sigma. */
export function unreadInputs(
  model: Model,
  data: DataSource,
  [variable]: readonly Variable[],
  taken: readonly string[],
): Samples[] {
  const { continuous, doses } = model.body.equations as EquationNames;
  const isInput = (name: string): boolean =>
    model.writtenNames.includes(name) && data.has(name) && !taken.includes(name) && !variable.names.includes(name);
  const ofDoses = doses.flatMap(({ state, names }, dose) => {
    if (names.some(isInput)) return names.filter(isInput).map((name) => ({ ...NO_SAMPLES, name, dose }));
    const remedy = "Its formula needs a column that is filled in the rows of the doses, and is spelt as in the table.";
    throw new HippofitError("unknown-column", `The dose of "${state}" names no column. ${remedy}`);
  });
  return [...[...new Set(continuous)].filter(isInput).map((name) => ({ ...NO_SAMPLES, name })), ...ofDoses];
}

/** The cells of one column of a dose statement. The column with fewest cells says which rows are doses. */
export function doseCells(
  data: DataSource,
  x: string,
  name: string,
  columns: readonly string[],
  rows: readonly number[],
): Samples {
  const filled = columns.map((column) => rows.filter((row) => !Number.isNaN(data.column(column)[row])));
  const given = filled.reduce((fewest, each) => (each.length < fewest.length ? each : fewest));
  for (const column of [x, name]) {
    const row = given.find((each) => !Number.isFinite(data.column(column)[each]));
    if (row !== undefined)
      throw new HippofitError(
        "bad-data",
        `Column "${column}", ${data.place(row)}: the row is a dose, and needs a finite number here. Fill in the cell.`,
      );
  }
  const doses = given.filter((row) => columns.some((column) => data.column(column)[row] !== 0));
  return { x: pick(data.column(x), doses), y: pick(data.column(name), doses) };
}

/** The one value of a column in an initial value. `where` names the group. */
export function constantCell(data: DataSource, name: string, rows: readonly number[], where: string): Samples {
  const cells = data.column(name);
  const filled = rows.filter((row) => !Number.isNaN(cells[row]));
  const other = filled.find((row) => cells[row] !== cells[filled[0]]);
  if (other === undefined && filled.length > 0) return { x: Float64Array.of(0), y: Float64Array.of(cells[filled[0]]) };
  if (other === undefined)
    throw new HippofitError(
      "bad-data",
      `Column "${name}"${where} is empty, and an initial value needs it. Fill it in.`,
    );
  const cause = `Column "${name}"${where} is in an initial value, so it must be constant. It is ${cells[filled[0]]} in ${data.place(filled[0])} and ${cells[other]} in ${data.place(other)}.`;
  throw new HippofitError(
    "bad-data",
    `${cause} If the rows are separate runs, fit them as groups; if it is meant as a parameter, rename that.`,
  );
}
