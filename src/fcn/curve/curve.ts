import { BoundedCache } from "../../bounded-cache.js";
import { HippofitError } from "../../error.js";
import { Graph, type Node } from "../../formula/graph/graph.js";
import { parametersOf, substitute } from "../../formula/graph/traverse.js";
import { scalesWith } from "../../formula/structure/homogeneous.js";
import { parse } from "../../formula/syntax/parse.js";
import { namesIn } from "../../formula/syntax/syntax.js";
import { Memo } from "../../memo.js";
import type { Model, Term } from "../../models/model.js";
import type { Variable } from "../data-set/variables.js";
import { followTies, parameterScope, type Ties } from "../parameters/ties.js";

/** The intervals of x over which densities are normalised. */
export type Domain = readonly (readonly [number, number])[];

export interface CurveDefinition {
  readonly model: Model;
  readonly variables: readonly Variable[];
  readonly ties: Ties;
  /** Difference steps for a function model, by parameter. */
  readonly steps?: Readonly<Record<string, number>>;
}

const curves = new BoundedCache<Curve>(64);
/** Spares a run of fits with one model the work of describing it each time. */
const recent = new WeakMap<Model, Memo<Curve>>();

/** A model whose names are resolved: variable k is column k of a graph, and `parameters[k]` is its parameter k. */
export class Curve {
  readonly model: Model;
  readonly variables: readonly Variable[];
  /** The independent parameters. */
  readonly parameters: readonly string[];
  /** The ties that this curve uses. */
  readonly ties: Ties;
  /** The model's derived quantities that are formulas of parameters alone, with the names that each uses. */
  readonly derived: readonly { readonly name: string; readonly formula: string; readonly uses: readonly string[] }[];
  /** Whether the formula has a `pdf()`, and so depends on the domain. */
  readonly hasPdf: boolean;
  private readonly steps: CurveDefinition["steps"];

  /** The curve for a definition, shared with earlier fits so that its kernels are too. */
  static of(definition: CurveDefinition): Curve {
    const { model, variables, ties } = definition;
    if (model.formula === undefined) return new Curve(definition);
    if (!recent.has(model)) recent.set(model, new Memo(4));
    const key: unknown[] = [];
    for (const { column, names } of variables) key.push(column, ...names, null);
    for (const name of Object.keys(ties)) key.push(name, ties[name]);
    const byContent = (): Curve => curves.get(JSON.stringify([model, variables, ties]), () => new Curve(definition));
    return (recent.get(model) as Memo<Curve>).get(key, byContent);
  }

  protected constructor({ model, variables, ties, steps }: CurveDefinition) {
    this.model = model;
    this.variables = variables;
    this.steps = steps;
    const followed = followTies(
      model.names.filter((name) => this.variableIndex(name) < 0),
      ties,
    );
    const variable = followed.find((name) => this.variableIndex(name) >= 0);
    if (variable !== undefined) {
      throw new HippofitError(
        "bad-tie",
        `A tie uses "${variable}", which is a column. Tie parameters to parameters, and write the rest into the model.`,
      );
    }
    this.parameters = followed.filter((name) => !Object.hasOwn(ties, name));
    this.ties = Object.fromEntries(Object.entries(ties).filter(([name]) => followed.includes(name)));
    this.derived = Object.entries(model.derived)
      .map(([name, formula]) => ({ name, formula, uses: namesIn(parse(formula)) }))
      .filter(({ uses }) => uses.every((name) => followed.includes(name)));
    this.hasPdf = this.pdfArguments(new Graph()).length > 0;
  }

  /** What stands within each `pdf()`. */
  pdfArguments(graph: Graph): Node[] {
    const found: Node[] = [];
    this.lowerModel(graph, this.model, (density) => (found.push(density), density));
    return found;
  }

  /** The model, or one of its terms, as a node of the graph. */
  build(graph: Graph, domain: Domain, source: Pick<Term, "build"> = this.model): Node {
    return this.lowerModel(graph, source, (density) => {
      const shape = withoutAmplitude(graph, density);
      const normalised = graph.divide(shape, integrate(graph, shape, domain));
      densities.add(normalised);
      return normalised;
    });
  }

  private lowerModel(graph: Graph, source: Pick<Term, "build">, normalise: (density: Node) => Node): Node {
    const scope = parameterScope(graph, this.parameters, this.ties);
    const value = (name: string): Node =>
      this.variableIndex(name) < 0 ? scope.value(name) : graph.column(this.variableIndex(name));
    return source.build(graph, {
      value,
      variables: this.variables.map((_, k) => graph.column(k)),
      normalise,
      steps: this.steps,
    });
  }

  private variableIndex(name: string): number {
    // A function takes its variables by position, so all of its names are parameters.
    return this.model.formula === undefined ? -1 : this.variables.findIndex(({ names }) => names.includes(name));
  }
}

/** The integral of a node over the first variable, between two nodes. */
export function integrateBetween(graph: Graph, node: Node, low: Node, high: Node): Node {
  const across = graph.variable();
  return graph.integral(substitute(graph, node, new Map([[graph.column(0), across]])), across, low, high);
}

/** The nodes that `pdf()` made, whose integral is 1. */
const densities = new WeakSet<Node>();

/** The integral of a weighted sum of `pdf()`s, which is the sum of the weights. */
function sumOfWeights(graph: Graph, node: Node): Node | undefined {
  if (densities.has(node)) return graph.constant(1);
  if (!["add", "subtract", "multiply"].includes(node.op)) return undefined;
  const isProduct = node.op === "multiply";
  if (isProduct && node.args.every(({ hasColumns }) => hasColumns)) return undefined;
  const [a, b] = node.args.map((arg) => (isProduct && !arg.hasColumns ? arg : sumOfWeights(graph, arg)));
  return node.hasColumns && a && b ? graph.apply(node.op, a, b) : undefined;
}

/** Any `pdf()` in the node must have been built on the same domain. */
export function integrate(graph: Graph, node: Node, domain: Domain): Node {
  return (
    sumOfWeights(graph, node) ??
    graph.sum(domain.map(([low, high]) => integrateBetween(graph, node, graph.constant(low), graph.constant(high))))
  );
}

/** Normalising cancels a plain factor. Taking it out first makes its derivative exactly zero, not rounding noise. */
export function withoutAmplitude(graph: Graph, density: Node): Node {
  const factors = parametersOf([density]).filter((index) => scalesWith(density, [index]));
  return substitute(graph, density, new Map(factors.map((index) => [graph.parameter(index), graph.constant(1)])));
}
