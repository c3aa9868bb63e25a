import type { Termination } from "../solver.js";

export interface Tolerances {
  /** On the largest entry of the gradient, projected on the active bounds and constraints. */
  readonly gradient: number;
  /** On the next step, as a fraction of each variable's size. */
  readonly step: number;
  /** On the predicted reduction, as a fraction of the value. */
  readonly value: number;
}

/** The gradient has units, so by default it only counts when it is zero. */
export const TOLERANCES: Tolerances = { gradient: 0, step: 1e-10, value: 1e-20 };

/** A stall counts as convergence if the predicted reduction is below this fraction of the value, or of the total reduction... */
const NEGLIGIBLE_REDUCTION = 1e-10;
/** ...where in the second case the step must also be under this fraction of every variable. */
const NEGLIGIBLE_STEP = 1e-3;

/** What a method expects of its next step. */
export interface StepPrediction {
  readonly value: number;
  /** The total reduction since the start. */
  readonly reduction: number;
  /** The rounding error of the value. */
  readonly noise: number;
  /** The further reduction that the quadratic model predicts. */
  readonly predictedReduction: number;
  /** The largest fraction of its size by which the next step moves a variable. */
  readonly relativeStep: number;
  /** Whether the step is within tolerance only because a variable near zero is measured against what it once was. */
  readonly isStepFloored: boolean;
  readonly gradientNorm: number;
}

export function brief(figure: number): string {
  return figure === 0 ? "0" : figure.toExponential(1);
}

/** The tolerance that is met, if any. The change in the value alone is never enough: it stalls at half the digits. */
export function toleranceMet(prediction: StepPrediction, tolerances: Tolerances): Termination | undefined {
  const { value, reduction, predictedReduction, relativeStep, gradientNorm } = prediction;
  const within = (tolerance: number): string => `within the tolerance of ${brief(tolerance)}.`;
  if (gradientNorm <= tolerances.gradient && (tolerances.gradient > 0 || predictedReduction === 0)) {
    const message = `The largest entry of the gradient is ${brief(gradientNorm)}, ${within(tolerances.gradient)}`;
    return { reason: "small-gradient", message };
  }
  // A step may be small beside a variable and still matter: think of a timestamp.
  // And a variable that seems to tend to zero may only have started far too large, so it is followed much further.
  const { step } = tolerances;
  const threshold = prediction.isStepFloored
    ? Math.max(step ** 2 * Math.abs(value), step ** 5 * reduction)
    : step * Math.max(Math.abs(value), reduction);
  if (relativeStep <= tolerances.step && predictedReduction <= threshold) {
    const message = `The next step is at most ${brief(relativeStep)} of any variable, ${within(tolerances.step)}`;
    return { reason: "small-step", message };
  }
  if (predictedReduction < tolerances.value * Math.abs(value)) {
    const message = `The next step would gain ${brief(predictedReduction / Math.abs(value))} of the value, ${within(tolerances.value)}`;
    return { reason: "small-change", message };
  }
  return undefined;
}

/** The reduction that is too small to pursue. */
export function negligibleReduction({ value, noise }: StepPrediction): number {
  return Math.max(10 * noise, NEGLIGIBLE_REDUCTION * Math.abs(value));
}

/** The reduction that would disprove convergence. */
export function significantReduction(prediction: StepPrediction): number {
  return 10 * prediction.predictedReduction + negligibleReduction(prediction);
}

/** Why no step could be taken. `nonFiniteValue` is one that the line search met. */
export function explainStall(prediction: StepPrediction, nonFiniteValue: number | undefined): Termination {
  const { value, reduction, predictedReduction, relativeStep } = prediction;
  if (!(prediction.noise < Infinity)) {
    return { reason: "not-finite", message: "The curvature is beyond the range of doubles. Rescale the variables." };
  }
  // A value of exactly zero is what a cancellation leaves, whose rounding the estimate of noise cannot see.
  const isNear =
    (relativeStep <= NEGLIGIBLE_STEP || value === 0) && predictedReduction <= NEGLIGIBLE_REDUCTION * reduction;
  const evidence = `the gradient predicts a reduction of ${brief(predictedReduction)} from ${brief(value)}`;
  if (
    predictedReduction <= negligibleReduction(prediction) ||
    isNear ||
    predictedReduction <= Number.EPSILON ** 2 * reduction
  ) {
    return { reason: "rounding-limit", message: `The minimum is reached to rounding error: ${evidence}.` };
  }
  if (nonFiniteValue !== undefined) {
    const remedy = "Set limits that keep the variables where it is defined.";
    return {
      reason: "not-finite",
      message: `The objective is ${nonFiniteValue} just ahead, although ${evidence}. ${remedy}`,
    };
  }
  const causes = "The objective may have a kink or noise here, or its gradient may be wrong.";
  return { reason: "no-progress", message: `No step lowers the objective, although ${evidence}. ${causes}` };
}
