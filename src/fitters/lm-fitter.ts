import { HippofitError } from "../error.js";
import { vectorOf } from "../math/vector.js";
import { NonsmoothLevenbergMarquardt } from "../optimize/least-squares/nonsmooth.js";
import { LEVENBERG_MARQUARDT_DEFAULTS } from "../optimize/least-squares/levenberg-marquardt.js";
import { Fitter } from "./fitter.js";

/**
 * Levenberg-Marquardt in a trust region, with limits. On likelihoods and robust losses it is reweighted least squares.
 *
 * Iteration parameters: `max_iterations`; `step_cutoff` (1e-10), the fraction of each value or of its error below which a
 * step ends the fit; `first_radius` (1), the first trust radius as a multiple of the start's scaled length.
 */
export class LMFitter extends Fitter {
  readonly name: string = "lm";

  constructor() {
    super({
      step_cutoff: LEVENBERG_MARQUARDT_DEFAULTS.tolerance,
      first_radius: LEVENBERG_MARQUARDT_DEFAULTS.firstRadius,
    });
  }

  calcBestFit(): boolean {
    const fcn = this.getFCN();
    if (fcn.constraints()) {
      throw new HippofitError(
        "conflicting-options",
        'Method "lm" takes limits but no constraints. Use method "bfgs", or leave the method out.',
      );
    }
    const objective = fcn.objective();
    const stepSizes = vectorOf(fcn.freeParameters(), ({ stepSize }) => stepSize);
    const options = {
      tolerance: this.iterParam("step_cutoff"),
      firstRadius: this.iterParam("first_radius"),
      stepSizes,
    };
    return this.drive(new NonsmoothLevenbergMarquardt(objective, fcn.start(objective), fcn.bounds(), options));
  }

  override needsDerivatives(): boolean {
    return true;
  }

  protected override checkIterParams({ first_radius: radius }: Readonly<Record<string, number>>): void {
    if (radius === 0) throw new HippofitError("bad-option", "first_radius is 0. It must be positive.");
  }
}
