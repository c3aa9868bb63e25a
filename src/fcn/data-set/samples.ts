// The columns that `convolve`, `interp` and differential equations read whole: all rows of a table or group, cut or not, without the empty cells.
import { BoundedCache } from "../../bounded-cache.js";
import type { DataSource } from "../../data/data-source.js";
import { HippofitError } from "../../error.js";
import { phrase, specKey } from "../../findings/message.js";
import type { Samples } from "../../formula/graph/node.js";
import { areaUnder } from "../../formula/operators/convolve/response.js";
import { dot, sumOf } from "../../math/vector.js";
import type { Model } from "../../models/model.js";
import { Curve } from "../curve/curve.js";
import { constantCell, doseCells } from "./inputs.js";
import { pick } from "./select-rows.js";

/** Equal samples are one object, so that fits with the same response or reference share their kernels. */
const known = new BoundedCache<Samples>(32);

export function sharedSamples(samples: Samples): Samples {
  const { x, y } = samples;
  const key = [samples.name, samples.dose, x.length, x[0], x[x.length - 1], sumOf(x), sumOf(y), dot(x, y)].join();
  const first = known.get(key, () => samples);
  return first.x.every((value, i) => value === x[i] && first.y[i] === y[i]) ? first : samples;
}

/** The columns that a model reads whole. */
export function wholeColumns(model: Model, data: DataSource): string[] {
  const inputs = model.body.equations ? model.writtenNames.filter((name) => data.has(name)) : [];
  return [
    ...model.body.columnUses.flatMap(({ x, y }) => [x, y].flatMap((name) => (name && data.find(name)) ?? [])),
    ...inputs,
  ];
}

/** The curve with its samples from these rows of the table, by default all. `where` names them in a message. */
export function withSamples(curve: Curve, data: DataSource, rows?: readonly number[], where = ""): Curve {
  const { model, variables } = curve;
  if (!readsWholeColumns(curve)) return curve;
  const samples = model.body.columnUses.map((use) => {
    const variable =
      use.x === undefined
        ? variables.at(0)
        : variables.find(({ names }) => !data.has(use.x ?? "") && names.includes(use.x ?? ""));
    const x = variable?.column ?? use.x;
    if (x === undefined)
      throw new HippofitError("no-x", phrase`convolve needs a variable. Name its column with ${specKey("x")}.`);
    const found = samplesOf(data, data.resolve(x), data.resolve(use.y), rows, where);
    if (use.x !== undefined || areaUnder(found) !== 0) return sharedSamples(found);
    throw new HippofitError(
      "bad-data",
      `Column "${use.y}"${where} adds up to 0, so a convolution with it cannot be normalised. Check that it is the response.`,
    );
  });
  return Curve.of({ ...curve.definition, samples: [...samples, ...inputsOf(curve, data, rows, where)] });
}

export function readsWholeColumns({ model, samples }: Curve): boolean {
  return model.body.columnUses.length > 0 || samples !== undefined;
}

function inputsOf(
  { model, variables, samples = [] }: Curve,
  data: DataSource,
  chosen: readonly number[] | undefined,
  where: string,
): Samples[] {
  const inputs = samples.flatMap(({ name, dose }) => (name === undefined ? [] : [{ name, dose }]));
  return inputs.map(({ name, dose }) => {
    const [x, rows] = [variables[0].column, chosen ?? [...data.column(name).keys()]];
    if (dose !== undefined) {
      const columns = inputs.filter((each) => each.dose === dose).map((each) => each.name);
      return sharedSamples({ ...doseCells(data, x, name, columns, rows), name, dose });
    }
    const isConstant = model.body.equations?.initial.includes(name);
    return sharedSamples({
      ...(isConstant ? constantCell(data, name, rows, where) : samplesOf(data, x, name, rows, where, 1)),
      name,
    });
  });
}

function samplesOf(
  data: DataSource,
  xName: string,
  yName: string,
  rows: readonly number[] | undefined,
  where: string,
  least = 2,
): Samples {
  const [x, y] = [data.column(xName), data.column(yName)];
  const filled = (rows ?? [...x.keys()])
    .filter((row) => !Number.isNaN(x[row]) && !Number.isNaN(y[row]))
    .sort((a, b) => x[a] - x[b]);
  const fault = (row: number, cause: string): HippofitError =>
    new HippofitError("bad-data", `Column "${yName}", ${data.place(row)}: ${cause}`);
  const kept = filled.filter((row, k) => {
    if (!Number.isFinite(x[row] + y[row]))
      throw fault(row, `the value is ${y[row]} at ${xName} = ${x[row]}. Correct or empty the cell.`);
    const before = filled[k - 1];
    if (k === 0 || x[before] !== x[row]) return true;
    if (y[before] === y[row]) return false;
    const remedy =
      "It must have one value for each. For a step, move the second row a little later; if the rows are separate runs, fit them as groups.";
    throw fault(
      row,
      `it is ${y[row]} at ${xName} = ${x[row]}, but ${y[before]} at the same ${xName} in ${data.place(before)}. ${remedy}`,
    );
  });
  if (kept.length >= least) return { x: pick(x, kept), y: pick(y, kept) };
  throw new HippofitError(
    "bad-data",
    `Column "${yName}"${where} has ${least > 1 ? "fewer than two values" : "no values"}, so it is no function of "${xName}". Fill it in.`,
  );
}
