// Normalising a density takes an integral for every trial, and makes its fractions nonlinear. So the search first fits a
// looser model, in which each of the density's shapes has a free height, and only then the density itself.
import { Curve, type Domain } from "../../fcn/curve/curve.js";
import { Graph, type Node } from "../../formula/graph/graph.js";
import { factorsOf, isSum, parametersIn, termsOf } from "../../formula/structure/terms.js";
import { byCost, type Trial } from "../multistart/local-solve.js";
import { explore, type Patience } from "../multistart/multistart.js";
import { ReducedProblem } from "./reduced-problem.js";

/** With the shapes found, the density itself needs little more. */
const FINISHING: Patience = { content: 0, doubtful: 3, work: 5e7 };
const MOST_SEEDS = 3;
const DRAWS = 32;

const looseCurves = new WeakMap<Curve, LooseCurve>();

/** A curve's shapes, each times a further parameter. */
class LooseCurve extends Curve {
  override readonly parameters: readonly string[];
  /** Those of the strict curve's parameters that are left in it. */
  readonly kept: readonly number[];

  constructor(private readonly strict: Curve) {
    super({ model: strict.model, variables: strict.variables, ties: strict.ties });
    const shapes = this.shapes(new Graph());
    this.kept = shapes.flatMap(parametersIn);
    this.parameters = [...strict.parameters, ...shapes.map((_, k) => `height ${k}`)];
  }

  override build(graph: Graph): Node {
    const first = this.strict.parameters.length;
    return graph.sum(this.shapes(graph).map((shape, k) => graph.multiply(graph.parameter(first + k), shape)));
  }

  private shapes(graph: Graph): Node[] {
    const anywhere: Domain = [[0, 1]];
    return [...new Set(shapesOf(graph, this.strict.build(graph, anywhere)))];
  }
}

/** `explore`, by way of the looser model if the landscape is that of one density. */
export function exploreAny(landscape: ReducedProblem, seeds: readonly Float64Array[], patience: Patience): Trial[] {
  const [{ dataSet, anatomy }, other] = landscape.sketches;
  if (other || dataSet.domain.length === 0 || anatomy.isOpaque || landscape.structure.nonlinear.length === 0)
    return explore(landscape, seeds, patience);
  const { effort } = landscape.setting;
  const found = effort.during(0, 0.7, () => looseMinima(landscape, seeds, patience));
  return effort.during(0.7, 1, () => explore(landscape, [...found, ...seeds], FINISHING));
}

function looseMinima(strict: ReducedProblem, seeds: readonly Float64Array[], patience: Patience): Float64Array[] {
  const { setting, base, free, structure } = strict;
  const [sketch] = strict.sketches;
  const curve = looseCurves.get(sketch.dataSet.curve) ?? new LooseCurve(sketch.dataSet.curve);
  looseCurves.set(sketch.dataSet.curve, curve);
  const heights = curve.parameters.slice(sketch.parameters.length).map((_, k) => base.length + k);
  const extended = (values: Float64Array): Float64Array => Float64Array.of(...values, ...heights.map(() => 0));
  const kept = free.filter((index) => curve.kept.includes(sketch.parameters.indexOf(index)));
  const loose = new ReducedProblem(
    setting.withMore(heights.length),
    [sketch.withCurve(curve, [...sketch.parameters, ...heights])],
    extended(base),
    [...heights, ...kept],
  );
  const dropped = structure.nonlinear.filter((index) => !kept.includes(index));
  return explore(loose, seeds.map(extended), patience)
    .slice(0, MOST_SEEDS)
    .map(({ values }) => {
      const trials = Array.from({ length: dropped.length > 0 ? DRAWS : 1 }, () =>
        strict.project(strict.draw(values.subarray(0, base.length), dropped)),
      );
      return strict.refine(trials.sort(byCost)[0].values, { iterations: 20, held: kept }).values;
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
