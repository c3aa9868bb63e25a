import { suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { gradient } from "../../formula/graph/derivative.js";
import { Graph, type Node } from "../../formula/graph/graph.js";
import { lower } from "../../formula/graph/lower.js";
import { substitute } from "../../formula/graph/traverse.js";
import { compile } from "../../formula/kernel/compile.js";
import type { Kernel } from "../../formula/kernel/kernel.js";
import { precisionOf } from "../../formula/operators/registry.js";
import { ScaledForms } from "../../formula/range/scaled-form.js";
import { parse } from "../../formula/syntax/parse.js";
import { Memo } from "../../memo.js";
import { type Curve, integrateBetween, withoutAmplitude } from "../curve/curve.js";
import { CostKernels } from "./cost-kernels.js";
import type { CostDefinition, CostNodes, DirectDerivatives } from "./cost-nodes.js";
import { CostTerms } from "./cost-terms.js";

/** The relative error of a function model's derivatives, which are central differences: about ε^⅔. */
const DIFFERENCE_PRECISION = 1e-10;

const graphs = new WeakMap<Curve, Memo<CostGraph>>();

/** A cost's row formulas and its curve on one graph, from which all of its kernels are compiled. */
export class CostGraph implements CostNodes {
  readonly graph = new Graph();
  private readonly scaled = new ScaledForms(this.graph);
  /** What the model expects of a row: its value there, or its integral over the bin. */
  readonly expected: Node;
  readonly residual: Node;
  readonly term: Node;
  readonly weight: Node;
  readonly score: Node | undefined;
  readonly halfDerivative: Node;
  readonly halfSecondDerivative: Node;
  readonly correlated: boolean;
  /** The relative error of the model, and of its derivatives. */
  readonly valuePrecision: number;
  readonly precision: number;
  /** A column that takes the place of r while the term is differentiated, as the simplifier may merge r away. */
  private readonly placeholder: Node;
  /** The term and half its derivative in r, both with the placeholder for r. */
  private readonly open: { readonly term: Node; readonly halfDerivative: Node };
  private readonly byFreeSet = new Memo<CostKernels>(16);
  private readonly terms: CostTerms;
  /** As it is written, with any amplitude that normalising would cancel. */
  private readonly model: Node;
  private total: Node | undefined;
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
      cost.score,
      (cost.stated ?? cost.templates) && JSON.stringify([cost.stated, cost.templates]),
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
    const edge = (name: string): Node => graph.column(definition.curve.variables.length + inputs.indexOf(name));
    this.model = model;
    this.expected = inputs.includes("low") ? integrateBetween(graph, shape, edge("low"), edge("high")) : shape;
    this.terms = new CostTerms(graph, definition, this.expected);
    this.valuePrecision = precisionOf(model);
    this.precision = definition.curve.model.formula === undefined ? DIFFERENCE_PRECISION : this.valuePrecision;
    this.residual = this.lowerFormula(cost.residual);
    this.correlated = cost.covariance !== undefined;

    const r = (this.placeholder = graph.column(definition.curve.variables.length + inputs.length));
    const term = this.lowerFormula(cost.term ?? "r^2", r, this.residual === this.expected ? r : this.expected);
    const halfDerivative = cost.term === undefined ? r : this.half(gradient(graph, term, [r])[0]);
    this.open = { term, halfDerivative };
    this.term = this.withResidual(term);
    this.halfDerivative = this.withResidual(halfDerivative);
    this.halfSecondDerivative = this.withResidual(gradient(graph, halfDerivative, [r])[0]);
    this.weight = this.lowerFormula(cost.weight ?? "1", this.residual);
    this.score = cost.score === undefined ? undefined : this.lowerFormula(cost.score, this.residual);
  }

  atFixedResidual(parameters: readonly Node[]): DirectDerivatives | undefined {
    const { graph, open } = this;
    if (!open.term.hasParameters) return undefined;
    return {
      scores: gradient(graph, open.term, parameters).map((node) => this.withResidual(this.half(node))),
      mixed: gradient(graph, open.halfDerivative, parameters).map((node) => this.withResidual(node)),
    };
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

  private half(node: Node): Node {
    return this.graph.multiply(this.graph.constant(0.5), node);
  }

  private withResidual(node: Node): Node {
    return substitute(this.graph, node, new Map([[this.placeholder, this.residual]]));
  }

  private input(name: string): Node {
    const { cost, inputs } = this.definition;
    const input =
      cost.stated && Object.hasOwn(cost.stated, name) ? this.terms.stated(cost.stated[name]) : this.terms.input(name);
    if (input) return input;
    throw new HippofitError(
      "bad-cost",
      `The cost uses the unknown name "${name}". ${suggest(name, ["f", "slope", ...inputs], "names")}`,
    );
  }

  /** Logarithms are taken through the model. `scaled(f)` is f, computed from the same parts as its logarithm. */
  private lowerFormula(text: string, residual?: Node, f: Node = this.expected): Node {
    const { graph, expected, scaled, terms } = this;
    const value = (name: string): Node => {
      if (name === "f") return f;
      if (name === "r" && residual) return residual;
      if (name === "slope") return gradient(graph, expected, [graph.column(0)])[0];
      if (name === "total")
        return (this.total ??= this.definition.curve.integrate(graph, expected, this.definition.domain));
      if (terms.input(name)) return this.input(name);
      if (name === "model") return this.model;
      if (name === "offset" || name === "templateVariance") return terms[name];
      return this.input(name);
    };
    const call = (name: string, args: Node[]): Node | undefined => {
      if (args.length !== 1) return undefined;
      if (name === "previous" || name === "moved" || name === "tail") return terms[name](args[0]);
      if (name === "log" || name === "ln") return scaled.log(args[0]);
      return name === "scaled" ? scaled.value(args[0]) : undefined;
    };
    return scaled.withSafeDensities(lower(graph, parse(text), { value, call }));
  }
}
