// A model as a sum of components, each an amplitude times a shape, such as the peaks of a spectrum.
import { gradient } from "../graph/derivative.js";
import type { Graph, Node } from "../graph/graph.js";
import { isOperator } from "../graph/node.js";
import { reachable } from "../graph/traverse.js";
import { linearParameters } from "./linear.js";
import { COMPARISONS, factorsOf, isNonNegative, isSum, parametersIn, termsOf } from "./terms.js";

/** A linear parameter that multiplies an expression with further parameters. All are given by their index. */
export interface AdditiveComponent {
  readonly amplitude: number;
  /** The locations and frequencies of the shape. A peak, a step or a wave has some; a decay has none. */
  readonly positions: readonly number[];
}

const PERIODIC = new Set(["sin", "cos", "tan"]);

const knownComponents = new WeakMap<Node, readonly AdditiveComponent[]>();

export function additiveComponents(graph: Graph, model: Node): readonly AdditiveComponent[] {
  const known = knownComponents.get(model);
  if (known) return known;
  const positions = new Set([...locationParameters(model), ...waveArguments(model).flatMap(parametersIn)]);
  const components = linearParameters(graph, model, parametersIn(model)).flatMap((amplitude) => {
    const ofShape = parametersIn(gradient(graph, model, [graph.parameter(amplitude)])[0]);
    return ofShape.length > 0 ? [{ amplitude, positions: ofShape.filter((index) => positions.has(index)) }] : [];
  });
  knownComponents.set(model, components);
  return components;
}

/** The subexpressions that depend on both the data and the parameters, outside operators. */
export function varyingNodes(model: Node): Node[] {
  return reachable([model], isOperator).filter((node) => node.hasColumns && node.hasParameters);
}

/** The distinct arguments of the model's sines, cosines and tangents. */
export function waveArguments(model: Node): Node[] {
  return [...new Set(varyingNodes(model).flatMap(({ op, args }) => (PERIODIC.has(op) ? [args[0]] : [])))];
}

/** The parameters that are added to an expression of the data alone, or compared with one, as m is in x − m. */
export function locationParameters(model: Node): Set<number> {
  return new Set(varyingNodes(model).flatMap(locationsIn));
}

/** The sums, such as x − m, that are zero where a peak or a step lies. */
export function offsetNodes(model: Node): Node[] {
  const sums = varyingNodes(model).filter(
    (node) => isSum(node) && termsOf(node).every((term) => !term.node.hasColumns || !term.node.hasParameters),
  );
  const offsets = sums.filter((node) => locationsIn(node).length > 0);
  // In x − a − b only the whole sum counts.
  return offsets.filter((node) => !offsets.some((other) => other.args.includes(node)));
}

function locationsIn(node: Node): readonly number[] {
  if (!isSum(node) && !COMPARISONS.has(node.op)) return [];
  const terms = termsOf(node).map((term) => term.node);
  if (!terms.some((term) => term.hasColumns && !term.hasParameters)) return [];
  return terms.filter((term) => !term.hasColumns).flatMap(parametersIn);
}

/** Whether a parameter can move a pole of the model among the rows: it has a tangent, or a divisor that can change sign. */
export function hasMovablePoles(model: Node): boolean {
  const mayChangeSign = (node: Node): boolean =>
    node.hasColumns &&
    node.hasParameters &&
    (isSum(node) || PERIODIC.has(node.op)) &&
    !(isSum(node) && termsOf(node).every((term) => term.sign > 0 && isNonNegative(term.node)));
  return varyingNodes(model).some(
    (node) =>
      node.op === "tan" ||
      (node.op === "divide" && factorsOf(node).some((factor) => factor.sign < 0 && mayChangeSign(factor.node))),
  );
}
