import { clamp, dot } from "../../math/vector.js";
import { BFGS } from "../quasi-newton/bfgs.js";
import { run, type SolverResult } from "../run.js";
import type { Bounds, Constraints, Objective } from "../solver.js";
import { VerifiedSolver } from "../termination/verify-minimum.js";
import { LinearizedConstraints } from "./linearized-constraints.js";

const RETRIES = 6;
/** A sum of squares that leaves no reason to try elsewhere. */
const FEASIBLE = 1e-20;

/**
 * The attempts to get back to feasibility from one infeasible interval of a run. Each minimises the sum of the squared
 * violations, in their `units`, with no regard to the objective (Nocedal and Wright, section 15.4).
 */
export class Restoration {
  /** Whether the latest attempt came no nearer than the one before. */
  isStuck = false;
  private least = Infinity;

  constructor(
    private readonly constraints: Constraints,
    private readonly bounds: Bounds,
    private readonly units: Float64Array,
  ) {}

  /** The least violation near x. That may be only a local minimum, so a few starts scattered over `sizes` follow. */
  attempt(x: Float64Array, sizes: Float64Array): Float64Array {
    const { lower, upper } = this.bounds;
    let best = this.minimizeViolation(x);
    for (let k = 1; k <= RETRIES && best.value > FEASIBLE; k++) {
      const other = this.minimizeViolation(
        x.map((entry, j) => clamp(entry + 2 * sizes[j] * Math.sin(k * k * (j + 1)), lower[j], upper[j])),
      );
      if (other.value < best.value / 2) best = other;
    }
    this.isStuck = best.value >= 0.99 * this.least;
    this.least = best.value;
    return best.x;
  }

  private minimizeViolation(start: Float64Array): SolverResult {
    const { units } = this;
    const local = new LinearizedConstraints(this.constraints, start.length);
    const squares = (): number => {
      const scaled = local.violations().map((violation, i) => violation / units[i]);
      return dot(scaled, scaled);
    };
    const infeasibility: Objective = {
      value(x) {
        local.evaluateAt(x);
        return squares();
      },
      gradient(x, out) {
        const weights = local
          .linearizeAt(x)
          .violations()
          .map((violation, i) => (-2 * violation) / units[i] / units[i]);
        local.subtractFrom(out.fill(0), weights);
        return squares();
      },
    };
    const solver = new BFGS(infeasibility, start, this.bounds, { tolerances: { step: 1e-14 } });
    return run(new VerifiedSolver(solver), { maxIterations: 300 + 10 * start.length });
  }
}
