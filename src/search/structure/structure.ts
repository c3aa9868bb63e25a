// Which parameters are linear, and which belong together. A formula shows it; a function is asked by experiment.
import type { ResidualBlock } from "../../fcn/objective/residual-block.js";
import { maxAbs } from "../../math/vector.js";
import type { Surrogate } from "../surrogate/surrogate.js";
import { mostLinear } from "./features.js";

export interface Structure {
  readonly linear: readonly number[];
  readonly nonlinear: readonly number[];
  /** Sets of nonlinear parameters that make one feature, such as a peak. Each parameter is in one at least. */
  readonly blocks: readonly (readonly number[])[];
}

/** The same for one curve. */
interface CurveStructure {
  readonly parameters: readonly number[];
  readonly linear: readonly number[];
  readonly families: readonly (readonly number[])[];
}

const LARGEST_BLOCK = 6;
const PROBES = 12;

/** `draw` gives random values to all of the `free` parameters. */
export function structureOf(
  surrogates: readonly Surrogate[],
  priors: readonly ResidualBlock[],
  free: readonly number[],
  draw: () => Float64Array,
): Structure {
  const curves = [
    ...surrogates.map((surrogate) =>
      surrogate.features.isBlackBox
        ? probe(surrogate, free, draw)
        : read(surrogate.block, surrogate.features.families, free),
    ),
    ...priors.map((prior) => read(prior, [], free)),
  ];
  const isLinear = (index: number): boolean =>
    curves.every(({ parameters, linear }) => linear.includes(index) || !parameters.includes(index));
  const nonlinear = free.filter((index) => !isLinear(index));
  const families = curves.flatMap(({ families }) =>
    families.map((family) => family.filter((index) => nonlinear.includes(index))),
  );
  return { linear: free.filter(isLinear), nonlinear, blocks: blocksOf(families, nonlinear) };
}

function blocksOf(families: readonly (readonly number[])[], nonlinear: readonly number[]): (readonly number[])[] {
  const proper = [...families, ...nonlinear.map((index) => [index])].filter(
    ({ length }) => length > 0 && length <= LARGEST_BLOCK && length < nonlinear.length,
  );
  const blocks: (readonly number[])[] = [];
  for (const family of proper.sort((a, b) => b.length - a.length))
    if (!blocks.some((block) => family.every((index) => block.includes(index)))) blocks.push(family);
  return blocks;
}

function read(
  { cost, parameters }: ResidualBlock,
  families: CurveStructure["families"],
  free: readonly number[],
): CurveStructure {
  const inFit = (own: readonly number[]): number[] => own.map((k) => parameters[k]);
  const candidates = [...parameters.keys()].filter((k) => free.includes(parameters[k]));
  return { parameters, linear: inFit(mostLinear(cost, candidates)), families: families.map(inFit) };
}

function probe(surrogate: Surrogate, free: readonly number[], draw: () => Float64Array): CurveStructure {
  const { parameters } = surrogate;
  const few = surrogate.of(surrogate.rows, 12);
  const bare = { ...few.rows, y: few.rows.y.map(() => 0), weight: few.rows.y.map(() => 1) };
  const curve = (values: Float64Array): Float64Array => few.expected(values, bare);
  const points = Array.from({ length: 8 * PROBES }, draw)
    .filter((values) => maxAbs(curve(values)) < Infinity)
    .slice(0, PROBES);
  const own = parameters.filter((index) => free.includes(index));
  const linear: number[] = [];
  for (const index of own)
    if (points.length > 0 && points.every((point) => isAffine(curve, point, [...linear, index]))) linear.push(index);

  const families = linear.map((amplitude) => {
    const alone = points.map((point) =>
      point.map((value, index) => (linear.includes(index) ? Number(index === amplitude) : value)),
    );
    const matters = (index: number): boolean =>
      alone.some((point, k) => {
        const moved = curve(point.with(index, points[(k + 1) % points.length][index]));
        return curve(point).some((value, i) => Math.abs(value - moved[i]) > 0);
      });
    return own.filter((index) => !linear.includes(index) && matters(index));
  });
  return { parameters, linear, families };
}

/** Whether the curve is straight along a line through the point in these parameters, near it and far from it. */
function isAffine(
  curve: (values: Float64Array) => Float64Array,
  point: Float64Array,
  indices: readonly number[],
): boolean {
  const at = (step: number): Float64Array =>
    curve(point.map((value, index) => (indices.includes(index) ? step * value : value)));
  const middle = at(0);
  return [1, 1e9].every((step) => {
    const [below, above] = [at(-step), at(2 * step)];
    const size = Math.max(maxAbs(below), maxAbs(above));
    return size < Infinity && middle.every((value, i) => Math.abs(2 * below[i] + above[i] - 3 * value) <= 1e-10 * size);
  });
}
