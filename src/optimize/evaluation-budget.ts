/** Abandons a step. `run` catches it, and the solver is left at its last accepted point. */
export class OutOfEvaluations extends Error {}

/** Counts evaluations of an objective, and refuses one beyond the cap. */
export class EvaluationBudget {
  count = 0;
  cap = Infinity;

  tick(): void {
    if (this.count >= this.cap) throw new OutOfEvaluations();
    this.count++;
  }
}
