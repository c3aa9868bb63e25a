import type { Linearization } from "./linearization.js";

/** Residuals below this fraction of the data are what a solver leaves of an exact fit. */
const EXACT_FIT = 1e-10;

/** The dispersion φ of a fit, as in a generalised linear model: the cost rises by φ at one standard error. */
export class Dispersion {
  /** Pearson's estimate of φ: the mean square of the residuals. */
  readonly estimated: number;
  /** The rise of cost at one standard error, Minuit's UP: 1 if φ is known, else its estimate. */
  readonly errorDef: number;
  /**
   * The unit in which two minima are compared. It is `errorDef`, but stays above rounding in an exact fit, and
   * follows the estimate down where the stated uncertainties are too large to tell any minima apart.
   */
  readonly resolution: number;

  /** `magnitude` is the length of the data in units of the residual. */
  constructor(rss: number, dof: number, isKnown: boolean, magnitude = 0) {
    this.estimated = rss / Math.max(1, dof);
    this.errorDef = isKnown ? 1 : this.estimated;
    this.resolution = Math.min(this.errorDef, this.estimated) + (EXACT_FIT * magnitude) ** 2;
  }

  static at({ objective, normal }: Linearization): Dispersion {
    const { rows, size, hasKnownDispersion = false, magnitude } = objective;
    return new Dispersion(normal.rss, rows - size, hasKnownDispersion, magnitude);
  }
}
