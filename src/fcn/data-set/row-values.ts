import { BoundedCache } from "../../bounded-cache.js";
import type { DataSource } from "../../data/data-source.js";
import { suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { Graph } from "../../formula/graph/graph.js";
import { lower } from "../../formula/graph/lower.js";
import { compile } from "../../formula/kernel/compile.js";
import type { Kernel } from "../../formula/kernel/kernel.js";
import { parse } from "../../formula/syntax/parse.js";
import { namesIn } from "../../formula/syntax/scope.js";
import type { RowSource } from "../likelihoods/row-cost.js";

/** A value for every row of a table. */
export interface RowValues {
  readonly values: Float64Array;
  /** How a message begins: `Column "err"`. */
  readonly label: string;
  /** The columns that it is made from. A row is missing where one of them is. */
  readonly sources: readonly Float64Array[];
}

interface ColumnFormula {
  readonly names: readonly string[];
  readonly kernel: Kernel;
}

const SHORT_TABLE = 1024;
const formulas = new BoundedCache<ColumnFormula>(32);

export function columnValues(data: DataSource, name: string): RowValues {
  const values = data.column(name);
  return { values, label: `Column "${name}"`, sources: [values] };
}

/** Reads a column, a number or a formula of columns. `aliases` gives `x` and `y` where no column has that name. */
export function rowValues(data: DataSource, source: RowSource, aliases: ReadonlyMap<string, RowValues>): RowValues {
  if (typeof source === "number") {
    return { values: constantColumn(source, data.rows), label: `The value ${source}`, sources: [] };
  }
  const column = data.find(source);
  if (column !== undefined) return columnValues(data, column);

  const { names, kernel } = formulas.get(source, () => compileFormula(data, source));
  if (names.length === 0) refuseBareColumnNumbers(data, source);
  const inputs = names.map(
    (name) => (data.has(name) ? undefined : aliases.get(name)) ?? columnValues(data, data.resolve(name)),
  );
  const values = new Float64Array(data.rows);
  kernel.evaluate(
    new Float64Array(0),
    { columns: inputs.map((input) => input.values), length: data.rows },
    0,
    data.rows,
    values,
  );
  const label = names.length === 0 ? `The value ${source}` : `Formula "${source}"`;
  return { values, label, sources: inputs.flatMap((input) => input.sources) };
}

/** Where columns are known by their numbers, `0.05*2` is hardly meant as a constant. */
export function refuseBareColumnNumbers(data: DataSource, formula: string): void {
  const isOneNumber = !Number.isNaN(Number(formula.replace(/^\((.*)\)$/, "$1")));
  const bare = isOneNumber ? undefined : formula.match(/[\d.]+/g)?.find((number) => data.has(number));
  if (bare === undefined) return;
  const remedy = `Write column ${bare} in backticks, as in 0.05*\`${bare}\`, or give a constant as one number.`;
  throw new HippofitError("ambiguous-column", `In "${formula}", ${bare} could be a number or a column. ${remedy}`);
}

/** Columns are never written to, so a run of small fits shares the last of these. */
let lastConstant = new Float64Array(0);

function constantColumn(value: number, rows: number): Float64Array {
  if (lastConstant.length === rows && Object.is(lastConstant[0], value)) return lastConstant;
  const column = new Float64Array(rows).fill(value);
  if (rows <= SHORT_TABLE) lastConstant = column;
  return column;
}

/** The columns that a source reads. */
export function columnsOf(data: DataSource, source: RowSource): string[] {
  if (typeof source === "number") return [];
  const column = data.find(source);
  if (column !== undefined) return [column];
  return formulas.get(source, () => compileFormula(data, source)).names.flatMap((name) => data.find(name) ?? []);
}

function compileFormula(data: DataSource, text: string): ColumnFormula {
  try {
    const syntax = parse(text);
    const names = namesIn(syntax);
    const graph = new Graph();
    const node = lower(graph, syntax, { value: (name) => graph.column(names.indexOf(name)) });
    return { names, kernel: compile({ sums: [node] }, "interpreter") };
  } catch (error) {
    if (!(error instanceof HippofitError)) throw error;
    const message = `There is no column "${text}". ${suggest(text, data.names, "columns")}\nNor is it a formula: ${error.message}`;
    throw new HippofitError("unknown-column", message, { cause: error });
  }
}
