import type { DataSource } from "../../data/data-source.js";
import { splitLimits } from "../../data/limit-cells.js";
import type { TupleCut } from "../../data/tuple-cut.js";
import { listNames, suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { ofResponse } from "../../findings/catalogue/set-up.js";
import { phrase, specKey } from "../../findings/message.js";
import type { Warning } from "../../findings/warning.js";
import { Graph } from "../../formula/graph/graph.js";
import type { Samples } from "../../formula/graph/node.js";
import { rowOf } from "../../formula/structure/value-at.js";
import { mapped } from "../../mapped.js";
import { extent } from "../../math/vector.js";
import { NO_SAMPLES } from "../../models/formula-body.js";
import type { Model } from "../../models/model.js";
import { Curve, type CurveDefinition, type Domain } from "../curve/curve.js";
import type { Likelihood } from "../likelihoods/likelihood.js";
import type { RowCost } from "../likelihoods/row-cost.js";
import { inputFor } from "../objective/cost-terms.js";
import { whiteningFactor } from "../objective/whitening.js";
import type { Ties } from "../parameters/ties.js";
import { binCentres } from "./bins.js";
import type { DataSet } from "./data-set.js";
import { domainOf, supportOf } from "./domain.js";
import { unreadInputs } from "./inputs.js";
import type { ResponseColumn, ResponseSource } from "./responses.js";
import { columnsOf, columnValues, refuseBareColumnNumbers, type RowValues, rowValues } from "./row-values.js";
import { wholeColumns, withSamples } from "./samples.js";
import { pick, type RowFilter, selectRows } from "./select-rows.js";
import { noiseParameters, statedColumns } from "./stated-names.js";
import { findVariables, guessedX, onlyColumnLeft, type Variable, withTemplates } from "./variables.js";

/** How a table's columns are used. */
export interface ColumnOptions {
  /** The column or columns that are the model's variables. Default: the names in the formula that are columns. */
  readonly x?: string | readonly string[];
  /**
   * A column, or a formula of columns; a list for several responses; or 0 for an implicit relation.
   * Default: the column that the model's left side names, else the column `y`, else the only numeric column left.
   */
  readonly y?: ResponseSource | readonly ResponseSource[];
  /** `[low, high]` on x, or for each of two variables by name: a cut, and where densities are normalised. */
  readonly range?: readonly [number, number] | Readonly<Record<string, readonly [number, number]>>;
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
  /** The same cost with a column of censoring flags, if it takes one and has none. */
  readonly withCensoring?: (flag: string) => Pick<BindRequest, "cost" | "likelihood">;
}

/** Binds a model and a cost to a table: finds the columns, applies the cuts and skips incomplete rows. */
export function bindDataSet(request: BindRequest): DataSet {
  const { costName, cost, likelihood, origin, model, data, options, ties, steps, response } = request;
  const { variables, y, guesses, samples } = chooseColumns(request);
  const split =
    request.withCensoring &&
    splitLimits(data, y === undefined ? (variables.at(0)?.column ?? "") : (data.find(y) ?? ""));
  const censoring = split && request.withCensoring(split.flag);
  if (censoring?.cost.inputs?.censored !== undefined && split) {
    const chosen = {
      ...options,
      x: options.x ?? (cost.events ? variables[0].column : undefined),
      y: cost.events ? undefined : y,
    };
    return bindDataSet({ ...request, ...censoring, data: split.data, options: chosen, withCensoring: undefined });
  }
  const { table, inputs } = readColumns(request, variables, y);
  const ranges = rangesOf(options.range, variables, data);
  const { used, warnings } = selectRows(
    data,
    table,
    filtersOf(request, variables, ranges, table),
    doseRows(data, samples),
  );
  const length = used?.length ?? data.rows;
  const rows = { columns: mapped(table, ({ values }) => pick(values, used)), length };
  const probed = model.probedAt(() => probePoints(rows.columns.slice(0, variables.length)), options);
  const noise = cost.stated && noiseParameters(statedFormulas(request), probed, data, variables);
  const plain = Curve.of({ model: probed, variables, ties, steps, samples, noise, output: response?.output });
  const isDensity = cost.events === true || plain.hasPdf;
  const edges = options.binEdges ? rows.columns.slice(-2) : rows.columns.slice(0, 1);
  const domainAlong = (k: number): Domain =>
    domainOf(
      k === 0 ? edges : [rows.columns[k]],
      ranges[k],
      request.cuts.filter((cut) => data.find(cut.column) === variables[k].column),
    );
  if (isDensity) requireDensityVariables(variables, options);
  const bare =
    isDensity && variables.length === 2
      ? Curve.of({ ...plain.definition, across: oneStretch(domainAlong(1), variables[1]) })
      : plain;
  const curve = options.groups ? bare : withSamples(bare, data);
  if (y === IMPLICIT_Y && curve.build(new Graph(), [[0, 1]]).op === "==")
    throw new HippofitError(
      "conflicting-options",
      'With y 0 the model is the quantity that should be 0, and "==" only compares. Write left - right.',
    );
  if (cost.events && cost.inputs?.censored !== undefined && ranges[0] === undefined)
    throw new HippofitError(
      "missing-option",
      phrase`A censored event lies beyond its cell, so the data do not show where the density ends. Give ${specKey("range")}, such as 0 to infinity.`,
    );
  const domain = isDensity || (curve.usesDomain && variables.length > 0) ? domainAlong(0) : [];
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

/** Those of all responses, so that they have the same parameters. */
function statedFormulas({ cost, responses = [] }: BindRequest): string[] {
  return [
    ...responses.flatMap(({ noise }) => (noise === undefined ? [] : String(noise))),
    ...Object.values(cost.stated ?? {}),
  ];
}

function requireDensityVariables(variables: readonly Variable[], { binEdges }: ColumnOptions): void {
  if (variables.length === 1 || (variables.length === 2 && !binEdges)) return;
  const found = variables.length === 0 ? "none" : listNames(variables.map(({ column }) => column));
  const needed = binEdges ? "in bins needs exactly one variable" : "needs one variable or two";
  throw new HippofitError(
    "not-one-variable",
    `A density ${needed}, and this model has ${found}. Name the columns that are x.`,
  );
}

function oneStretch(domain: Domain, { column }: Variable): Domain[number] {
  const [stretch, other] = supportOf(domain);
  if (other === undefined) return stretch;
  throw new HippofitError(
    "conflicting-options",
    `A stretch can be excluded only from a density's first variable. Put "${column}" first in x.`,
  );
}

/** The range of each variable, if it has one. */
function rangesOf(
  range: ColumnOptions["range"],
  variables: readonly Variable[],
  data: DataSource,
): (Domain[number] | undefined)[] {
  if (range === undefined) return [];
  if (variables.length === 0)
    throw new HippofitError("no-x", "A range applies to x, and this model has no variable. Name a column as x.");
  const ranges: (Domain[number] | undefined)[] = [];
  for (const [name, [low, high]] of Array.isArray(range)
    ? [[variables[0].column, range] as const]
    : Object.entries(range as Record<string, Domain[number]>)) {
    const k = variables.findIndex(
      ({ column, names }) => column === name || names.includes(name) || column === data.find(name),
    );
    if (k < 0)
      throw new HippofitError(
        "unknown-column",
        `range names "${name}", which is no variable of the model. ${suggest(
          name,
          variables.map(({ column }) => column),
          "variables",
        )}`,
      );
    if (!(low < high))
      throw new HippofitError(
        "reversed-range",
        `The range ${low} to ${high} is empty or reversed. Give the lower end first.`,
      );
    ranges[k] = [low, high];
  }
  return ranges;
}

/** A few rows of the variables: those at the ends of each, and some in between. */
function probePoints(columns: readonly Float64Array[]): number[][] {
  const spread = [0, 1, 2, 3, 4, 5, 6].map((k) => Math.floor((k * columns[0].length) / 7));
  const ends = columns.flatMap((column) => extent(column).map((end) => column.indexOf(end)));
  return [...new Set([...spread, ...ends])].map((row) => rowOf(columns, row));
}

function chooseColumns(request: BindRequest): {
  variables: Variable[];
  y: string | undefined;
  guesses: Warning[];
  /** The inputs of differential equations, still without their cells. */
  samples?: Samples[];
} {
  const { cost, model, data, options, response, responses } = request;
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
  const ofOthers = responses?.flatMap(({ y, sigma, censored }) => [y, sigma, censored]) ?? [];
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
  const whole = [
    ...wholeColumns(model, data),
    ...(cost.stated ? statedColumns(statedFormulas(request), model, data) : []),
  ];
  const found = findVariables(model, data, {
    x,
    taken,
    unlikely: [...inY, ...inOthers, ...grouping, ...model.body.columnUses.flatMap(({ y }) => data.find(y) ?? [])],
    binned: options.binEdges !== undefined,
  });
  const variables = cost.templates ? withTemplates(found, cost.templates, model, data) : found;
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
  { cost, model, data, options }: BindRequest,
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
  for (const column of cost.stated ? statedColumns(Object.values(cost.stated), model, data) : [])
    add(inputFor(column), columnValues(data, column));
  // Until the rows are in order, each stands for the one before it.
  if (cost.isLagged) table.slice().forEach((values, k) => add(`previous ${k}`, values));
  edges?.forEach((edge, k) => add(k === 0 ? "low" : "high", edge));
  return { table, inputs };
}

function filtersOf(
  { data, options, cuts }: BindRequest,
  variables: readonly Variable[],
  ranges: readonly (Domain[number] | undefined)[],
  table: readonly RowValues[],
): RowFilter[] {
  const filters: RowFilter[] = mapped(cuts, (cut) => ({
    on: columnValues(data, data.resolve(cut.column)),
    cut,
    accepts: (value) => cut.accepts(value),
  }));
  ranges.forEach((range, k) => {
    if (range === undefined) return;
    const [[low, high], isBinned] = [range, k === 0 && options.binEdges !== undefined];
    // Edges are often sums of a rounded width, and a bin must not be lost to the last digit.
    const tolerance = isBinned && high - low < Infinity ? 1e-12 * (high - low) : 0;
    const accepts = (value: number): boolean => value >= low - tolerance && value <= high + tolerance;
    const cut = { column: variables[k].column, min: low, max: high, invert: false };
    for (const on of isBinned ? table.slice(-2) : [table[k]]) filters.push({ on, cut, accepts });
  });
  return filters;
}

/** A row that gives a dose has done its job, even if nothing was observed in it. */
function doseRows(data: DataSource, samples: readonly Samples[] | undefined): ((row: number) => boolean) | undefined {
  const doses = samples?.flatMap(({ name, dose }) =>
    name !== undefined && dose !== undefined ? [data.column(name)] : [],
  );
  return doses && ((row) => doses.some((cells) => Math.abs(cells[row]) > 0));
}
