import { negligibleFall, type StepPrediction } from "./convergence.js";

/** The steps in a row that may neither change the value as promised nor halve the promise. */
const IDLE_STEPS = 4;
/** The share of a promise that counts as keeping it. */
const KEPT = 0.01;

/** Watches for a run that still takes steps but gets nowhere, as it does once its slopes are mostly error. */
export class Progress {
  /** The prospect when there was last any progress, and at the last check. */
  private mark: StepPrediction | undefined;
  private checked: StepPrediction | undefined;
  private idleSteps = 0;

  /** To be asked once before each step. */
  isIdle(prospect: StepPrediction): boolean {
    const { mark } = this;
    const { value, predictedReduction: promise, noise } = prospect;
    const least = Math.max(noise, KEPT * promise);
    if (!mark || Math.abs(value - mark.value) > least || promise < mark.predictedReduction / 2)
      [this.mark, this.idleSteps] = [prospect, 0];
    return this.idleSteps++ >= IDLE_STEPS;
  }

  /** Whether the run has moved on since its model was last checked. If so, it counts as checked from here. */
  needsCheck(prospect: StepPrediction, isCreeping: boolean): boolean {
    const { checked } = this;
    const owed = isCreeping ? KEPT * Math.min(prospect.predictedReduction, checked?.predictedReduction ?? 0) : 0;
    const least = Math.max(negligibleFall(prospect), owed || 0);
    if (checked && !(Math.abs(checked.value - prospect.value) > least)) return false;
    this.checked = prospect;
    this.restart();
    return true;
  }

  /** For a model that is new, and so unchecked. */
  forget(): void {
    this.mark = this.checked = undefined;
  }

  restart(): void {
    this.mark = undefined;
  }
}
