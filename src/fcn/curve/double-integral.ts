// The integral of a density of two variables. Most are sums of products of one factor for each variable, and then it comes
// down to integrals in one variable, which are a thousand times faster.
import type { Graph, Node } from "../../formula/graph/graph.js";
import { reachable, substitute } from "../../formula/graph/traverse.js";
import { definiteIntegral } from "../../formula/operators/integral/definite.js";
import { factorsOf, isSum, signOfProduct, termsOf } from "../../formula/structure/terms.js";

/** Over the columns 0 and 1. */
export function integrateRectangle(graph: Graph, node: Node, ...intervals: (readonly [number, number])[]): Node {
  const uses = (part: Node, k: number): boolean => reachable([part]).includes(graph.column(k));
  const over = (k: number, integrand: Node, isNested = false): Node => {
    const [u, [low, high]] = [graph.variable(), intervals[k].map((end) => graph.constant(end))];
    const inner = substitute(graph, integrand, new Map([[graph.column(k), u]]));
    return isNested ? definiteIntegral(graph, inner, u, low, high) : graph.integral(inner, u, low, high);
  };
  const product = (factors: readonly Node[]): Node =>
    factors.reduce((all, factor) => graph.multiply(all, factor), graph.constant(1));
  const integral = (part: Node): Node => {
    if (isSum(part))
      return graph.sum(termsOf(part).map((term) => graph.multiply(graph.constant(term.sign), integral(term.node))));
    const factors = separated(graph, part);
    const [constant, first, second, mixed] = [0, 1, 2, 3].map((kind) =>
      factors.filter((factor) => Number(uses(factor, 0)) + 2 * Number(uses(factor, 1)) === kind),
    );
    if (mixed.length === 0) return product([...constant, over(0, product(first)), over(1, product(second))]);
    if (mixed.length === 1 && isSum(mixed[0])) {
      const others = product([...constant, ...first, ...second]);
      return graph.sum(
        termsOf(mixed[0]).map((term) => integral(product([graph.constant(term.sign), others, term.node]))),
      );
    }
    return product([...constant, over(0, product([...first, over(1, product([...second, ...mixed]), true)]), true)]);
  };
  return integral(node);
}

/** Factors whose product is the node. The exponential of a sum gives one for the terms in each variable. */
function separated(graph: Graph, node: Node): Node[] {
  const factors = factorsOf(node).flatMap(({ node: factor, sign }) => {
    if (factor.op !== "exp" || !isSum(factor.args[0]))
      return [sign > 0 ? factor : graph.divide(graph.constant(1), factor)];
    const terms = termsOf(factor.args[0]).map((term) => graph.multiply(graph.constant(sign * term.sign), term.node));
    const ofSecond = terms.filter((term) => reachable([term]).includes(graph.column(1)));
    return [terms.filter((term) => !ofSecond.includes(term)), ofSecond].map((some) =>
      graph.apply("exp", graph.sum(some)),
    );
  });
  return [graph.constant(signOfProduct(node)), ...factors];
}
