/** What the user may ask of a search. */
export interface SearchControls {
  readonly seed?: number;
  /** In seconds. */
  readonly timeLimit?: number;
  /** The most work, in operations on one row. Reaching it is no fault. */
  readonly maxWork?: number;
  /** Called with the fraction done, which never decreases. */
  readonly onProgress?: (done: number) => void;
}

/** Counts the work of a search. Only the user's time limit looks at the clock, so that results repeat exactly. */
export class SearchBudget {
  /** In operations on one row. */
  spent = 0;
  wasCutShort = false;
  private readonly deadline: number;
  private stage = { from: 0, to: 1 };
  private reported = -1;

  constructor(private readonly controls: SearchControls) {
    this.deadline = controls.timeLimit === undefined ? Infinity : performance.now() + 1000 * controls.timeLimit;
  }

  /** Whether the time or the work has run out. */
  get isSpent(): boolean {
    this.wasCutShort ||= this.deadline < Infinity && performance.now() >= this.deadline;
    return this.wasCutShort || this.spent > (this.controls.maxWork ?? Infinity);
  }

  /** Runs a task whose progress counts from one fraction of the present stage to another. */
  during<Result>(from: number, to: number, task: () => Result): Result {
    const outer = this.stage;
    this.stage = { from: this.overall(from), to: this.overall(to) };
    this.report(0);
    const result = task();
    this.stage = outer;
    return result;
  }

  /** `done` is the fraction of the present stage. */
  report(done: number): void {
    const overall = this.overall(Math.min(done, 1));
    if (overall >= this.reported + 0.01 || (overall === 1 && this.reported < 1))
      this.controls.onProgress?.((this.reported = overall));
  }

  private overall(done: number): number {
    return this.stage.from + done * (this.stage.to - this.stage.from);
  }
}
