import { BoundedCache } from "../bounded-cache.js";
import { varianceOf } from "../covariance/factor.js";
import { ParameterLayout } from "../fcn/parameters/layout.js";
import { parameterScope, type Ties } from "../fcn/parameters/ties.js";
import { Graph } from "../formula/graph/graph.js";
import { lower } from "../formula/graph/lower.js";
import { parse } from "../formula/syntax/parse.js";
import { evaluateWithJacobian } from "../formula/syntax/relation.js";
import { dot } from "../math/vector.js";
import type { Definitions } from "../models/definition.js";
import { Inliner } from "../models/inline.js";
import { Library } from "../models/library.js";

/** The best values of a fit's independent parameters, and their spread. */
export interface Estimate {
  readonly names: readonly string[];
  readonly values: Float64Array;
  readonly ties: Ties;
  /** The user's own models, which formulas of the parameters may call as they call the built-in ones. */
  readonly define?: Definitions;
  /** Which of the names were fitted. */
  readonly free: readonly number[];
  /** The covariance of the free parameters is scale² Σ aaᵀ over these. */
  readonly factor: readonly Float64Array[];
  /** √(minimum/dof) for scaled errors, else 1. */
  readonly scale: number;
  /** How far a row scatters in units of its sigma: 1 if the sigmas are trusted, else as the residuals show. */
  readonly scatter: number;
  /** The parameters that have no error, as indices among the free ones. */
  readonly undetermined: readonly number[];
}

/** A value with its standard error. */
export interface Measurement {
  /** The best value. */
  readonly value: number;
  /** One standard deviation; NaN if the data do not determine it. */
  readonly error: number;
}

type CompiledFormulas = ReturnType<typeof evaluateWithJacobian>;

const compiled = new BoundedCache<CompiledFormulas>(64);

/** The standard error of a quantity with this gradient in the free parameters. */
export function propagate(
  { factor, scale, undetermined }: Pick<Estimate, "factor" | "scale" | "undetermined">,
  gradient: Float64Array,
): number {
  if (undetermined.some((k) => gradient[k] !== 0)) return NaN;
  let variance = 0;
  for (const axis of factor) variance += dot(axis, gradient) ** 2;
  return variance === 0 ? 0 : scale * Math.sqrt(variance);
}

/** The standard error of the k-th free parameter. */
export function standardError({ factor, scale, undetermined }: Estimate, k: number): number {
  return undetermined.includes(k) ? NaN : scale * Math.sqrt(varianceOf(factor, k));
}

/** The values of some of the parameters, such as those of one curve. */
export function valuesOf({ names, values }: Estimate, wanted: readonly string[]): Float64Array {
  return new Float64Array(wanted.map((name) => values[names.indexOf(name)]));
}

/** The values of the free parameters. */
export function freeValues({ free, values }: Estimate): Float64Array {
  return Float64Array.from(free, (index) => values[index]);
}

/** Formulas as a function of the free parameters, with their Jacobian by rows. They may use the `known` formulas. */
export function compileFormulas(estimate: Estimate, formulas: readonly string[], known: Ties): CompiledFormulas {
  const { names, free, define } = estimate;
  const ties = { ...known, ...estimate.ties };
  const evaluate = compiled.get(JSON.stringify([formulas, names, ties, free, define]), () => {
    const graph = new Graph();
    const library = new Library(define);
    const scope = parameterScope(graph, names, ties);
    const nodes = formulas.map((formula) =>
      lower(graph, new Inliner(library).inline(parse(formula, library.defined)), {
        ...scope,
        functionNames: library.names,
      }),
    );
    return evaluateWithJacobian(
      graph,
      nodes,
      free.map((index) => graph.parameter(index)),
    );
  });
  const [layout, all] = [new ParameterLayout(names.length, free), estimate.values.slice()];
  return (x, values, jacobian) => evaluate(layout.scatter(x, all), values, jacobian);
}

/** Formulas of the parameters, with errors propagated to first order. */
export function derive(estimate: Estimate, formulas: readonly string[], known: Ties = {}): Measurement[] {
  if (formulas.length === 0) return [];
  const size = estimate.free.length;
  const values = new Float64Array(formulas.length);
  const jacobian = new Float64Array(formulas.length * size);
  compileFormulas(estimate, formulas, known)(freeValues(estimate), values, jacobian);
  return Array.from(values, (value, i) => ({
    value,
    error: propagate(estimate, jacobian.subarray(i * size, (i + 1) * size)),
  }));
}
