import { BoundedCache } from "../../bounded-cache.js";
import { suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { Graph, type Node } from "../../formula/graph/graph.js";
import type { Samples } from "../../formula/graph/node.js";
import { parametersOf, substitute } from "../../formula/graph/traverse.js";
import { inputAt, roughInput } from "../../formula/operators/ode/input.js";
import { type Outline, outlineOf } from "../../formula/operators/outline.js";
import { scalesWith } from "../../formula/structure/homogeneous.js";
import { parse } from "../../formula/syntax/parse.js";
import { namesIn } from "../../formula/syntax/scope.js";
import { Memo } from "../../memo.js";
import type { ModelOutput, ModelScope } from "../../models/body.js";
import { NO_SAMPLES } from "../../models/formula-body.js";
import type { Model, Term } from "../../models/model.js";
import type { Variable } from "../data-set/variables.js";
import { followTies, parameterScope, type Ties } from "../parameters/ties.js";
import { integrateRectangle } from "./double-integral.js";

/** The intervals of x over which densities are normalised. */
export type Domain = readonly (readonly [number, number])[];

export interface CurveDefinition {
  readonly model: Model;
  readonly variables: readonly Variable[];
  readonly ties: Ties;
  /** Which of the model's outputs it is. Default 0. */
  readonly output?: number;
  /**
   * Columns of its table or group, which are whole whichever rows are fitted: one for each of the model's `columnUses`, and
   * then the inputs of its differential equations.
   */
  readonly samples?: readonly Samples[];
  /** The parameters that the cost adds to the model's. */
  readonly noise?: NoiseParameters;
  /** For a density of two variables, the range of the second. */
  readonly across?: readonly [number, number];
  /** A state of its differential equations, or a local name made of states, to take in place of the output. */
  readonly state?: string;
  /** Solves differential equations only as well as a search for a start needs. */
  readonly isRough?: boolean;
  /** Difference steps for a function model, by parameter. */
  readonly steps?: Readonly<Record<string, number>>;
}

export interface NoiseParameters {
  readonly names: readonly string[];
  /** Those whose natural lower limit is 0. */
  readonly nonNegative: readonly string[];
}

type DomainFunctions = Pick<ModelScope, "normalise" | "fractionOfRange">;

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
  /** Whether it depends on the domain, through `pdf()` or in another way. */
  readonly usesDomain: boolean;
  readonly output: number;
  readonly state: string | undefined;
  readonly samples: CurveDefinition["samples"];
  readonly noise: CurveDefinition["noise"];
  readonly across: CurveDefinition["across"];
  private related: Memo<Curve> | undefined;

  /** The curve for a definition, shared with earlier fits so that its kernels are too. */
  static of(definition: CurveDefinition): Curve {
    const { model, variables, ties, output = 0, samples, noise, across } = definition;
    if (model.formula === undefined) return new Curve(definition);
    if (!recent.has(model)) recent.set(model, new Memo(8));
    const key: unknown[] = [output, (noise ?? across) && JSON.stringify([noise, across?.join()]), ...(samples ?? [])];
    for (const { column, names } of variables) key.push(column, ...names, null);
    for (const name of Object.keys(ties)) key.push(name, ties[name]);
    const byContent = (): Curve =>
      samples
        ? new Curve(definition)
        : curves.get(JSON.stringify([model, variables, ties, output, key[1]]), () => new Curve(definition));
    return (recent.get(model) as Memo<Curve>).get(key, byContent);
  }

  protected constructor(readonly definition: CurveDefinition) {
    const { model, variables, ties, output = 0, samples, noise, across, state } = definition;
    this.noise = noise;
    this.across = across;
    this.state = state;
    this.output = output;
    this.samples = samples;
    this.model = model;
    this.variables = variables;
    const followed = followTies([...model.names.filter((name) => !this.isColumn(name)), ...(noise?.names ?? [])], ties);
    const variable = followed.find((name) => this.isColumn(name));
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
    const uses = new Set<keyof DomainFunctions>();
    const noting =
      (name: keyof DomainFunctions) =>
      (node: Node): Node => (uses.add(name), node);
    this.lowerModel(new Graph(), this.source, {
      normalise: noting("normalise"),
      fractionOfRange: noting("fractionOfRange"),
    });
    this.hasPdf = uses.has("normalise");
    this.usesDomain = uses.size > 0;
  }

  /** The same curve for a search, which can do with a rough solution of differential equations. */
  get rough(): Curve {
    return this.model.body.equations ? this.with({ isRough: true }) : this;
  }

  /** The curve of one of the model's states, whether or not that was observed. */
  ofState(state: string): Curve {
    const known = [...(this.model.body.quantities?.keys() ?? [])];
    if (known.includes(state)) return this.with({ state });
    const remedy = known.length > 0 ? suggest(state, known, "states") : "The model has no differential equations.";
    throw new HippofitError("unknown-state", `There is no state "${state}". ${remedy}`);
  }

  private with({ state, isRough }: Pick<CurveDefinition, "state" | "isRough">): Curve {
    const samples = (): Samples[] | undefined => this.samples?.map((each) => (isRough ? roughInput(each) : each));
    this.related ??= new Memo(16);
    return this.related.get(
      [state, isRough],
      () => new Curve({ ...this.definition, samples: samples(), state, isRough }),
    );
  }

  /** The terms of a sum, each with its sign. Anything else is one term. */
  terms(): Term[] {
    return this.source.terms();
  }

  private get source(): ModelOutput {
    const quantity = this.state === undefined ? undefined : this.model.body.quantities?.get(this.state);
    return quantity ? { ...quantity, terms: () => [quantity] } : this.model.body.outputs[this.output];
  }

  /** What stands within each `pdf()`. */
  pdfArguments(graph: Graph): Node[] {
    const found: Node[] = [];
    this.lowerModel(graph, this.source, {
      normalise: (density) => (found.push(density), density),
      fractionOfRange: (node) => node,
    });
    return found;
  }

  /** The model, or one of its terms, as a node of the graph. */
  build(graph: Graph, domain: Domain, source: Pick<Term, "build"> = this.source): Node {
    return this.lowerModel(graph, source, this.onDomain(graph, domain));
  }

  /** The same as a plain real formula with the same scales. */
  outline(graph: Graph, domain: Domain): Outline {
    return outlineOf(
      graph,
      this.lowerModel(graph, this.source, this.onDomain(graph, domain), true),
      this.parameters.length,
    );
  }

  private lowerModel(graph: Graph, source: Pick<Term, "build">, functions: DomainFunctions, isOutline = false): Node {
    const scope = parameterScope(graph, this.parameters, this.ties);
    const { columnUses } = this.model.body;
    const input = (name: string, dose?: number): Node | undefined => {
      const samples = this.samples?.find((each) => each.name === name && each.dose === dose);
      return samples && inputAt(graph, samples, graph.column(0));
    };
    return source.build(graph, {
      ...functions,
      value: (name) =>
        this.variableIndex(name) < 0 ? (input(name) ?? scope.value(name)) : graph.column(this.variableIndex(name)),
      variableNames: this.variables.at(0)?.names,
      doseCells: input,
      isRough: this.definition.isRough,
      variables: this.variables.map((_, k) => graph.column(k)),
      samples: ({ x, y }) => this.samples?.[columnUses.findIndex((use) => use.x === x && use.y === y)] ?? NO_SAMPLES,
      steps: this.definition.steps,
      isOutline,
    });
  }

  /** The integral of a node over the domain, and across it. Any `pdf()` in the node must have been built on the same domain. */
  integrate(graph: Graph, node: Node, domain: Domain): Node {
    const { across } = this;
    const overPiece = (piece: Domain[number]): Node =>
      across
        ? integrateRectangle(graph, node, piece, across)
        : integrateBetween(graph, node, graph.constant(piece[0]), graph.constant(piece[1]));
    return sumOfWeights(graph, node) ?? graph.sum(domain.map(overPiece));
  }

  private onDomain(graph: Graph, domain: Domain): DomainFunctions {
    return {
      normalise: (density) => {
        const shape = withoutAmplitude(graph, density);
        const normalised = graph.divide(shape, this.integrate(graph, shape, domain));
        densities.add(normalised);
        return normalised;
      },
      fractionOfRange(position) {
        const ends = [domain.at(0)?.[0], domain.at(-1)?.[1]];
        const [low, high] = ends.map((end = NaN) =>
          substitute(graph, position, new Map([[graph.column(0), graph.constant(end)]])),
        );
        return graph.divide(graph.subtract(position, low), graph.subtract(high, low));
      },
    };
  }

  private isColumn(name: string): boolean {
    return this.variableIndex(name) >= 0 || this.samples?.some((each) => each.name === name) === true;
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

/** Normalising cancels a plain factor. Taking it out first makes its derivative exactly zero, not rounding noise. */
export function withoutAmplitude(graph: Graph, density: Node): Node {
  const factors = parametersOf([density]).filter((index) => scalesWith(density, [index]));
  return substitute(graph, density, new Map(factors.map((index) => [graph.parameter(index), graph.constant(1)])));
}
