// Normalising a density takes an integral for every trial, and makes its fractions nonlinear. So the search first fits a
// looser model, in which each of the density's shapes has a free height, and only then the density itself.
import { Curve, type Domain } from "../../fcn/curve/curve.js";
import { Graph, type Node } from "../../formula/graph/graph.js";
import { factorsOf, isSum, parametersIn, termsOf } from "../../formula/structure/terms.js";
import { randomStart } from "../multistart/local-search.js";
import { byCost, type Trial } from "../multistart/local-solve.js";
import { multistart, type MultistartOptions } from "../multistart/multistart.js";
import { canonicalize } from "../symmetry/canonicalize.js";
import { ReducedProblem } from "./reduced-problem.js";
import type { Surrogate } from "./surrogate.js";

/** With the shapes found, the density itself needs little more. */
const FINISHING: MultistartOptions = { failuresIfGood: 0, failuresIfPoor: 3, work: 5e7 };
const MAX_SEEDS = 3;
const DRAWS = 32;

const unnormalizedCurves = new WeakMap<Curve, UnnormalizedCurve>();

/** A curve's shapes, each times a further parameter. */
class UnnormalizedCurve extends Curve {
  override readonly parameters: readonly string[];
  /** Those of the strict curve's parameters that are left in it. */
  readonly kept: readonly number[];

  constructor(private readonly original: Curve) {
    super(original.definition);
    const shapes = this.shapes(new Graph());
    this.kept = shapes.flatMap(parametersIn);
    this.parameters = [...original.parameters, ...shapes.map((_, k) => `height ${k}`)];
  }

  override build(graph: Graph): Node {
    const first = this.original.parameters.length;
    return graph.sum(this.shapes(graph).map((shape, k) => graph.multiply(graph.parameter(first + k), shape)));
  }

  private shapes(graph: Graph): Node[] {
    const anywhere: Domain = [[0, 1]];
    return [...new Set(shapesOf(graph, this.original.build(graph, anywhere)))];
  }
}

/** `multistart`, by way of the looser model if the reduced problem is made of densities. */
export function findMinima(
  reduced: ReducedProblem,
  seeds: readonly Float64Array[],
  options: MultistartOptions,
): Trial[] {
  if (!reduced.surrogates.every(isDensity) || reduced.structure.nonlinear.length === 0)
    return multistart(reduced, seeds, options);
  const { budget } = reduced.context;
  const found = budget.during(0, 0.7, () =>
    relaxedMinima(reduced, (relaxed, extended) => multistart(relaxed, seeds.map(extended), options)),
  );
  return budget.during(0.7, 1, () => multistart(reduced, [...found, ...seeds], FINISHING));
}

/** A spline has a domain too, for its knots. Its heights are linear as they are. */
function isDensity({ dataSet: { curve, domain }, features }: Surrogate): boolean {
  return !features.isBlackBox && (curve.hasPdf || (domain.length > 0 && !curve.usesDomain));
}

/** A minimum from one random start, likewise. */
export function findOneMinimum(reduced: ReducedProblem): Float64Array[] {
  const search = (problem: ReducedProblem): Trial[] =>
    [randomStart(problem)].filter(({ cost }) => cost < Infinity).map((trial) => canonicalize(problem, trial));
  return reduced.surrogates.every(isDensity)
    ? relaxedMinima(reduced, search)
    : search(reduced).map(({ values }) => values);
}

/** `search` gets the looser problem, and a function that adds its further parameters to a set of values. */
function relaxedMinima(
  original: ReducedProblem,
  search: (relaxed: ReducedProblem, extended: (values: Float64Array) => Float64Array) => Trial[],
): Float64Array[] {
  const { context, base, free, structure } = original;
  const [amplitudes, inShapes] = [[] as number[], new Set<number>()];
  const surrogates = original.surrogates.map((surrogate) => {
    const curve = unnormalizedCurves.get(surrogate.dataSet.curve) ?? new UnnormalizedCurve(surrogate.dataSet.curve);
    unnormalizedCurves.set(surrogate.dataSet.curve, curve);
    const own = curve.parameters.slice(surrogate.parameters.length).map((_, k) => base.length + amplitudes.length + k);
    amplitudes.push(...own);
    for (const k of curve.kept) inShapes.add(surrogate.parameters[k]);
    return surrogate.withCurve(curve, [...surrogate.parameters, ...own]);
  });
  const extended = (values: Float64Array): Float64Array => Float64Array.of(...values, ...amplitudes.map(() => 0));
  const kept = free.filter((index) => inShapes.has(index));
  const relaxed = new ReducedProblem(context.withMore(amplitudes.length), surrogates, extended(base), [
    ...amplitudes,
    ...kept,
  ]);
  const dropped = structure.nonlinear.filter((index) => !kept.includes(index));
  return search(relaxed, extended)
    .slice(0, MAX_SEEDS)
    .map(({ values }) => {
      const trials = Array.from({ length: dropped.length > 0 ? DRAWS : 1 }, () =>
        original.project(original.draw(values.subarray(0, base.length), dropped)),
      );
      return original.localSolve(trials.sort(byCost)[0].values, { iterations: 20, held: kept }).values;
    });
}

/** The terms of a sum of sums, without the factors that are the same for all rows. */
function shapesOf(graph: Graph, node: Node): Node[] {
  if (!node.hasColumns) return [graph.constant(1)];
  if (isSum(node)) return termsOf(node).flatMap((term) => shapesOf(graph, term.node));
  const varying = factorsOf(node).filter((factor) => factor.node.hasColumns);
  const [first] = varying;
  if (varying.length === 1 && first.sign > 0 && isSum(first.node)) return shapesOf(graph, first.node);
  return [
    varying.reduce(
      (all, { node: factor, sign }) => (sign > 0 ? graph.multiply(all, factor) : graph.divide(all, factor)),
      graph.constant(1),
    ),
  ];
}
