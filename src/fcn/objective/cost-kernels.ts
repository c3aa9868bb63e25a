import { gradient } from "../../formula/graph/derivative.js";
import type { Node } from "../../formula/graph/graph.js";
import { compile } from "../../formula/kernel/compile.js";
import type { Kernel } from "../../formula/kernel/kernel.js";
import { type Breakpoint, movableBreakpoints } from "../../formula/structure/breakpoints.js";
import { linearParameters } from "../../formula/structure/linear.js";
import { parametersIn } from "../../formula/structure/terms.js";
import type { CostNodes, DirectDerivatives } from "./cost-nodes.js";

/**
 * What one pass over the rows adds up, for p free parameters:
 * - `value`: the cost.
 * - `gradient`: the cost and half its p derivatives.
 * - `normal`: the cost and the normal equations [J r]ᵀ[J r], where J and r are weighted so that Jᵀr is half the gradient.
 * - `direct`: a second row [g 1] of [J r] for each row of data, if the term has a half gradient g at fixed r. This
 *   completes the gradient. For the term r² + 2 ln σ it also completes the Fisher information.
 * - `secondOrder`: the entries of S, where half the Hessian is JᵀJ + S. Kept apart, they survive a nearly singular J.
 * - `scores`: the outer product of each row's half gradient.
 */
export type KernelPass = "value" | "gradient" | "normal" | "direct" | "secondOrder" | "scores";

/** A pass as compiled, with the number of its outputs. */
export interface CompiledPass {
  readonly kernel: Kernel;
  readonly sums: number;
  readonly products: number;
}

interface MatrixEntry {
  readonly i: number;
  readonly j: number;
  readonly node: Node;
}

export type BreakKind = "any" | "step";

/** The kernels of one cost for one set of free parameters, each compiled when it is first needed. */
export class CostKernels {
  /** Whether this is linear least squares. */
  readonly isLinear: boolean;
  /** The free parameters that move a break point, and those that move a step, as indices among the free ones. */
  readonly breakParameters: Readonly<Record<BreakKind, readonly number[]>>;
  /** The free parameters that describe only the noise, likewise. */
  readonly noiseParameters: readonly number[];
  /** The passes that give rows of [J r]. */
  readonly rowPasses: readonly KernelPass[];
  private readonly parameters: readonly Node[];
  private readonly compiled: Partial<Record<KernelPass, CompiledPass>> = {};
  private readonly direct: DirectDerivatives | undefined;
  private jacobian: readonly Node[] | undefined;
  private secondOrder: readonly MatrixEntry[] | undefined;

  constructor(
    private readonly cost: CostNodes,
    free: readonly number[],
  ) {
    const { graph, residual, definition } = cost;
    this.parameters = free.map((index) => graph.parameter(index));
    this.direct = cost.atFixedResidual(this.parameters);
    this.rowPasses = this.direct ? ["normal", "direct"] : ["normal"];
    const breakpoints = movableBreakpoints(graph, residual);
    const moving = (some: readonly Breakpoint[]): number[] =>
      [...free.keys()].filter((k) => some.some(({ switching }) => parametersIn(switching).includes(free[k])));
    this.breakParameters = { any: moving(breakpoints), step: moving(breakpoints.filter(({ isStep }) => isStep)) };
    const { parameters: names, noise } = definition.curve;
    this.noiseParameters = [...free.keys()].filter((k) => noise?.names.includes(names[free[k]]));
    this.isLinear =
      definition.cost.term === undefined && linearParameters(graph, residual, [...free]).length === free.length;
  }

  pass(name: KernelPass): CompiledPass {
    return (this.compiled[name] ??= this.compilePass(name));
  }

  /** The entries (i, j ≤ i) of S that are not always zero. */
  secondOrderEntries(): readonly MatrixEntry[] {
    const zero = this.cost.graph.constant(0);
    return (this.secondOrder ??= this.parameters
      .flatMap((_, i) => this.secondOrderRow(i).map((node, j) => ({ i, j, node })))
      .filter(({ node }) => node !== zero));
  }

  /** Sᵢⱼ = ½T′ rᵢⱼ + (½T″ − w) rᵢrⱼ, and with a direct part also ½T′ⱼ rᵢ + dgᵢ/dθⱼ − gᵢgⱼ. */
  private secondOrderRow(i: number): Node[] {
    const { graph, halfSecondDerivative, weight } = this.cost;
    const [jacobian, earlier] = [this.residualGradient(), this.parameters.slice(0, i + 1)];
    const missed = halfSecondDerivative === weight ? graph.constant(0) : graph.subtract(halfSecondDerivative, weight);
    const throughResidual = gradient(graph, jacobian[i], earlier).map((second, j) =>
      graph.add(this.timesHalfDerivative(second), graph.multiply(graph.multiply(missed, jacobian[i]), jacobian[j])),
    );
    if (!this.direct) return throughResidual;
    const { scores, mixed } = this.direct;
    return gradient(graph, scores[i], earlier).map((change, j) =>
      graph.subtract(
        graph.sum([throughResidual[j], graph.multiply(mixed[j], jacobian[i]), change]),
        graph.multiply(scores[i], scores[j]),
      ),
    );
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
    const { graph } = this.cost;
    const term = this.cost.correlated ? this.cost.residual : this.cost.term;
    switch (name) {
      case "value":
        return { sums: [term] };
      case "gradient":
        return { sums: [term, ...this.scores()] };
      case "normal":
        return { sums: [term], products: this.weightedRow() };
      case "direct":
        return { sums: [graph.constant(0)], products: [...(this.direct?.scores ?? []), graph.constant(1)] };
      case "secondOrder":
        return { sums: this.secondOrderEntries().map(({ node }) => node) };
      case "scores":
        return { sums: [], products: this.cost.score ? this.halfGradientOf(this.cost.score) : this.scores() };
    }
  }

  private halfGradientOf(node: Node): Node[] {
    const { graph } = this.cost;
    return gradient(graph, node, this.parameters).map((entry) => graph.multiply(graph.constant(0.5), entry));
  }

  /** Half the gradient of one row's cost. */
  private scores(): Node[] {
    const { graph } = this.cost;
    return this.residualGradient().map((entry, k) =>
      graph.add(this.timesHalfDerivative(entry), this.direct?.scores[k] ?? graph.constant(0)),
    );
  }

  /** One row of [J r]. */
  private weightedRow(): Node[] {
    const { graph, weight, halfDerivative } = this.cost;
    if (weight === graph.constant(1)) return [...this.residualGradient(), halfDerivative];
    const root = graph.apply("sqrt", weight);
    // A row with no weight has no derivative either, and must give 0 rather than 0/0.
    const residual = graph.divide(halfDerivative, graph.apply("max", root, graph.constant(1e-300)));
    return [...this.residualGradient().map((entry) => graph.multiply(root, entry)), residual];
  }

  private residualGradient(): readonly Node[] {
    return (this.jacobian ??= gradient(this.cost.graph, this.cost.residual, this.parameters));
  }

  /** For correlated rows this product is taken after whitening. */
  private timesHalfDerivative(node: Node): Node {
    return this.cost.correlated ? node : this.cost.graph.multiply(this.cost.halfDerivative, node);
  }
}
