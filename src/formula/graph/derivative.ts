import { operation } from "../operations/functions.js";
import { switchesOf } from "../structure/breakpoints.js";
import type { Graph } from "./graph.js";
import { bindsVariable, isConstant, type Node } from "./node.js";
import { dependents, reachable, substitute } from "./traverse.js";

/**
 * The derivatives of `of` by each of `wrt`, in reverse mode. Any node may be in `wrt`.
 * Factors are joined by `chain`, so 0·∞ and the NaN of an untaken branch count as 0.
 */
export function gradient(graph: Graph, of: Node, wrt: readonly Node[]): Node[] {
  const order = reachable([of]);
  const active = dependents(order, wrt);
  const zero = graph.constant(0);
  const adjoints = new Map([[of, graph.constant(1)]]);
  const throughIntegrals = wrt.map(() => zero);
  for (const node of order.toReversed()) {
    const adjoint = adjoints.get(node) ?? zero;
    if (adjoint === zero || !node.args.some((arg) => active.has(arg))) continue;
    if (bindsVariable(node)) {
      const slopes = (node.op === "integral" ? integralGradient : jumpsGradient)(graph, node, wrt);
      slopes.forEach((slope, k) => {
        throughIntegrals[k] = graph.add(throughIntegrals[k], graph.multiplyNoNaN(adjoint, slope));
      });
      continue;
    }
    partialsOf(graph, node).forEach((partial, i) => {
      const arg = node.args[i];
      if (active.has(arg))
        adjoints.set(arg, graph.add(adjoints.get(arg) ?? zero, graph.multiplyNoNaN(adjoint, partial)));
    });
  }
  return wrt.map((node, k) => graph.add(adjoints.get(node) ?? zero, throughIntegrals[k]));
}

function partialsOf(graph: Graph, node: Node): Node[] {
  const { op, args, opaque } = node;
  if (!opaque) return operation(op).partials(graph, args, node);
  const { fn, steps, wrt } = opaque;
  return args.map((_, i) => graph.call(fn, args, { steps, wrt: [...wrt, i].sort((a, b) => a - b) }));
}

/** Leibniz's rule: the derivative under the sign, and a term for each limit and each step that moves. */
function integralGradient(graph: Graph, integral: Node, wrt: readonly Node[]): Node[] {
  const [integrand, variable, low, high] = integral.args;
  const atLimit = (limit: Node): Node[] =>
    gradient(graph, limit, wrt).map((speed) =>
      isConstant(speed, 0)
        ? speed
        : graph.multiplyNoNaN(speed, substitute(graph, integrand, new Map([[variable, limit]]))),
    );
  const switches = switchesOf(graph, [integrand], variable, false);
  const atSteps = switches.map((level, i) => {
    const [slope, ...shifts] = gradient(graph, level, [variable, ...wrt]);
    const density = graph.divide(integrand, graph.apply("abs", slope));
    return shifts.map((shift) =>
      graph.jumps(graph.multiplyNoNaN(shift, density), variable, low, high, switches.slice(0, i + 1)),
    );
  });
  const [atLow, atHigh] = [atLimit(low), atLimit(high)];
  return gradient(graph, integrand, wrt).map((slope, k) =>
    graph.sum([
      graph.integral(slope, variable, low, high),
      atHigh[k],
      graph.negate(atLow[k]),
      ...atSteps.map((terms) => terms[k]),
    ]),
  );
}

/** The term changes by itself, and because its place moves by −(∂level/∂p)/(∂level/∂x). */
function jumpsGradient(graph: Graph, jumps: Node, wrt: readonly Node[]): Node[] {
  const [term, variable, low, high, ...switches] = jumps.args;
  const [termSlope, ...changes] = gradient(graph, term, [variable, ...wrt]);
  const [levelSlope, ...shifts] = gradient(graph, switches[switches.length - 1], [variable, ...wrt]);
  const perShift = graph.divide(termSlope, levelSlope);
  return changes.map((change, k) =>
    graph.jumps(graph.subtract(change, graph.multiplyNoNaN(shifts[k], perShift)), variable, low, high, switches),
  );
}
