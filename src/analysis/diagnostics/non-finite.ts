// Where and why a fit cannot start.
import { placeOfRow, rowStatistics } from "../../fcn/data-set/data-set.js";
import { type FittedDataSet, fittedDataSets } from "../../fcn/fitted-data-set.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { NonFiniteCause } from "../../findings/catalogue/convergence.js";
import { gradient } from "../../formula/graph/derivative.js";
import { Graph } from "../../formula/graph/graph.js";
import { isOperator, type Node } from "../../formula/graph/node.js";
import { reachable } from "../../formula/graph/traverse.js";
import { compile } from "../../formula/kernel/compile.js";
import { hasOperators } from "../../formula/operators/stage.js";

const isNotFinite = (value: number): boolean => !Number.isFinite(value);

export function firstNonFiniteRow(fcn: StatedFCN): NonFiniteCause | undefined {
  const all = fittedDataSets(fcn);
  for (const fitted of all) {
    const { dataSet, values } = fitted;
    const { expected, pull } = rowStatistics(dataSet, values);
    const row = pull.findIndex(isNotFinite);
    if (row < 0) continue;
    const isDensity = dataSet.curve.hasPdf || dataSet.cost.events === true;
    if (isDensity && expected.every((value) => value > 0 && value < Infinity)) return "integral";
    const operator = isNotFinite(expected[row])
      ? failedOperator(fitted, dataSet.curve.build(new Graph(), dataSet.domain), row)
      : undefined;
    return { value: expected[row], place: placeOfRow(dataSet, row), operator };
  }
  return all.map(nonFiniteDerivative).find(Boolean);
}

/** An integral with an amplitude of 0 is finite even if it diverges, and only its derivative shows that. */
function nonFiniteDerivative(fitted: FittedDataSet): NonFiniteCause | undefined {
  const { dataSet, values, free } = fitted;
  const { curve, domain, rows } = dataSet;
  const graph = new Graph();
  const root = curve.build(graph, domain);
  if (!hasOperators([root]) || free.length === 0) return undefined;
  const slopes = gradient(
    graph,
    root,
    Array.from(free, (index) => graph.parameter(index)),
  );
  const out = new Float64Array(slopes.length * rows.length);
  compile({ sums: slopes }).evaluate(values, rows, 0, rows.length, out);
  const at = out.findIndex(isNotFinite);
  if (at < 0) return undefined;
  const [k, row] = [Math.floor(at / rows.length), at % rows.length];
  return {
    value: out[at],
    place: placeOfRow(dataSet, row),
    by: curve.parameters[free[k]],
    operator: failedOperator(fitted, slopes[k], row),
  };
}

/** The first of an expression's outermost operators that has no finite value in a row. */
function failedOperator({ dataSet, values }: FittedDataSet, root: Node, row: number): string | undefined {
  const operators = reachable([root], isOperator).filter(isOperator);
  if (operators.length === 0) return undefined;
  const out = new Float64Array(operators.length);
  compile({ sums: operators }).evaluate(values, dataSet.rows, row, row + 1, out);
  return operators.find((_, k) => isNotFinite(out[k]))?.op;
}
