// The names in the formulas that a user gives a cost, such as its noise: which are columns, and which new parameters.
import type { DataSource } from "../../data/data-source.js";
import { HippofitError } from "../../error.js";
import { Graph } from "../../formula/graph/graph.js";
import { lower } from "../../formula/graph/lower.js";
import { valueAt } from "../../formula/structure/value-at.js";
import { parse } from "../../formula/syntax/parse.js";
import { namesIn } from "../../formula/syntax/scope.js";
import type { Model } from "../../models/model.js";
import type { NoiseParameters } from "../curve/curve.js";
import type { Variable } from "./variables.js";

/** The columns of a table that some formulas name, and that the model does not. */
export function statedColumns(formulas: readonly string[], model: Model, data: DataSource): string[] {
  const names = formulas.flatMap((formula) => namesIn(parse(formula)));
  return [...new Set(names)].filter((name) => name !== "f" && data.has(name) && !model.names.includes(name));
}

/** Their other names that the model does not have. */
export function noiseParameters(
  formulas: readonly string[],
  model: Model,
  data: DataSource,
  variables: readonly Variable[],
): NoiseParameters | undefined {
  const isKnown = (name: string): boolean =>
    ["f", "y", ...(variables.length > 0 ? ["x"] : [])].includes(name) ||
    data.has(name) ||
    model.names.includes(name) ||
    variables.some(({ names }) => names.includes(name));
  const names = [...new Set(formulas.flatMap((formula) => namesIn(parse(formula))))].filter((name) => !isKnown(name));
  const misspelt = names.find((name) => name.length > 1 && data.find(name) !== undefined);
  if (misspelt !== undefined) {
    const remedy = `Write "${data.find(misspelt)}" for the column, or give the parameter another name.`;
    throw new HippofitError("unknown-column", `In the noise, "${misspelt}" would be a new parameter. ${remedy}`);
  }
  const nonNegative = names.filter((name) => formulas.every((formula) => isSizeEven(formula, name)));
  return names.length > 0 ? { names, nonNegative } : undefined;
}

/** Whether the sign of a name leaves the size of a formula as it is, as far as one point without symmetries shows. */
function isSizeEven(formula: string, name: string): boolean {
  const syntax = parse(formula);
  const [graph, names] = [new Graph(), namesIn(syntax)];
  const node = lower(graph, syntax, { value: (each) => graph.parameter(names.indexOf(each)) });
  const [before, after] = [1, -1].map((sign) =>
    Math.abs(
      valueAt(
        node,
        [],
        names.map((each, k) => (each === name ? sign : 1) * Math.log(2 + k) ** 0.5),
      ),
    ),
  );
  // Where the other sign has no value, as under a root, 0 is the limit too.
  return before === after || (before >= 0 && Number.isNaN(after));
}
