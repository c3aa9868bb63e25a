import { gradient } from "../../formula/graph/derivative.js";
import type { Node } from "../../formula/graph/graph.js";
import { compile } from "../../formula/kernel/compile.js";
import type { Kernel } from "../../formula/kernel/kernel.js";
import { switchingParameters } from "../../formula/structure/breakpoints.js";
import { linearParameters } from "../../formula/structure/linear.js";
import type { CostGraph } from "./cost-graph.js";

/**
 * What one pass over the rows adds up, for p free parameters:
 * - `value`: the cost.
 * - `gradient`: the cost and half its p derivatives.
 * - `products`: the cost and the products of [J r], where J and r are weighted so that Jᵀr is half the gradient.
 * - `excess`: the entries `excessEntries` of half the Hessian less JᵀJ. Kept apart, they survive a nearly singular J.
 * - `scores`: the products of each row's half gradient.
 */
export type KernelPass = "value" | "gradient" | "products" | "excess" | "scores";

/** A pass as compiled, with the number of its outputs. */
export interface CompiledPass {
  readonly kernel: Kernel;
  readonly sums: number;
  readonly products: number;
}

interface ExcessEntry {
  readonly i: number;
  readonly j: number;
  readonly node: Node;
}

/** The kernels of one cost for one set of free parameters, each compiled when it is first needed. */
export class CostKernels {
  /** Whether this is linear least squares. */
  readonly isLinear: boolean;
  /** The free parameters that may move a jump, as indices among them. */
  readonly switching: readonly number[];
  private readonly parameters: readonly Node[];
  private readonly compiled: Partial<Record<KernelPass, CompiledPass>> = {};
  private slopes: readonly Node[] | undefined;
  private excess: readonly ExcessEntry[] | undefined;

  constructor(
    private readonly cost: CostGraph,
    free: readonly number[],
  ) {
    const { graph, residual, definition } = cost;
    this.parameters = free.map((index) => graph.parameter(index));
    this.switching = switchingParameters(residual)
      .map((index) => free.indexOf(index))
      .filter((k) => k >= 0);
    this.isLinear =
      definition.cost.term === undefined && linearParameters(graph, residual, [...free]).length === free.length;
  }

  pass(name: KernelPass): CompiledPass {
    return (this.compiled[name] ??= this.compilePass(name));
  }

  /** The entries (i, j ≤ i) of the excess that are not always zero. */
  excessEntries(): readonly ExcessEntry[] {
    const { graph, halfCurvature, weight } = this.cost;
    this.excess ??= this.residualSlopes().flatMap((slope, i, slopes) => {
      const unweighted = halfCurvature === weight ? graph.constant(0) : graph.subtract(halfCurvature, weight);
      return gradient(graph, slope, this.parameters.slice(0, i + 1))
        .map((bend, j) => ({
          i,
          j,
          node: graph.add(this.timesHalfSlope(bend), graph.multiply(graph.multiply(unweighted, slope), slopes[j])),
        }))
        .filter(({ node }) => node !== graph.constant(0));
    });
    return this.excess;
  }

  private compilePass(name: KernelPass): CompiledPass {
    const { sums, products = [] } = this.outputs(name);
    const whitenedAgainst = this.cost.correlated ? [this.cost.residual] : [];
    return {
      kernel: compile({ sums, products: [...products, ...whitenedAgainst] }),
      sums: sums.length,
      products: products.length,
    };
  }

  private outputs(name: KernelPass): { sums: Node[]; products?: Node[] } {
    const term = this.cost.correlated ? this.cost.residual : this.cost.term;
    const scores = (): Node[] => this.residualSlopes().map((slope) => this.timesHalfSlope(slope));
    switch (name) {
      case "value":
        return { sums: [term] };
      case "gradient":
        return { sums: [term, ...scores()] };
      case "products":
        return { sums: [term], products: this.weightedRow() };
      case "excess":
        return { sums: this.excessEntries().map(({ node }) => node) };
      case "scores":
        return { sums: [], products: scores() };
    }
  }

  /** One row of [J r]. */
  private weightedRow(): Node[] {
    const { graph, weight, halfSlope } = this.cost;
    if (weight === graph.constant(1)) return [...this.residualSlopes(), halfSlope];
    const root = graph.apply("sqrt", weight);
    // A row with no weight has no slope either, and must give 0 rather than 0/0.
    const residual = graph.divide(halfSlope, graph.apply("max", root, graph.constant(1e-300)));
    return [...this.residualSlopes().map((slope) => graph.multiply(root, slope)), residual];
  }

  private residualSlopes(): readonly Node[] {
    return (this.slopes ??= gradient(this.cost.graph, this.cost.residual, this.parameters));
  }

  /** For correlated rows this product is taken after whitening. */
  private timesHalfSlope(node: Node): Node {
    return this.cost.correlated ? node : this.cost.graph.multiply(this.cost.halfSlope, node);
  }
}
