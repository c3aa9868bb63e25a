import type { Observations } from "../../fcn/data-set/observations.js";
import type { Node } from "../../formula/graph/graph.js";
import { compile } from "../../formula/kernel/compile.js";
import type { Kernel } from "../../formula/kernel/kernel.js";
import { quantileOf, sortedSample } from "../../math/order-statistics.js";
import { dot, sumOf } from "../../math/vector.js";
import type { Surrogate } from "../surrogate/surrogate.js";
import {
  type FrequencyBand,
  linesWithin,
  type Spacing,
  spacingOf,
  type SpectralLine,
  strongestLines,
} from "./periodogram.js";
import type { Rng } from "./rng.js";

const SURROGATE_CELLS = 2 ** 15;
/** The cells of the transforms over a band that limits ask for, each time that the residuals are looked at again. */
const REPEATED_BAND_CELLS = 2 ** 17;
const MAX_CELLS = 2 ** 21;

/** A weaker peak of the spectral window, relative to that at zero, makes no alias that could mislead. */
const MIN_WINDOW_POWER = 0.2;
const axisKernels = new WeakMap<Node, Kernel>();

/** The frequencies along an axis that the limits of a wave's parameters allow. */
export interface WaveBand {
  readonly axis: Node | undefined;
  readonly band: FrequencyBand;
}

/** What the data suggest for a new trial: where something is still unexplained, and at which frequencies. */
export class ResidualFeatures {
  /** Running totals of how much is unexplained about each row. */
  private readonly cumulative: Float64Array;
  private readonly unexplained: Float64Array;
  private readonly lines = new Map<Node | undefined, readonly SpectralLine[]>();
  private readonly windows = new Map<Node | undefined, readonly SpectralLine[]>();
  private readonly spacings: Map<Node | undefined, Spacing>;

  /**
   * Looks at what the parameter `values` leave unexplained, or with none at the data. Features that follow on `earlier`
   * ones read only the surrogate's rows, and the others all rows.
   */
  constructor(
    readonly surrogate: Surrogate,
    private readonly bands: readonly WaveBand[],
    private readonly values?: Float64Array,
    private readonly earlier?: ResidualFeatures,
  ) {
    const residuals = (this.unexplained = this.residualsOf(surrogate.rows));
    let total = 0;
    this.cumulative = residuals.map((residual, i) => {
      return (total += (residual + ((residuals[i - 1] ?? 0) + (residuals[i + 1] ?? 0)) / 2) ** 2 || 0);
    });
    this.spacings = earlier?.spacings ?? new Map();
  }

  /** A row of the surrogate, most likely one that is fitted badly. */
  row(rng: Rng): number {
    const { cumulative } = this;
    if (rng.chance(0.35)) return rng.integer(cumulative.length);
    const target = rng.uniform() * cumulative[cumulative.length - 1];
    let [low, high] = [0, cumulative.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (cumulative[middle] < target) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** In radians per unit of an expression of the variables, or of the first variable. NaN if none shows. */
  frequency(rng: Rng, axis?: Node): number {
    const lines = this.linesAlong(axis);
    const line = (): number => lines[Math.floor(lines.length * rng.uniform() ** 3)]?.frequency ?? NaN;
    if (this.earlier && rng.chance(0.3)) return this.earlier.frequency(rng, axis);
    if (rng.chance(0.65)) return line();
    // A wave that is squared, rectified or multiplied by another shows at other frequencies than its own.
    const [first, second] = [line(), line()];
    const gap = Math.abs(first - second) || first;
    return rng.oneOf([first / 2, first / 2, first / 3, first / 4, 2 * first, (first + second) / 2, gap / 2, gap]);
  }

  /** What other parameter values leave unexplained. */
  at(values: Float64Array): ResidualFeatures {
    return new ResidualFeatures(this.surrogate, this.bands, values, this);
  }

  /** The peaks of the spectral window: the differences of frequency that these rows can hardly tell from none. */
  windowLines(axis: Node | undefined): readonly SpectralLine[] {
    const known = this.windows.get(axis);
    if (known) return known;
    const { rows } = this.surrogate;
    const positions = positionsOf(rows, axis);
    const squares = rows.weight.map((weight) => weight ** 2);
    // At zero frequency the power has its greatest possible value.
    const full = sumOf(squares) ** 2 / dot(squares, squares);
    const lines = strongestLines(positions, squares, spacingOf(positions.toSorted()), 4 * SURROGATE_CELLS);
    this.windows.set(
      axis,
      lines.filter(({ power }) => power > MIN_WINDOW_POWER * full),
    );
    return this.windowLines(axis);
  }

  /** The power of the strongest line along the first variable. */
  strongestPower(): number {
    return this.linesAlong(undefined)[0]?.power ?? 0;
  }

  /** The strongest lines, and first those within the limits of a wave along this axis. */
  linesAlong(along: Node | undefined): readonly SpectralLine[] {
    const axis = keyOf(along);
    const known = this.lines.get(axis);
    if (known) return known;
    const { all, rows: few } = this.surrogate;
    const rows = this.earlier ? few : all;
    const positions = positionsOf(rows, axis);
    const spacing =
      this.spacings.get(axis) ?? spacingOf((rows === all ? positions : positionsOf(all, axis)).toSorted());
    const residuals = rows === few ? this.unexplained : this.residualsOf(rows);
    const values = detrended(positions, residuals, rows.weight);
    const limited = this.bands
      .filter((each) => keyOf(each.axis) === axis)
      .flatMap(({ band }) => linesWithin(positions, values, band, this.earlier ? REPEATED_BAND_CELLS : MAX_CELLS))
      .sort((a, b) => b.power - a.power);
    const lines = [
      ...limited,
      ...strongestLines(positions, values, spacing, rows === few ? SURROGATE_CELLS : MAX_CELLS),
    ];
    this.spacings.set(axis, spacing);
    this.lines.set(axis, lines);
    return lines;
  }

  private residualsOf(rows: Observations): Float64Array {
    if (this.values) return this.surrogate.residuals(this.values, rows);
    const median = quantileOf(sortedSample(rows.y, 1000), 0.5);
    return rows.y.map((y, i) => (y - median) * rows.weight[i]);
  }
}

/** The first variable is the default axis. */
function keyOf(axis: Node | undefined): Node | undefined {
  return axis?.op === "column" && axis.value === 0 ? undefined : axis;
}

export function positionsOf({ variables, y }: Observations, axis: Node | undefined): Float64Array {
  if (axis === undefined || axis.op === "column") return variables[axis?.value ?? 0];
  const kernel = axisKernels.get(axis) ?? compile({ sums: [axis] }, "interpreter");
  axisKernels.set(axis, kernel);
  const positions = new Float64Array(y.length);
  kernel.evaluate(new Float64Array(0), { columns: variables, length: y.length }, 0, y.length, positions);
  return positions;
}

/** Weighted residuals less their best straight line, and weighted once more as a least-squares amplitude needs. */
function detrended(positions: Float64Array, residuals: Float64Array, weight: Float64Array): Float64Array {
  let [totalWeight, centre, level, spread, slope] = [0, 0, 0, 0, 0];
  for (let i = 0; i < weight.length; i++) {
    totalWeight += weight[i] ** 2;
    centre += weight[i] ** 2 * positions[i];
    level += weight[i] * residuals[i];
  }
  centre /= totalWeight;
  for (let i = 0; i < weight.length; i++) {
    spread += (weight[i] * (positions[i] - centre)) ** 2;
    slope += weight[i] * (positions[i] - centre) * residuals[i];
  }
  const trend = (i: number): number => level / totalWeight + ((slope / spread) * (positions[i] - centre) || 0);
  return residuals.map((residual, i) => (residual - weight[i] * trend(i)) * weight[i]);
}
