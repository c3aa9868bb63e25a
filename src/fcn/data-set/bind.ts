import type { DataSource } from "../../data/data-source.js";
import type { TupleCut } from "../../data/tuple-cut.js";
import { HippofitError } from "../../error.js";
import { ofResponse } from "../../findings/catalogue/set-up.js";
import type { Warning } from "../../findings/warning.js";
import type { Samples } from "../../formula/graph/node.js";
import { Graph } from "../../formula/graph/graph.js";
import { rowOf } from "../../formula/structure/value-at.js";
import { mapped } from "../../mapped.js";
import { extent } from "../../math/vector.js";
import { NO_SAMPLES } from "../../models/formula-body.js";
import type { Model } from "../../models/model.js";
import { Curve, type CurveDefinition } from "../curve/curve.js";
import type { Likelihood } from "../likelihoods/likelihood.js";
import type { RowCost } from "../likelihoods/row-cost.js";
import { whiteningFactor } from "../objective/whitening.js";
import type { Ties } from "../parameters/ties.js";
import { binCentres } from "./bins.js";
import type { DataSet } from "./data-set.js";
import { domainOf } from "./domain.js";
import { unreadInputs } from "./inputs.js";
import type { ResponseColumn, ResponseSource } from "./responses.js";
import { columnsOf, columnValues, refuseBareColumnNumbers, type RowValues, rowValues } from "./row-values.js";
import { wholeColumns, withSamples } from "./samples.js";
import { pick, type RowFilter, selectRows } from "./select-rows.js";
import { findVariables, guessedX, onlyColumnLeft, type Variable } from "./variables.js";

/** How a table's columns are used. */
export interface ColumnOptions {
  /** The column or columns that are the model's variables. Default: the names in the formula that are columns. */
  readonly x?: string | readonly string[];
  /**
   * A column, or a formula of columns; a list for several responses; or 0 for an implicit relation.
   * Default: the column that the model's left side names, else the column `y`, else the only numeric column left.
   */
  readonly y?: ResponseSource | readonly ResponseSource[];
  /** `[low, high]` on x: a cut, and where densities are normalised. */
  readonly range?: readonly [number, number];
  /** The columns of each bin's edges. The model is then a density in x, integrated over the bin. */
  readonly binEdges?: readonly [string, string];
  /** Splits the rows by a column. The parameters that are not shared are fitted once per group, as `name_group`. */
  readonly groups?: { readonly by: string; readonly shared?: readonly string[] };
}

/** The y of an implicit relation: a formula that is 0, and that no column is called. */
export const IMPLICIT_Y = "(0)";

export interface BindRequest {
  readonly costName: string;
  readonly cost: RowCost;
  readonly likelihood: Likelihood;
  readonly origin: number;
  readonly model: Model;
  readonly data: DataSource;
  readonly options: ColumnOptions;
  readonly cuts: readonly TupleCut[];
  readonly ties: Ties;
  readonly steps: CurveDefinition["steps"];
  /** Which of several responses this is, and all of them. */
  readonly response?: ResponseColumn;
  readonly responses?: readonly ResponseColumn[];
}

/** Binds a model and a cost to a table: finds the columns, applies the cuts and skips incomplete rows. */
export function bindDataSet(request: BindRequest): DataSet {
  const { costName, cost, likelihood, origin, model, data, options, ties, steps, response } = request;
  const { variables, y, guesses, samples } = chooseColumns(request);
  const { table, inputs } = readColumns(request, variables, y);
  const { used, warnings } = selectRows(data, table, filtersOf(request, variables, table), doseRows(data, samples));
  const length = used?.length ?? data.rows;
  const rows = { columns: mapped(table, ({ values }) => pick(values, used)), length };
  const probed = model.probedAt(() => probePoints(rows.columns.slice(0, variables.length)), options);
  const bare = Curve.of({ model: probed, variables, ties, steps, samples, output: response?.output });
  const curve = options.groups ? bare : withSamples(bare, data);
  if (y === IMPLICIT_Y && curve.build(new Graph(), [[0, 1]]).op === "==")
    throw new HippofitError(
      "conflicting-options",
      'With y 0 the model is the quantity that should be 0, and "==" only compares. Write left - right.',
    );
  const isDensity = cost.events === true || curve.hasPdf;
  if (isDensity && variables.length !== 1) {
    const found = variables.length === 0 ? "none" : variables.map(({ column }) => `"${column}"`).join(", ");
    throw new HippofitError(
      "not-one-variable",
      `A density needs exactly one variable, and this model has ${found}. Name one column as x.`,
    );
  }
  const edges = options.binEdges ? rows.columns.slice(-2) : rows.columns.slice(0, 1);
  const domain =
    isDensity || (curve.usesDomain && variables.length > 0)
      ? domainOf(
          edges,
          options.range,
          request.cuts.filter((cut) => data.find(cut.column) === variables[0].column),
        )
      : [];
  const whitening = cost.covariance && whiteningFactor(cost.covariance, data.rows, used);
  const parameterNames = curve.parameters;
  return {
    costName,
    cost,
    likelihood,
    origin,
    response: response?.index,
    curve,
    domain,
    parameterNames,
    data,
    y,
    table,
    inputs,
    used,
    rows,
    count: length,
    whitening,
    warnings: guesses.concat(response && y ? warnings.map((warning) => ofResponse(y, warning)) : warnings),
  };
}

/** A few rows of the variables: those at the ends of each, and some in between. */
function probePoints(columns: readonly Float64Array[]): number[][] {
  const spread = [0, 1, 2, 3, 4, 5, 6].map((k) => Math.floor((k * columns[0].length) / 7));
  const ends = columns.flatMap((column) => extent(column).map((end) => column.indexOf(end)));
  return [...new Set([...spread, ...ends])].map((row) => rowOf(columns, row));
}

function chooseColumns({ cost, model, data, options, response, responses }: BindRequest): {
  variables: Variable[];
  y: string | undefined;
  guesses: Warning[];
  /** The inputs of differential equations, still without their cells. */
  samples?: Samples[];
} {
  if (cost.events && (options.y !== undefined || options.binEdges || response)) {
    const remedy = 'Leave them out, or for counts in bins use cost "poisson".';
    throw new HippofitError(
      "conflicting-options",
      `An unbinned fit has one row per event, and no y or binEdges. ${remedy}`,
    );
  }
  const given = response ? response.y : (options.y as ResponseSource | undefined);
  const isImplicit = given === 0 || (given === "0" && !data.has("0"));
  const byName = (name: string | undefined): string | undefined => (name === undefined ? undefined : data.find(name));
  const named = cost.events || isImplicit ? undefined : (given ?? byName(model.body.outputs[0].name) ?? data.find("y"));
  const ofOthers = responses?.flatMap(({ y, sigma }) => [y, sigma]) ?? [];
  const taken: string[] = [];
  for (const source of [
    named,
    ...ofOthers,
    ...(cost.inputs ? Object.values(cost.inputs) : []),
    ...(options.binEdges ?? []),
  ]) {
    const column = typeof source === "string" ? data.find(source) : undefined;
    if (column !== undefined) taken.push(column);
  }
  const x = typeof options.x === "string" ? [options.x] : (options.x ?? model.x);
  const grouping = options.groups ? [data.resolve(options.groups.by)] : [];
  const inY = named === undefined ? [] : columnsOf(data, named);
  const inOthers = responses?.flatMap(({ y }) => columnsOf(data, y)) ?? [];
  const whole = wholeColumns(model, data);
  const variables = findVariables(model, data, {
    x,
    taken,
    unlikely: [...inY, ...inOthers, ...grouping, ...model.body.columnUses.flatMap(({ y }) => data.find(y) ?? [])],
    binned: options.binEdges !== undefined,
  });
  if (named !== undefined && inY.length === 0) {
    refuseBareColumnNumbers(data, named);
    data.resolve(named);
  }
  const used = [...taken, ...grouping, ...whole, ...mapped(variables, ({ column }) => column)];
  const y = isImplicit ? IMPLICIT_Y : cost.events ? undefined : (named ?? onlyColumnLeft(data, used));
  const inputs = model.body.equations ? unreadInputs(model, data, variables, taken) : [];
  const samples = inputs.length > 0 ? [...model.body.columnUses.map(() => NO_SAMPLES), ...inputs] : undefined;
  if (x || options.binEdges || used.length >= data.names.length) return { variables, y, samples, guesses: [] };
  return { variables, y, samples, guesses: guessedX(data, variables, [...used, ...inY, ...inOthers, y ?? ""]) };
}

function readColumns(
  { cost, data, options }: BindRequest,
  variables: readonly Variable[],
  y: string | undefined,
): Pick<DataSet, "table" | "inputs"> {
  const aliases = new Map<string, RowValues>();
  const edges = options.binEdges?.map((edge) => rowValues(data, edge, aliases));
  if (edges && variables.length === 0) {
    throw new HippofitError(
      "no-x",
      "With binEdges the model is a density in x. Write it in `x`, or name its variable as x.",
    );
  }
  const table = mapped(variables, ({ column }, k) =>
    edges && k === 0 ? binCentres(edges) : columnValues(data, column),
  );
  const inputs: string[] = [];
  const add = (name: string, values: RowValues): void => {
    inputs.push(name);
    table.push(values);
  };
  if (table.length > 0) aliases.set("x", table[0]);
  if (y !== undefined) {
    add("y", rowValues(data, y, aliases));
    aliases.set("y", table[table.length - 1]);
  }
  for (const [name, source] of Object.entries(cost.inputs ?? {})) add(name, rowValues(data, source, aliases));
  edges?.forEach((edge, k) => add(k === 0 ? "low" : "high", edge));
  return { table, inputs };
}

function filtersOf(
  { data, options, cuts }: BindRequest,
  variables: readonly Variable[],
  table: readonly RowValues[],
): RowFilter[] {
  const filters: RowFilter[] = mapped(cuts, (cut) => ({
    on: columnValues(data, data.resolve(cut.column)),
    cut,
    accepts: (value) => cut.accepts(value),
  }));
  if (!options.range) return filters;
  const [low, high] = options.range;
  if (!(low < high))
    throw new HippofitError(
      "reversed-range",
      `The range ${low} to ${high} is empty or reversed. Give the lower end first.`,
    );
  if (variables.length === 0)
    throw new HippofitError("no-x", "A range applies to x, and this model has no variable. Name a column as x.");
  const ends = options.binEdges ? table.slice(-2) : table.slice(0, 1);
  // Edges are often sums of a rounded width, and a bin must not be lost to the last digit.
  const tolerance = options.binEdges && high - low < Infinity ? 1e-12 * (high - low) : 0;
  const accepts = (value: number): boolean => value >= low - tolerance && value <= high + tolerance;
  const cut = { column: variables[0].column, min: low, max: high, invert: false };
  return [...filters, ...ends.map((on) => ({ on, cut, accepts }))];
}

/** A row that gives a dose has done its job, even if nothing was observed in it. */
function doseRows(data: DataSource, samples: readonly Samples[] | undefined): ((row: number) => boolean) | undefined {
  const doses = samples?.flatMap(({ name, dose }) =>
    name !== undefined && dose !== undefined ? [data.column(name)] : [],
  );
  return doses && ((row) => doses.some((cells) => Math.abs(cells[row]) > 0));
}
