import { applyRule, type Estimates } from "./kronrod.js";
import { isTail, type QuadraturePanel, split } from "./panels.js";
import type { IntegrandSample } from "../sampler.js";
import { integrateToSingularity } from "./singular-end.js";

/** Relative to ∫|f|. An integral whose remaining error is larger diverges or cannot be resolved, and is NaN. */
const MAX_RELATIVE_ERROR = 1e-4;
/** The absolute error allowed on one panel, so that an integrand that underflows is not subdivided without end. */
const ABSOLUTE_TOLERANCE = 1e-300;
/** The most rounds of subdivision. Singular end points and slowly decaying tails need many: one for each octave. */
const MAX_ROUNDS = 900;
/** Subdivision stops when a round has this many panels beyond four for each initial one, as under fast oscillation. */
const SPARE_PANELS = 4096;
/** The fraction of its width (√ε) by which a panel is shifted, to tell rounding noise from real structure. */
const NOISE_TEST_SHIFT = 2 ** -26;

/** In these rounds, the test for noise is made only if most panels fail. */
const EARLY_ROUNDS = 20;

/** An extrapolation to a singularity is accepted if its error is below this fraction of that of the rule. */
const MIN_GAIN = 1e-3;

/** The estimated error allowed on one panel, relative to ∫|f| over the row's whole range. */
export interface PanelTolerance {
  /** Where the rule has converged on the panel. The estimate is that of the 7-point rule, and far too large there. */
  readonly smooth: number;
  /** Where it has not, as at a singular end or in a slow tail, and the estimate is about right. */
  readonly rough: number;
}

/** The rule has converged on a panel if its estimated error is below this fraction of the panel's own ∫|f|. */
const CONVERGED = 1e-4;

/** Maps the index of a panel to the integrands whose error on it exceeds the tolerance. */
type ToleranceFailures = Map<number, number[]>;

/** Adaptive Gauss-Kronrod integration of several integrands on several rows at once. They share their panels. */
export class Quadrature {
  private readonly sample: IntegrandSample;
  private readonly integrandCount: number;
  private readonly rowCount: number;
  /** ∫f over the accepted panels, for integrand k and a row at k·rowCount + row. */
  private readonly totals: Float64Array;
  /** ∫|f|, likewise. */
  private readonly absoluteTotals: Float64Array;
  /** The summed error of the panels that were accepted without meeting the tolerance, likewise. */
  private readonly unresolved: Float64Array;

  constructor(
    sample: IntegrandSample,
    integrandCount: number,
    rowCount: number,
    private readonly tolerance: PanelTolerance,
  ) {
    this.sample = sample;
    this.integrandCount = integrandCount;
    this.rowCount = rowCount;
    this.totals = new Float64Array(integrandCount * rowCount);
    this.absoluteTotals = new Float64Array(integrandCount * rowCount);
    this.unresolved = new Float64Array(integrandCount * rowCount);
  }

  integrate(initial: readonly QuadraturePanel[]): Float64Array {
    let panels = initial;
    for (let round = 1; panels.length > 0; round++) {
      const isLast = round === MAX_ROUNDS || panels.length > 4 * initial.length + SPARE_PANELS;
      const unconverged = this.acceptConverged(panels, isLast, round);
      const halves: QuadraturePanel[] = [];
      for (const panel of unconverged) halves.push(...split(panel));
      panels = halves;
    }
    return this.totals.map((total, at) =>
      this.unresolved[at] > MAX_RELATIVE_ERROR * this.absoluteTotals[at] ? NaN : total,
    );
  }

  /** Adds the converged panels to the totals (in the last round, all of them), and returns those to subdivide. */
  private acceptConverged(panels: readonly QuadraturePanel[], isLast: boolean, round: number): QuadraturePanel[] {
    const { integrandCount, rowCount } = this;
    const estimates = this.estimate(panels);
    const failures = this.findFailures(panels, estimates);
    for (const [i, integrands] of failures)
      if (hasJustReachedResolution(panels[i]) && this.extrapolate(panels[i], i, integrands, estimates))
        failures.delete(i);
    // Around a sharp feature, one half of a panel converges at once. Under noise neither does.
    const mayBeNoise = isLast || round > EARLY_ROUNDS || failures.size > 0.75 * panels.length;
    const genuine = mayBeNoise ? this.withoutNoise(failures, panels, estimates.error) : failures;
    const unconverged: QuadraturePanel[] = [];
    panels.forEach((panel, i) => {
      if (!isLast && genuine.has(i)) {
        unconverged.push(panel);
        return;
      }
      for (let k = 0; k < integrandCount; k++) {
        this.totals[k * rowCount + panel.row] += estimates.value[i * integrandCount + k];
        this.absoluteTotals[k * rowCount + panel.row] += estimates.absolute[i * integrandCount + k];
      }
      if (!failures.has(i)) return;
      // Near the resolution of doubles a singularity cannot be told from noise, so there every error counts.
      for (const k of (isNearResolution(panel) ? failures : genuine).get(i) ?? []) {
        this.unresolved[k * rowCount + panel.row] += estimates.error[i * integrandCount + k];
      }
    });
    return unconverged;
  }

  /** Replaces the estimates of panel i, if a singularity at one of its ends explains the errors of the `failing` integrands. */
  private extrapolate(
    panel: QuadraturePanel,
    i: number,
    failing: readonly number[],
    { value, error }: Estimates,
  ): boolean {
    const first = i * this.integrandCount;
    return (["low", "high"] as const).some((end) => {
      const found = integrateToSingularity(this.sample, this.integrandCount, panel, end);
      if (!failing.every((k) => found[k].error < MIN_GAIN * error[first + k])) return false;
      for (const k of failing) value[first + k] = found[k].value;
      return true;
    });
  }

  private findFailures(panels: readonly QuadraturePanel[], { absolute, error }: Estimates): ToleranceFailures {
    const { integrandCount, rowCount } = this;
    const { smooth, rough } = this.tolerance;
    const scales = this.absoluteTotals.slice();
    panels.forEach(({ row }, i) => {
      for (let k = 0; k < integrandCount; k++) scales[k * rowCount + row] += absolute[i * integrandCount + k];
    });
    const failures: ToleranceFailures = new Map();
    panels.forEach(({ row }, i) => {
      for (let k = 0; k < integrandCount; k++) {
        const at = i * integrandCount + k;
        const tolerance = error[at] < CONVERGED * absolute[at] ? smooth : rough;
        if (error[at] > tolerance * scales[k * rowCount + row] + ABSOLUTE_TOLERANCE)
          if (!failures.get(i)?.push(k)) failures.set(i, [k]);
      }
    });
    return failures;
  }

  /**
   * Drops the failures whose error estimate changes by 1% or more when the panel is shifted slightly. Those come from
   * noise in the integrand, which subdivision cannot reduce.
   */
  private withoutNoise(
    failures: ToleranceFailures,
    panels: readonly QuadraturePanel[],
    error: Float64Array,
  ): ToleranceFailures {
    if (failures.size === 0) return failures;
    const { integrandCount } = this;
    const shiftedError = this.estimate(Array.from(failures.keys(), (i) => shifted(panels[i]))).error;
    const genuine: ToleranceFailures = new Map();
    [...failures].forEach(([i, integrands], n) => {
      const reproducible = integrands.filter(
        (k) => Math.abs(shiftedError[n * integrandCount + k] / error[i * integrandCount + k] - 1) < 0.01,
      );
      if (reproducible.length > 0) genuine.set(i, reproducible);
    });
    return genuine;
  }

  /** An infinite tail is estimated by its first octave. All of that counts as error, until it is negligible. */
  private estimate(panels: readonly QuadraturePanel[]): Estimates {
    const { integrandCount } = this;
    const estimates = applyRule(
      this.sample,
      integrandCount,
      panels.map((panel) => (isTail(panel) ? split(panel)[0] : panel)),
    );
    panels.forEach((panel, i) => {
      if (isTail(panel))
        estimates.error.set(
          estimates.absolute.subarray(i * integrandCount, (i + 1) * integrandCount),
          i * integrandCount,
        );
    });
    return estimates;
  }
}

function spacingOfDoubles({ low, high }: QuadraturePanel): number {
  return Number.EPSILON * Math.max(Math.abs(low), Math.abs(high));
}

/** Whether a panel is so narrow that the noise test's shift would be below the spacing of doubles. */
function isNearResolution(panel: QuadraturePanel): boolean {
  return NOISE_TEST_SHIFT * (panel.high - panel.low) < spacingOfDoubles(panel);
}

function hasJustReachedResolution(panel: QuadraturePanel): boolean {
  return isNearResolution(panel) && 2 * NOISE_TEST_SHIFT * (panel.high - panel.low) >= spacingOfDoubles(panel);
}

function shifted(panel: QuadraturePanel): QuadraturePanel {
  if (isTail(panel)) return panel;
  const { row, low, high } = panel;
  return { row, low, high, shift: Math.max(NOISE_TEST_SHIFT * (high - low), spacingOfDoubles(panel)) };
}
