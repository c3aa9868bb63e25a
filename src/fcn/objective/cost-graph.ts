import { suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { gradient } from "../../formula/graph/derivative.js";
import { Graph, type Node } from "../../formula/graph/graph.js";
import { lower } from "../../formula/graph/lower.js";
import { substitute } from "../../formula/graph/traverse.js";
import { compile } from "../../formula/kernel/compile.js";
import type { Kernel } from "../../formula/kernel/kernel.js";
import { parse } from "../../formula/syntax/parse.js";
import { Memo } from "../../memo.js";
import { type Curve, type Domain, integrate, integrateBetween, withoutAmplitude } from "../curve/curve.js";
import type { RowCost } from "../likelihoods/row-cost.js";
import { CostKernels } from "./cost-kernels.js";

export interface CostDefinition {
  readonly curve: Curve;
  readonly cost: RowCost;
  /** The names of the columns that follow the curve's variables. With `low` and `high`, rows are bins. */
  readonly inputs: readonly string[];
  readonly domain: Domain;
}

const graphs = new WeakMap<Curve, Memo<CostGraph>>();

/** A cost's row formulas and its curve on one graph, from which all of its kernels are compiled. */
export class CostGraph {
  readonly graph = new Graph();
  /** What the model expects of a row: its value there, or its integral over the bin. */
  readonly expected: Node;
  readonly residual: Node;
  readonly term: Node;
  /** Half the term's first and second derivatives in the residual. */
  readonly halfSlope: Node;
  readonly halfCurvature: Node;
  readonly weight: Node;
  /** The rows are correlated, so residuals are whitened before they are multiplied and summed. */
  readonly correlated: boolean;
  private readonly byFreeSet = new Memo<CostKernels>(16);
  private statisticsKernel: Kernel | undefined;

  static of(definition: CostDefinition): CostGraph {
    const { curve, cost, inputs, domain } = definition;
    if (!graphs.has(curve)) graphs.set(curve, new Memo(8));
    const cache = graphs.get(curve) as Memo<CostGraph>;
    const key: unknown[] = [
      cost.residual,
      cost.term,
      cost.weight,
      cost.mean,
      cost.pull,
      cost.variance,
      !cost.covariance,
      cost.events,
    ];
    for (const input of inputs) key.push(input);
    for (const [low, high] of domain) key.push(low, high);
    return cache.get(key, () => new CostGraph({ ...definition, cost: { ...cost, covariance: cost.covariance && [] } }));
  }

  private constructor(readonly definition: CostDefinition) {
    const { graph } = this;
    const { cost, inputs } = definition;
    const model = definition.curve.build(graph, definition.domain);
    const shape = cost.events ? withoutAmplitude(graph, model) : model;
    this.expected = inputs.includes("low")
      ? integrateBetween(graph, shape, this.input("low"), this.input("high"))
      : shape;
    this.residual = this.lowerFormula(cost.residual);
    this.correlated = cost.covariance !== undefined;

    // The term is differentiated in a stand-in for r, since the simplifier may merge r itself into its neighbours.
    const standIn = graph.column(definition.curve.variables.length + inputs.length);
    const term = this.lowerFormula(cost.term ?? "r^2", standIn);
    const half = (node: Node): Node => graph.multiply(graph.constant(0.5), node);
    const halfSlope = cost.term === undefined ? standIn : half(gradient(graph, term, [standIn])[0]);
    const settle = (node: Node): Node => substitute(graph, node, new Map([[standIn, this.residual]]));
    this.term = settle(term);
    this.halfSlope = settle(halfSlope);
    this.halfCurvature = settle(gradient(graph, halfSlope, [standIn])[0]);
    this.weight = this.lowerFormula(cost.weight ?? "1", this.residual);
  }

  /** The kernels for derivatives in these of the curve's parameters. */
  kernels(free: readonly number[]): CostKernels {
    return this.byFreeSet.get(free, () => new CostKernels(this, free));
  }

  /** Its outputs for a row are the mean of y, the pull and the variance of y. */
  rowStatistics(): Kernel {
    const { mean = "f", pull = "r", variance = "1" } = this.definition.cost;
    this.statisticsKernel ??= compile({
      sums: [mean, pull, variance].map((text) => this.lowerFormula(text, this.residual)),
    });
    return this.statisticsKernel;
  }

  private input(name: string): Node {
    const { curve, inputs } = this.definition;
    if (inputs.includes(name)) return this.graph.column(curve.variables.length + inputs.indexOf(name));
    throw new HippofitError(
      "bad-cost",
      `The cost uses the unknown name "${name}". ${suggest(name, ["f", "slope", ...inputs], "names")}`,
    );
  }

  private lowerFormula(text: string, residual?: Node): Node {
    const { graph, expected } = this;
    const value = (name: string): Node => {
      if (name === "f") return expected;
      if (name === "r" && residual) return residual;
      if (name === "slope") return gradient(graph, expected, [graph.column(0)])[0];
      if (name === "total") return integrate(graph, expected, this.definition.domain);
      return this.input(name);
    };
    return lower(graph, parse(text), { value });
  }
}
