// What a formula shows of its parameters before any of them has a value. All indices are the curve's own.
import type { CostGraph } from "../../fcn/objective/cost-graph.js";
import { gradient } from "../../formula/graph/derivative.js";
import type { Node } from "../../formula/graph/graph.js";
import { bindsVariable } from "../../formula/graph/node.js";
import { reachable } from "../../formula/graph/traverse.js";
import { linearParameters } from "../../formula/structure/linear.js";
import { COMPARISONS, isSum, parametersIn, termsOf } from "../../formula/structure/terms.js";

/** An expression of the variables and parameters, with its derivative in each of the parameters that it has. */
interface Differentiated {
  readonly node: Node;
  readonly derivatives: ReadonlyMap<number, Node>;
}

export interface ModelFeatures {
  readonly root: Node;
  /** The model is a JavaScript function, and shows nothing. */
  readonly isBlackBox: boolean;
  /** The arguments of sines, cosines and tangents. */
  readonly waves: readonly Differentiated[];
  /** Expressions that change sign where the model jumps or has a corner. */
  readonly switches: readonly Differentiated[];
  /** The parameters that are added to a variable, or compared with one. */
  readonly locations: ReadonlySet<number>;
  /** The sets of parameters that meet in one function or product, such as a peak's height, place and width. */
  readonly families: readonly (readonly number[])[];
  /** The linear parameters that multiply something with other parameters in it. */
  readonly amplitudes: readonly number[];
  /** Those of them that multiply something with a location or a frequency, each with the parameters that set these. */
  readonly heights: readonly { readonly index: number; readonly places: readonly number[] }[];
  /** Roughly the operations that one row takes. */
  readonly work: number;
}

const WAVES = new Set(["sin", "cos", "tan"]);
const SWITCHES = new Set([...COMPARISONS, "sign", "abs", "min", "max"]);
/** What a row of a function model costs for each parameter, beside one operation in a kernel. */
const CALL_WORK = 150;

const cache = new WeakMap<CostGraph, ModelFeatures>();

export function featuresOf(cost: CostGraph): ModelFeatures {
  const features = cache.get(cost) ?? findFeatures(cost);
  cache.set(cost, features);
  return features;
}

/** As many of the `candidates` as can be solved for together exactly. */
export function mostLinear({ graph, residual }: CostGraph, candidates: readonly number[]): number[] {
  // In a·(b·x + c) the first choice, a, would shut out two.
  const first = linearParameters(graph, residual, candidates);
  const others = candidates.filter((k) => !first.includes(k));
  const second = linearParameters(graph, residual, [...others, ...first]);
  return second.length > first.length ? second : first;
}

function findFeatures({ graph, expected: root, definition }: CostGraph): ModelFeatures {
  const varying = reachable([root], bindsVariable).filter((node) => node.hasColumns && node.hasParameters);
  const differentiated = (node: Node): Differentiated => {
    const indices = parametersIn(node);
    const wrt = indices.map((index) => graph.parameter(index));
    return { node, derivatives: new Map(gradient(graph, node, wrt).map((slope, k) => [indices[k], slope])) };
  };
  const isBlackBox = root.op === "call";
  // Any parameter of a function could be the place of a jump.
  const levels =
    isBlackBox && root.hasColumns
      ? parametersIn(root).map((index) => graph.subtract(graph.column(0), graph.parameter(index)))
      : varying
          .filter(({ op }) => SWITCHES.has(op))
          .map(({ args }) => args.reduce((left, right) => graph.subtract(left, right)));
  const waves = [...new Set(varying.filter(({ op }) => WAVES.has(op)).map(({ args }) => args[0]))].map(differentiated);
  const locations = new Set(varying.flatMap(locationsIn));
  const roams = (index: number): boolean =>
    locations.has(index) || waves.some(({ derivatives }) => derivatives.has(index));
  const shapes = linearParameters(graph, root, parametersIn(root))
    .map((index) => ({ index, within: parametersIn(gradient(graph, root, [graph.parameter(index)])[0]) }))
    .filter(({ within }) => within.length > 0);
  const heights = shapes
    .map(({ index, within }) => ({ index, places: within.filter(roams) }))
    .filter(({ places }) => places.length > 0);
  return {
    root,
    isBlackBox,
    waves,
    amplitudes: shapes.map(({ index }) => index),
    heights,
    switches: [...new Set(levels)].map(differentiated),
    locations,
    families: varying.filter((node) => !isSum(node) && node.op !== "negate").map(parametersIn),
    work: isBlackBox ? CALL_WORK * definition.curve.parameters.length : reachable([root]).length,
  };
}

function locationsIn(node: Node): readonly number[] {
  if (!isSum(node) && !COMPARISONS.has(node.op)) return [];
  const terms = termsOf(node).map((term) => term.node);
  if (!terms.some((term) => term.hasColumns && !term.hasParameters)) return [];
  return terms.filter((term) => !term.hasColumns).flatMap(parametersIn);
}
