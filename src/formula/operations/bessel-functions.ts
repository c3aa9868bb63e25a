import { besselI, besselJ, besselK, besselY } from "../../math/special/bessel.js";
import { isConstant, type Node } from "../graph/node.js";
import type { Operation } from "./operation.js";

/** A function of (n, x) whose derivative is a weighted sum of its neighbours in n. DLMF 10.6.1 and 10.29.1. */
function bessel(name: string, evaluate: Operation["evaluate"], below: number, above: number): Operation {
  return {
    arity: 2,
    evaluate,
    partials: (g, [n, x]) => {
      const neighbour = (step: number, weight: number): Node =>
        g.multiply(g.constant(weight), g.apply(name, g.add(n, g.constant(step)), x));
      // At order 0 the two terms are equal, which saves a call.
      return [
        g.constant(0),
        isConstant(n, 0) ? neighbour(1, 2 * above) : g.add(neighbour(-1, below), neighbour(1, above)),
      ];
    },
    isRedefinable: true,
  };
}

export const BESSEL_FUNCTIONS: Readonly<Record<string, Operation>> = {
  besselj: bessel("besselj", besselJ, 0.5, -0.5),
  bessely: bessel("bessely", besselY, 0.5, -0.5),
  besseli: bessel("besseli", besselI, 0.5, 0.5),
  besselk: bessel("besselk", besselK, -0.5, -0.5),
};
