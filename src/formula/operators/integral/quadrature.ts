import { applyRule, type Estimates } from "./kronrod.js";
import { isTail, type Panel, split } from "./panels.js";
import type { IntegrandSample } from "./sampler.js";

/** For each panel, relative to the integral of the magnitude over the whole row. */
const TOLERANCE = 1e-12;
/** An integral that is left with a larger relative error diverges or cannot be resolved, and is NaN. */
const WORST_ERROR = 1e-4;
const NEGLIGIBLE = 1e-300;
const MOST_ROUNDS = 400;
/** How many panels a round may have beyond four for each initial one. */
const SPARE_PANELS = 4096;
/** The share of its width by which a panel is nudged to tell noise from structure. */
const NUDGE = 2 ** -26;

/** By a panel's index, the integrands whose error on it is too large. */
type Roughness = Map<number, number[]>;

/** Adaptive Gauss-Kronrod integration of `width` integrands for each of `rowCount` rows, all in step. */
export class Quadrature {
  private readonly sample: IntegrandSample;
  private readonly width: number;
  private readonly rowCount: number;
  /** For integrand k and a row, at k·rowCount + row. */
  private readonly totals: Float64Array;
  private readonly sizes: Float64Array;
  private readonly unresolved: Float64Array;

  constructor(sample: IntegrandSample, width: number, rowCount: number) {
    this.sample = sample;
    this.width = width;
    this.rowCount = rowCount;
    this.totals = new Float64Array(width * rowCount);
    this.sizes = new Float64Array(width * rowCount);
    this.unresolved = new Float64Array(width * rowCount);
  }

  integrate(initial: readonly Panel[]): Float64Array {
    let panels = initial;
    for (let round = 1; panels.length > 0; round++) {
      const isLast = round === MOST_ROUNDS || panels.length > 4 * initial.length + SPARE_PANELS;
      panels = this.settle(panels, isLast).flatMap(split);
    }
    return this.totals.map((total, at) => (this.unresolved[at] > WORST_ERROR * this.sizes[at] ? NaN : total));
  }

  /** Adds the panels that are done to the totals, and returns the others. */
  private settle(panels: readonly Panel[], isLast: boolean): Panel[] {
    const { width, rowCount } = this;
    const estimates = this.estimate(panels);
    const rough = this.roughIntegrands(panels, estimates);
    const real = this.withoutNoise(rough, panels, estimates.error);
    const open: Panel[] = [];
    panels.forEach((panel, i) => {
      if (!isLast && real.has(i)) {
        open.push(panel);
        return;
      }
      for (let k = 0; k < width; k++) {
        this.totals[k * rowCount + panel.row] += estimates.value[i * width + k];
        this.sizes[k * rowCount + panel.row] += estimates.size[i * width + k];
      }
      // On a grainy panel a singularity looks like noise, so there the error counts in any case.
      for (const k of (isGrainy(panel) ? rough : real).get(i) ?? []) {
        this.unresolved[k * rowCount + panel.row] += estimates.error[i * width + k];
      }
    });
    return open;
  }

  private roughIntegrands(panels: readonly Panel[], { size, error }: Estimates): Roughness {
    const { width, rowCount } = this;
    const scales = this.sizes.slice();
    panels.forEach(({ row }, i) => {
      for (let k = 0; k < width; k++) scales[k * rowCount + row] += size[i * width + k];
    });
    const rough: Roughness = new Map();
    panels.forEach(({ row }, i) => {
      for (let k = 0; k < width; k++) {
        if (error[i * width + k] > TOLERANCE * scales[k * rowCount + row] + NEGLIGIBLE)
          rough.set(i, [...(rough.get(i) ?? []), k]);
      }
    });
    return rough;
  }

  /** An error that changes when the panel is barely moved is noise in the integrand, which splitting cannot cure. */
  private withoutNoise(rough: Roughness, panels: readonly Panel[], error: Float64Array): Roughness {
    if (rough.size === 0) return rough;
    const { width } = this;
    const again = this.estimate(Array.from(rough.keys(), (i) => nudged(panels[i]))).error;
    const real: Roughness = new Map();
    [...rough].forEach(([i, integrands], n) => {
      const steady = integrands.filter((k) => Math.abs(again[n * width + k] / error[i * width + k] - 1) < 0.01);
      if (steady.length > 0) real.set(i, steady);
    });
    return real;
  }

  /** An infinite tail is measured by its first octave, all of which counts as error. */
  private estimate(panels: readonly Panel[]): Estimates {
    const { width } = this;
    const estimates = applyRule(
      this.sample,
      width,
      panels.map((panel) => (isTail(panel) ? split(panel)[0] : panel)),
    );
    panels.forEach((panel, i) => {
      if (isTail(panel)) estimates.error.set(estimates.size.subarray(i * width, (i + 1) * width), i * width);
    });
    return estimates;
  }
}

function spacingOfDoubles({ low, high }: Panel): number {
  return Number.EPSILON * Math.max(Math.abs(low), Math.abs(high));
}

/** Whether a panel is so narrow for its place that the spacing of doubles shows. */
function isGrainy(panel: Panel): boolean {
  return NUDGE * (panel.high - panel.low) < spacingOfDoubles(panel);
}

function nudged(panel: Panel): Panel {
  if (isTail(panel)) return panel;
  return { ...panel, shift: Math.max(NUDGE * (panel.high - panel.low), spacingOfDoubles(panel)) };
}
