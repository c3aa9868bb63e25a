// The quantities that the formulas of some costs need besides the model's value in their own row.
import { gradient } from "../../formula/graph/derivative.js";
import type { Graph, Node } from "../../formula/graph/graph.js";
import { lower } from "../../formula/graph/lower.js";
import { substitute } from "../../formula/graph/traverse.js";
import { definiteIntegral } from "../../formula/operators/integral/definite.js";
import { parse } from "../../formula/syntax/parse.js";
import { supportOf } from "../data-set/domain.js";
import { variableIndex } from "../data-set/variables.js";
import { parameterScope } from "../parameters/ties.js";
import type { CostDefinition } from "./cost-nodes.js";

/** The input that holds a column which a user's formula names. */
export const inputFor = (column: string): string => `column ${column}`;

export class CostTerms {
  private offsetNode: Node | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly definition: CostDefinition,
    private readonly expected: Node,
  ) {}

  input(name: string): Node | undefined {
    const { curve, inputs } = this.definition;
    return inputs.includes(name) ? this.graph.column(curve.variables.length + inputs.indexOf(name)) : undefined;
  }

  /** A formula that the user wrote. */
  stated(text: string): Node {
    const { graph } = this;
    const { curve } = this.definition;
    const parameters = parameterScope(graph, curve.parameters, curve.ties);
    const value = (name: string): Node => {
      if (name === "f") return this.expected;
      if (curve.parameters.includes(name) || Object.hasOwn(curve.ties, name)) return parameters.value(name);
      const variable = variableIndex(curve.variables, name);
      return variable >= 0
        ? graph.column(variable)
        : (this.input(inputFor(name)) ?? this.input(name) ?? graph.column(0));
    };
    return lower(graph, parse(text), { value });
  }

  /** An expression in the row before. The second half of the columns holds that row. */
  previous(node: Node): Node {
    const { graph } = this;
    const { curve, inputs } = this.definition;
    const half = (curve.variables.length + inputs.length) / 2;
    return substitute(
      graph,
      node,
      new Map(Array.from({ length: half }, (_, k) => [graph.column(k), graph.column(half + k)])),
    );
  }

  /** The change of x that takes a row to the nearest point of the curve, with distances in units of sigmaX and sigma. */
  get offset(): Node {
    if (this.offsetNode) return this.offsetNode;
    const { graph } = this;
    const [y, sigma, sigmaX] = ["y", "sigma", "sigmaX"].map((name) => this.input(name) as Node);
    const u = graph.variable();
    const miss = graph.divide(graph.subtract(y, this.movedBy(this.expected, graph.multiply(u, sigmaX))), sigma);
    const distance = graph.add(graph.multiply(miss, miss), graph.multiply(u, u));
    return (this.offsetNode = graph.multiply(sigmaX, graph.operator("argmin", distance, u)));
  }

  /** An expression at that point. */
  moved(node: Node): Node {
    return this.movedBy(node, this.offset);
  }

  /** The integral of the model over the domain above x if `side` is positive, and below x if it is negative. */
  tail(side: Node): Node {
    const { graph } = this;
    const [x, zero] = [graph.column(0), graph.constant(0)];
    const parts = supportOf(this.definition.domain).map((ends) => {
      const [low, high] = ends.map((end) => graph.constant(end));
      const within = graph.apply("min", graph.apply("max", x, low), high);
      const endIf = (comparison: string, end: Node): Node =>
        graph.apply("select", graph.apply(comparison, side, zero), end, within);
      const u = graph.variable();
      return definiteIntegral(
        graph,
        substitute(graph, this.expected, new Map([[x, u]])),
        u,
        endIf("<", low),
        endIf(">", high),
      );
    });
    return graph.sum(parts);
  }

  /** Σ (∂f/∂t)²·t over the templates t, each of which is a Poisson count. */
  get templateVariance(): Node {
    const { graph } = this;
    const { curve, cost } = this.definition;
    const templates = (cost.templates ?? []).map((name) => graph.column(variableIndex(curve.variables, name)));
    return graph.sum(
      gradient(graph, this.expected, templates).map((slope, k) =>
        graph.multiply(graph.multiply(slope, slope), templates[k]),
      ),
    );
  }

  private movedBy(node: Node, change: Node): Node {
    const { graph } = this;
    return substitute(graph, node, new Map([[graph.column(0), graph.add(graph.column(0), change)]]));
  }
}
