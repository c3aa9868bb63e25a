import { BoundedCache } from "../../bounded-cache.js";
import { gradient } from "../../formula/graph/derivative.js";
import { Graph, type Node } from "../../formula/graph/graph.js";
import { compile } from "../../formula/kernel/compile.js";
import type { Kernel, Rows } from "../../formula/kernel/kernel.js";
import { ScaledForms } from "../../formula/range/scaled-form.js";
import type { Term } from "../../models/model.js";
import { type Curve, type Domain, withoutAmplitude } from "./curve.js";

/** A curve's value for each row, with its derivatives. */
export interface CurveDerivatives {
  readonly value: Float64Array;
  /** In the first variable. */
  readonly slope: Float64Array;
  /** In each of the curve's parameters. */
  readonly gradient: readonly Float64Array[];
}

const predictions = new WeakMap<Curve, BoundedCache<Prediction>>();

/** A curve as a function to be evaluated anywhere. Rows hold its variables, and `values` its own parameters. */
export class Prediction {
  private readonly graph = new Graph();
  private readonly node: Node;
  private plain: Kernel | undefined;
  private withDerivatives: Kernel | undefined;

  /** A `normalised` curve is divided by its integral over the domain. */
  static of(curve: Curve, domain: Domain, normalised: boolean): Prediction {
    const cache = predictions.get(curve) ?? new BoundedCache<Prediction>(8);
    predictions.set(curve, cache);
    return cache.get(`${domain.join()} ${normalised}`, () => new Prediction(curve, domain, normalised));
  }

  /** With a `term`, only that part of the model is evaluated, on the scale of the whole. */
  constructor(
    private readonly curve: Curve,
    domain: Domain,
    normalised: boolean,
    term?: Pick<Term, "build">,
  ) {
    const { graph } = this;
    const whole = curve.build(graph, domain);
    const shape = normalised && !term ? withoutAmplitude(graph, whole) : whole;
    const shown = term ? curve.build(graph, domain, term) : shape;
    const node = normalised ? graph.divide(shown, curve.integrate(graph, shape, domain)) : shown;
    this.node = new ScaledForms(graph).withSafeDensities(node);
  }

  evaluate(values: Float64Array, rows: Rows): Float64Array {
    const out = new Float64Array(rows.length);
    this.plain ??= compile({ sums: [this.node] });
    this.plain.evaluate(values, rows, 0, rows.length, out);
    return out;
  }

  derivatives(values: Float64Array, rows: Rows): CurveDerivatives {
    const { graph, node, curve } = this;
    const n = rows.length;
    const out = new Float64Array((2 + values.length) * n);
    this.withDerivatives ??= compile({
      sums: [node, ...gradient(graph, node, [graph.column(0), ...curve.parameters.map((_, k) => graph.parameter(k))])],
    });
    this.withDerivatives.evaluate(values, rows, 0, n, out);
    const output = (k: number): Float64Array => out.subarray(k * n, (k + 1) * n);
    return { value: output(0), slope: output(1), gradient: curve.parameters.map((_, k) => output(2 + k)) };
  }
}
