// The reciprocal and inverse hyperbolic functions, and the logistic function. Their derivatives are products, which keep
// their digits where a difference such as 1 − tanh² would cancel.
import { expit } from "../../math/special/elementary.js";
import type { NodeBuilder } from "../graph/builder.js";
import type { Node } from "../graph/node.js";
import type { Operation } from "./operation.js";
import { internal, reciprocal, redefinable, unary } from "./rows.js";

function square(g: NodeBuilder, x: Node): Node {
  return g.multiply(x, x);
}

function acoshDerivative(g: NodeBuilder, x: Node): Node {
  const one = g.constant(1);
  return reciprocal(g, g.multiply(g.apply("sqrt", g.subtract(x, one)), g.apply("sqrt", g.add(x, one))));
}

function expitDerivative(g: NodeBuilder, x: Node): Node {
  return g.multiply(g.constant(0.25), square(g, g.apply("sech", g.multiply(g.constant(0.5), x))));
}

export const HYPERBOLIC_FUNCTIONS: Readonly<Record<string, Operation>> = {
  sech: redefinable(
    unary(
      (x) => 1 / Math.cosh(x),
      (g, x, self) => g.negate(g.multiply(self, g.apply("tanhOfSech", x))),
    ),
  ),
  // tanh, with the derivative sech².
  tanhOfSech: internal(unary(Math.tanh, (g, x) => square(g, g.apply("sech", x)))),
  coth: redefinable(
    unary(
      (x) => 1 / Math.tanh(x),
      (g, x) => g.negate(square(g, g.apply("cosech", x))),
    ),
  ),
  cosech: internal(
    unary(
      (x) => 1 / Math.sinh(x),
      (g, x, self) => g.negate(g.multiply(self, g.apply("coth", x))),
    ),
  ),
  asinh: redefinable(unary(Math.asinh, (g, x) => reciprocal(g, g.apply("hypot", g.constant(1), x)))),
  acosh: redefinable(unary(Math.acosh, acoshDerivative)),
  atanh: redefinable(unary(Math.atanh, (g, x) => reciprocal(g, g.apply("oneMinusSquare", x)))),
  oneMinusSquare: internal(
    unary(
      (x) => (1 - x) * (1 + x),
      (g, x) => g.multiply(g.constant(-2), x),
    ),
  ),
  expit: redefinable(unary(expit, expitDerivative)),
};
