import { operation } from "../operations/functions.js";
import { breakpointsAlong } from "../structure/breakpoints.js";
import type { Graph } from "./graph.js";
import { bindsVariable, isConstant, type Node } from "./node.js";
import { dependents, reachable, substitute } from "./traverse.js";

/**
 * The derivatives of `of` with respect to each of `wrt`, by reverse-mode differentiation. Any node may be in `wrt`. The
 * chain rule uses `multiplyNoNaN`, so 0·∞ and the NaN of an untaken branch count as 0.
 */
export function gradient(graph: Graph, of: Node, wrt: readonly Node[]): Node[] {
  const order = reachable([of]);
  const active = dependents(order, wrt);
  const zero = graph.constant(0);
  const adjoints = new Map([[of, graph.constant(1)]]);
  const throughIntegrals = wrt.map(() => zero);
  for (const node of order.toReversed()) {
    const adjoint = adjoints.get(node) ?? zero;
    if (adjoint === zero || node.op === "maximum" || !node.args.some((arg) => active.has(arg))) continue;
    if (bindsVariable(node)) {
      const derivatives = (node.op === "integral" ? integralGradient : jumpsGradient)(graph, node, wrt);
      derivatives.forEach((derivative, k) => {
        throughIntegrals[k] = graph.add(throughIntegrals[k], graph.multiplyNoNaN(adjoint, derivative));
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

/**
 * Leibniz's rule: the integral of the derivative, plus a boundary term for each limit and for each discontinuity of the
 * integrand whose position depends on `wrt`.
 */
function integralGradient(graph: Graph, integral: Node, wrt: readonly Node[]): Node[] {
  const [integrand, variable, low, high] = integral.args;
  const atLimit = (limit: Node): Node[] =>
    gradient(graph, limit, wrt).map((limitPartial) =>
      isConstant(limitPartial, 0)
        ? limitPartial
        : graph.multiplyNoNaN(limitPartial, substitute(graph, integrand, new Map([[variable, limit]]))),
    );
  const switches = breakpointsAlong(graph, [integrand], variable).flatMap(({ switching, isStep }) =>
    isStep ? [switching] : [],
  );
  const atJumps = switches.map((switching, i) => {
    const [derivative, ...switchPartials] = gradient(graph, switching, [variable, ...wrt]);
    const density = graph.divide(integrand, graph.apply("abs", derivative));
    return switchPartials.map((switchPartial) =>
      graph.jumps(graph.multiplyNoNaN(switchPartial, density), variable, low, high, switches.slice(0, i + 1)),
    );
  });
  const [atLow, atHigh] = [atLimit(low), atLimit(high)];
  return gradient(graph, integrand, wrt).map((derivative, k) =>
    graph.sum([
      graph.integral(derivative, variable, low, high),
      atHigh[k],
      graph.negate(atLow[k]),
      ...atJumps.map((terms) => terms[k]),
    ]),
  );
}

/**
 * The total derivative of a sum of jumps: the term's partial derivative ∂term/∂p, plus ∂term/∂x times the motion of the
 * discontinuity, dx/dp = −(∂s/∂p)/(∂s/∂x), where s is the switching function.
 */
function jumpsGradient(graph: Graph, jumps: Node, wrt: readonly Node[]): Node[] {
  const [term, variable, low, high, ...switches] = jumps.args;
  const [termByX, ...termPartials] = gradient(graph, term, [variable, ...wrt]);
  const [switchByX, ...switchPartials] = gradient(graph, switches[switches.length - 1], [variable, ...wrt]);
  const termBySwitch = graph.divide(termByX, switchByX);
  return termPartials.map((termPartial, k) =>
    graph.jumps(
      graph.subtract(termPartial, graph.multiplyNoNaN(switchPartials[k], termBySwitch)),
      variable,
      low,
      high,
      switches,
    ),
  );
}
