import type { MinimizeOptions } from "./options.js";
import type { MinimizeProblem } from "./problem.js";

/** Abandons the work in hand. Unlike a solver's own cap, it passes through `run`. */
class AllowanceSpent extends Error {}

type Cap = "maxEvaluations" | "timeLimit";

/** The evaluations and the time of one call of `minimize`, which its runs, its search and its errors share. */
export class Allowance {
  evaluations = 0;
  private readonly began = performance.now();

  constructor(private readonly caps: Pick<MinimizeOptions, Cap>) {}

  /** The cap of which this fraction has been used, if there is one. */
  reached(fraction = 1): Cap | undefined {
    const { maxEvaluations = Infinity, timeLimit } = this.caps;
    if (this.evaluations >= Math.floor(fraction * maxEvaluations)) return "maxEvaluations";
    return timeLimit !== undefined && this.seconds() >= fraction * timeLimit ? "timeLimit" : undefined;
  }

  /** The caps for one more run. */
  remaining(): Pick<MinimizeOptions, Cap> {
    const { maxEvaluations, timeLimit } = this.caps;
    return {
      maxEvaluations: maxEvaluations && maxEvaluations - this.evaluations,
      timeLimit: timeLimit && timeLimit - this.seconds(),
    };
  }

  /** Does some work on a problem whose objective is counted. Undefined if this fraction of a cap is reached first. */
  spend<Result>(
    problem: MinimizeProblem,
    work: (counted: MinimizeProblem) => Result,
    fraction = 1,
  ): Result | undefined {
    const { objective } = problem;
    const { gradient, hessian } = objective;
    const tick = (): void => {
      if (this.reached(fraction)) throw new AllowanceSpent();
      this.evaluations++;
    };
    try {
      return work({
        ...problem,
        objective: {
          value: (x) => (tick(), objective.value(x)),
          gradient: gradient && ((x, out) => (tick(), gradient(x, out))),
          hessian,
        },
      });
    } catch (error) {
      if (error instanceof AllowanceSpent) return undefined;
      throw error;
    }
  }

  private seconds(): number {
    return (performance.now() - this.began) / 1000;
  }
}
