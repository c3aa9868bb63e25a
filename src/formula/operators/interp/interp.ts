// Functions that are given by samples: `op(order, samples, at)` is the derivative of that order.
import { PiecewiseCubic } from "../../../math/piecewise.js";
import { maxAbs } from "../../../math/vector.js";
import type { OperatorName, Samples } from "../../graph/node.js";
import type { Operator } from "../operator.js";
import { columnEvaluator } from "../sampler.js";

function interpolation(
  op: OperatorName,
  degree: number,
  through: (x: Float64Array, y: Float64Array) => PiecewiseCubic,
): Operator {
  const curves = new WeakMap<Samples, PiecewiseCubic>();
  return {
    gradient(graph, { args: [order, samples, at] }, wrt, differentiate) {
      const slope =
        order.value < degree ? graph.operator(op, graph.constant(order.value + 1), samples, at) : graph.constant(0);
      return differentiate(graph, at, wrt).map((partial) => graph.multiplyNoNaN(partial, slope));
    },

    prepare(nodes, compile) {
      const [, table, at] = nodes[0].args;
      const samples = table.samples as Samples;
      const curve = curves.get(samples) ?? through(samples.x, samples.y);
      curves.set(samples, curve);
      const placesAt = columnEvaluator([at], compile);
      return (parameters, rows) => {
        const [places] = placesAt(parameters, rows);
        return nodes.map(({ args: [order] }) => places.map((x) => curve.at(x, order.value)));
      };
    },

    precision: () => Number.EPSILON,
    work: () => 30,
  };
}

export const SPLINE: Operator = {
  ...interpolation("spline", 3, (x, y) => PiecewiseCubic.spline(x, y)),

  /** It is of the size of its samples, and its argument comes to lie among them at some row. */
  outline({ args: [, table, at] }, outline) {
    const [{ graph }, { x, y }] = [outline, table.samples as Samples];
    outline.include(graph.apply(">", at, outline.auxiliary([x[0], x[x.length - 1]])));
    return graph.constant(maxAbs(y) || 1);
  },
};

export const POLYLINE = interpolation("polyline", 1, (x, y) => PiecewiseCubic.polyline(x, y));

/** A polyline that undoes the rounding of its argument, and so is no part of any slope. */
export const CORRECTION = interpolation("correction", 0, (x, y) => PiecewiseCubic.polyline(x, y));
