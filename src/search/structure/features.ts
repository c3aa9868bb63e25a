// What a formula shows of its parameters before any of them has a value. All indices are the curve's own.
import type { CostGraph } from "../../fcn/objective/cost-graph.js";
import { gradient } from "../../formula/graph/derivative.js";
import type { Node } from "../../formula/graph/graph.js";
import { dependents, reachable, substitute } from "../../formula/graph/traverse.js";
import type { Outline } from "../../formula/operators/outline.js";
import { rowWorkOf } from "../../formula/operators/registry.js";
import { movableBreakpoints } from "../../formula/structure/breakpoints.js";
import {
  type AdditiveComponent,
  additiveComponents,
  hasMovablePoles,
  locationParameters,
  offsetNodes,
  varyingNodes,
  waveArguments,
} from "../../formula/structure/components.js";
import { linearParameters } from "../../formula/structure/linear.js";
import { isSum, parametersIn } from "../../formula/structure/terms.js";

/** An expression of the variables and parameters, with its derivative in each of the parameters that it has. */
export interface Differentiated {
  readonly node: Node;
  readonly derivatives: ReadonlyMap<number, Node>;
}

export interface Peak extends Differentiated {
  readonly shape: readonly number[];
}

export interface ModelFeatures {
  readonly root: Node;
  /** What starting values are read from. */
  readonly outline: Outline;
  /** The parameters that only the noise or the model's other outputs have. */
  readonly absent: ReadonlySet<number>;
  /** It reads whole columns, whose rows may be shared but not averaged. */
  readonly hasSamples: boolean;
  /** The model is a JavaScript function, and shows nothing. */
  readonly isBlackBox: boolean;
  /** The arguments of sines, cosines and tangents. */
  readonly waves: readonly Differentiated[];
  /** Expressions that change sign where the model jumps or has a corner. */
  readonly switches: readonly Differentiated[];
  /** For each peak, its offset from x, and the parameters that shape it, such as its width. */
  readonly peaks: readonly Peak[];
  /** The parameters that are added to a variable, or compared with one. */
  readonly locations: ReadonlySet<number>;
  /** The sets of parameters that meet in one function or product, such as a peak's height, position and width. */
  readonly families: readonly (readonly number[])[];
  readonly hasPoles: boolean;
  readonly components: readonly AdditiveComponent[];
  /** Roughly the operations that one row takes. */
  readonly work: number;
  /** Those that the solution of its differential equations takes. */
  readonly integrationWork: number;
}

/** What a row of a function model costs for each parameter, beside one operation in a kernel. */
const CALL_WORK = 150;

/** The work of a typical integration, for each operation in the rates. */
const INTEGRATION_WORK = 5000;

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

function findFeatures({ graph, expected: root, definition: { curve, domain } }: CostGraph): ModelFeatures {
  const outline = curve.outline(graph, domain);
  const isPlain = outline.root === curve.build(graph, domain);
  // The shapes of an operator or a complex expression show in its outline.
  const ones = outline.auxiliaries.map(
    (_, k) => [graph.parameter(curve.parameters.length + k), graph.constant(1)] as const,
  );
  const shown = isPlain ? root : substitute(graph, outline.root, new Map(ones));
  const differentiated = (node: Node): Differentiated => {
    const indices = parametersIn(node);
    const wrt = indices.map((index) => graph.parameter(index));
    return { node, derivatives: new Map(gradient(graph, node, wrt).map((slope, k) => [indices[k], slope])) };
  };
  const isBlackBox = root.op === "call";
  // Any parameter of a function could be the position of a jump.
  const switches =
    isBlackBox && root.hasColumns
      ? parametersIn(root).map((index) => graph.subtract(graph.column(0), graph.parameter(index)))
      : movableBreakpoints(graph, root).map(({ switching }) => switching);
  const offsets = waveArguments(shown).length > 0 ? [] : offsetNodes(shown);
  return {
    root,
    outline: isPlain ? { ...outline, root } : outline,
    absent: new Set(
      curve.model.body.outputs.length > 1 || curve.noise
        ? [...curve.parameters.keys()].filter((k) => !parametersIn(root).includes(k))
        : [],
    ),
    hasSamples: curve.samples !== undefined,
    isBlackBox,
    waves: waveArguments(shown).map(differentiated),
    hasPoles: hasMovablePoles(root),
    components: additiveComponents(graph, root),
    peaks: offsets.map((offset) => ({ ...differentiated(offset), shape: shapeParameters(shown, offset, offsets) })),
    switches: switches.map(differentiated),
    locations: locationParameters(shown),
    families: varyingNodes(shown)
      .filter((node) => !isSum(node) && node.op !== "negate")
      .map(parametersIn),
    work: isBlackBox ? CALL_WORK * curve.parameters.length : rowWorkOf(root),
    integrationWork: outline.equations ? INTEGRATION_WORK * reachable(outline.equations.rates).length : 0,
  };
}

/** The parameters that meet one offset, and no other, in a function or a product. */
function shapeParameters(root: Node, offset: Node, offsets: readonly Node[]): number[] {
  const order = varyingNodes(root);
  const ofOthers = dependents(
    order,
    offsets.filter((other) => other !== offset),
  );
  const own = [...dependents(order, [offset])].filter((node) => !ofOthers.has(node) && !isSum(node));
  return [...new Set(own.flatMap(parametersIn))].filter((index) => !parametersIn(offset).includes(index));
}
