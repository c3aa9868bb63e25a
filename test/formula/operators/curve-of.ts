import { Graph } from "../../../src/formula/graph/graph.js";
import { fit } from "../../../src/index.js";
import { rowsOf, valuesOf } from "../build.js";

/** A model of x in a graph, and how to evaluate nodes of that graph. `columns` are for `convolve` and `interp`. */
export function curveOf(model, parameters, columns = {}) {
  const { x = [1, 2] } = columns;
  const { curve } = fit({ ...columns, x, y: x }, { model, x: "x", y: "y", fixed: parameters }).record.dataSets[0];
  const graph = new Graph();
  const values = curve.parameters.map((name) => parameters[name]);
  return {
    graph,
    node: curve.build(graph, []),
    wrt: Object.keys(parameters).map((name) => graph.parameter(curve.parameters.indexOf(name))),
    evaluate: (nodes, places, backend?) => valuesOf(nodes, values, rowsOf(places), backend),
  };
}

/** The values of a formula of x that has no parameters. */
export function valuesAt(formula, places, columns = {}) {
  const { node, evaluate } = curveOf(`one*(${formula})`, { one: 1 }, columns);
  return evaluate([node], places)[0];
}
