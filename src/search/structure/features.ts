// What a formula shows of its parameters before any of them has a value. All indices are the curve's own.
import type { CostGraph } from "../../fcn/objective/cost-graph.js";
import { gradient } from "../../formula/graph/derivative.js";
import type { Node } from "../../formula/graph/graph.js";
import { reachable } from "../../formula/graph/traverse.js";
import {
  additiveComponents,
  locationParameters,
  varyingNodes,
  waveArguments,
} from "../../formula/structure/components.js";
import { linearParameters } from "../../formula/structure/linear.js";
import { COMPARISONS, isSum, parametersIn } from "../../formula/structure/terms.js";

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
  const varying = varyingNodes(root);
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
  const components = additiveComponents(graph, root);
  return {
    root,
    isBlackBox,
    waves: waveArguments(root).map(differentiated),
    amplitudes: components.map(({ amplitude }) => amplitude),
    heights: components
      .filter(({ positions }) => positions.length > 0)
      .map(({ amplitude, positions }) => ({ index: amplitude, places: positions })),
    switches: [...new Set(levels)].map(differentiated),
    locations: locationParameters(root),
    families: varying.filter((node) => !isSum(node) && node.op !== "negate").map(parametersIn),
    work: isBlackBox ? CALL_WORK * definition.curve.parameters.length : reachable([root]).length,
  };
}
