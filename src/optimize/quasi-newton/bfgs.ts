import type { StepPrediction } from "../termination/convergence.js";
import { DenseQuasiNewton } from "./dense.js";

/**
 * BFGS with a Wolfe line search (Nocedal and Wright, algorithm 6.1). With bounds the direction is that to the
 * quadratic model's minimiser within them, so a variable lands exactly on a bound and leaves it freely.
 */
export class BFGS extends DenseQuasiNewton {
  protected advance({ noise }: StepPrediction): boolean {
    const alpha = this.lineSearchStep(noise);
    if (alpha === 0) return false;
    // A Wolfe step has at least this curvature (6.8); one cut short by a bound or by α_max is damped up to it.
    this.updateHessian(Math.min(1 - this.lineSearchOptions.c2, 0.2) / Math.max(alpha, 1));
    return true;
  }
}
