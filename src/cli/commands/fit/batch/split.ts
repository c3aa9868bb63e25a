// One table into the tables of many fits: by the values of columns, and by y.
import { modelOf } from "../../../../analysis/spec/create-fcn.js";
import type { FitSpec } from "../../../../analysis/spec/spec.js";
import { DataSource } from "../../../../data/data-source.js";
import { listNames } from "../../../../did-you-mean.js";
import { HippofitError } from "../../../../error.js";
import { columnsOf } from "../../../../fcn/data-set/row-values.js";
import { wholeColumns } from "../../../../fcn/data-set/samples.js";
import { findVariables } from "../../../../fcn/data-set/variables.js";
import { formatName } from "../../../../formula/syntax/syntax.js";
import type { OwnColumns } from "../../../../node/batch/entries.js";
import { requireColumns } from "./require-columns.js";

const Y_NAME = "{y}";

export interface Splitting {
  readonly by: readonly string[];
  /** Names, and patterns with `*`. */
  readonly eachY: readonly string[];
}

/** One fit. Its key has the values of `by`, then the name of y. */
export interface Piece {
  readonly key: readonly string[];
  readonly own: OwnColumns | undefined;
  readonly table: () => DataSource;
}

/** The fits of a table, and the columns without numbers that a bare `*` passed over. */
export interface Split {
  readonly pieces: readonly Piece[];
  readonly skipped: readonly string[];
}

interface Series {
  readonly own?: OwnColumns;
  readonly columns: ReadonlySet<string>;
}

/** The fits of a table: groups in order of first appearance, and within each the columns of y. */
export function split(data: DataSource, spec: FitSpec, { by, eachY }: Splitting): Split {
  const grouping = by.map((name) => data.resolve(name));
  const inputs = inputColumns(data, spec);
  const named = [
    ...inputs,
    ...[spec.y ?? []].flat().flatMap((y) => columnsOf(data, y)),
    ...[spec.x ?? []].flat().map((name) => data.find(name)),
    ...modelOf(spec).writtenNames,
  ];
  // A column to split by must not become the x or the y that the spec leaves to be found.
  const rest = narrowed(data, new Set(data.names.filter((name) => !grouping.includes(name) || named.includes(name))));
  const whole: Series = { columns: new Set(rest.names) };
  const { series, skipped } = eachY.length > 0 ? seriesOf(rest, spec, eachY, inputs) : { series: [whole], skipped: [] };
  // A sigma that only one y lacks is an error for that row alone.
  const common = { ...spec, ...series[0].own, sigma: hasYName(spec.sigma) ? undefined : spec.sigma };
  requireColumns(
    data,
    common,
    grouping.filter((name) => !rest.has(name)),
  );
  const tables = series.map(({ columns }) => narrowed(rest, columns));
  const pieces = groupsOf(data, grouping).flatMap(({ labels, rows }) =>
    series.map(({ own }, k) => ({
      key: own?.y === undefined ? labels : [...labels, own.y],
      own,
      table: () => (rows ? tables[k].select(rows) : tables[k]),
    })),
  );
  return { pieces, skipped };
}

/** The rows with an empty label are a group like any other. */
function groupsOf(data: DataSource, columns: readonly string[]): { labels: string[]; rows?: number[] }[] {
  if (columns.length === 0) return [{ labels: [] }];
  if (data.rows === 0)
    throw new HippofitError("no-rows", `${data.source} has no rows. Check that it is the right file.`);
  const cells = columns.map((column) => data.labels(column));
  const groups = new Map<string, { labels: string[]; rows: number[] }>();
  for (let row = 0; row < data.rows; row++) {
    const id = cells.length === 1 ? cells[0][row] : JSON.stringify(cells.map((column) => column[row]));
    if (!groups.get(id)?.rows.push(row)) groups.set(id, { labels: cells.map((column) => column[row]), rows: [row] });
  }
  return [...groups.values()];
}

/** What the spec says of each row besides x and y: columns, formulas or numbers. */
function rowSources(spec: FitSpec): (string | number)[] {
  const { sigma, sigmaX, noise, censored, weights, weightsSquared, templates, trials, binEdges } = spec;
  return [
    hasYName(sigma) ? undefined : sigma,
    sigmaX,
    noise,
    censored,
    weights,
    weightsSquared,
    templates,
    trials,
    binEdges,
  ]
    .flat()
    .filter((source) => source !== undefined);
}

/** The columns that the spec reads, other than as variables or y. */
function inputColumns(data: DataSource, spec: FitSpec): string[] {
  const names = [...(spec.cuts ?? []).map(({ column }) => column), ...(spec.groups ? [spec.groups.by] : [])];
  return [
    ...rowSources(spec).flatMap((source) => columnsOf(data, source)),
    ...names.map((name) => data.resolve(name)),
    ...wholeColumns(modelOf(spec), data),
  ];
}

/** Each y gets a table of only the columns that it needs, or a wide table would be sent whole with every fit. */
function seriesOf(
  data: DataSource,
  spec: FitSpec,
  patterns: readonly string[],
  inputs: readonly string[],
): { series: Series[]; skipped: string[] } {
  const ownOf = (y: string): OwnColumns => (hasYName(spec.sigma) ? { y, sigma: sigmaFor(data, spec.sigma, y) } : { y });
  const listed = patterns.flatMap((pattern) => data.find(pattern) ?? []);
  const matched = new Set(patterns.flatMap((pattern) => matching(data, pattern)));
  // These are neither x nor y. The column of a cut may well be x.
  const sources = [...rowSources(spec), spec.groups?.by, ...[...matched].map((y) => ownOf(y).sigma)];
  const reserved = sources.flatMap((source) => (typeof source === "string" ? (data.find(source) ?? []) : []));
  // Where the patterns leave no other column, the variables are among their matches.
  const leavesOne = data.numericNames.some((name) => !matched.has(name) && !reserved.includes(name));
  const variables = findVariables(modelOf(spec), data, {
    x: spec.x === undefined ? modelOf(spec).x : [spec.x].flat(),
    taken: [...reserved, ...(leavesOne ? matched : listed)],
    unlikely: [],
    binned: spec.binEdges !== undefined,
  }).map(({ column }) => column);
  const used = new Set([...variables, ...inputs, ...reserved]);
  const free = [...matched].filter((name) => listed.includes(name) || !used.has(name));
  // A well without numbers is a failed fit. Only a bare * is likely to have met a column of labels instead.
  const meant = new Set(
    patterns.flatMap((pattern) => (/^\*+$/.test(pattern) ? data.numericNames : matching(data, pattern))),
  );
  const ys = free.filter((name) => meant.has(name));
  if (ys.length === 0) throw noMatch(data, patterns);
  const series = ys.map((y) => ({
    own: ownOf(y),
    columns: new Set([...variables, ...inputs, y, ...columnsOf(data, ownOf(y).sigma ?? 0)]),
  }));
  return { series, skipped: free.filter((name) => !meant.has(name)) };
}

function matching(data: DataSource, pattern: string): readonly string[] {
  if (data.find(pattern) !== undefined || !pattern.includes("*")) return [data.resolve(pattern)];
  const parts = pattern.split(/\*+/).map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, "\\$&"));
  const expression = new RegExp(`^${parts.join(".*")}$`);
  const names = data.names.filter((name) => expression.test(name));
  if (names.length === 0) throw noMatch(data, [pattern]);
  return names;
}

function noMatch(data: DataSource, patterns: readonly string[]): HippofitError {
  const cause = `--each-y: ${listNames(patterns)} matches no column of ${data.source} that could be y.`;
  return new HippofitError("unknown-column", `${cause} The columns are ${listNames(data.names)}.`);
}

function hasYName(sigma: FitSpec["sigma"]): sigma is string {
  return typeof sigma === "string" && sigma.includes(Y_NAME);
}

function sigmaFor(data: DataSource, template: string, y: string): string {
  const sigma = template.replaceAll(Y_NAME, () => y);
  return data.find(sigma) ?? formatName(sigma);
}

function narrowed(data: DataSource, kept: ReadonlySet<string>): DataSource {
  const table = data.toPlain();
  const indices = [...table.names.keys()].filter((index) => kept.has(table.names[index]));
  if (indices.length === 0)
    throw new HippofitError("bad-data", `${data.source} has no column to fit besides those to split by.`);
  const [names, columns] = [indices.map((index) => table.names[index]), indices.map((index) => table.columns[index])];
  return DataSource.fromPlain({ ...table, names, columns });
}
