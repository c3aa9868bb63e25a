import type { Termination } from "../solver.js";

export interface Tolerances {
  /** On the largest entry of the gradient, leaving out what the bounds and constraints bear. */
  readonly gradient: number;
  /** On the next step, as a share of each variable's size. */
  readonly step: number;
  /** On the fall that the next step promises, as a share of the value. */
  readonly value: number;
}

/** The gradient has units, so by default it only counts when it is zero. */
export const TOLERANCES: Tolerances = { gradient: 0, step: 1e-10, value: 1e-20 };

/** A stall is put down to rounding if the promise is under this share of the value, or of the fall so far... */
const NEGLIGIBLE_PROMISE = 1e-10;
/** ...where in the second case the step must also be under this share of every variable. */
const NEGLIGIBLE_STEP = 1e-3;
/** The growth of a variable at which a stalled run counts as diverging, and at which any run does. */
const SUSPECT_GROWTH = 1e10;
const HOPELESS_GROWTH = 1e100;
/** A stalled run whose value has plunged to this many times its first size is at a pole. */
const POLE = 1e20;

/** What a method expects of its next step. */
export interface StepPrediction {
  readonly value: number;
  /** How far the value has come down since the start. */
  readonly fall: number;
  /** The rounding error of the value. */
  readonly noise: number;
  /** How much further the quadratic model says that it can fall. */
  readonly predictedReduction: number;
  /** The largest share of its size by which the next step moves a variable. */
  readonly relativeStep: number;
  /** Whether the step is within tolerance only because a variable near zero is measured against what it once was. */
  readonly isStepFloored: boolean;
  readonly gradientNorm: number;
}

export function brief(figure: number): string {
  return figure === 0 ? "0" : figure.toExponential(1);
}

/** The tolerance that is met, if any. The change in the value alone is never enough: it stalls at half the digits. */
export function toleranceMet(prospect: StepPrediction, tolerances: Tolerances): Termination | undefined {
  const { value, fall, predictedReduction, relativeStep, gradientNorm } = prospect;
  const within = (tolerance: number): string => `within the tolerance of ${brief(tolerance)}.`;
  if (gradientNorm <= tolerances.gradient && (tolerances.gradient > 0 || predictedReduction === 0)) {
    const message = `The largest entry of the gradient is ${brief(gradientNorm)}, ${within(tolerances.gradient)}`;
    return { reason: "small-gradient", message };
  }
  // A step may be small beside a variable and still matter: think of a timestamp.
  // And a variable that seems to tend to zero may only have started far too large, so it is followed much further.
  const { step } = tolerances;
  const least = prospect.isStepFloored
    ? Math.max(step ** 2 * Math.abs(value), step ** 5 * fall)
    : step * Math.max(Math.abs(value), fall);
  if (relativeStep <= tolerances.step && predictedReduction <= least) {
    const message = `The next step is at most ${brief(relativeStep)} of any variable, ${within(tolerances.step)}`;
    return { reason: "small-step", message };
  }
  if (predictedReduction < tolerances.value * Math.abs(value)) {
    const message = `The next step promises ${brief(predictedReduction / Math.abs(value))} of the value, ${within(tolerances.value)}`;
    return { reason: "small-change", message };
  }
  return undefined;
}

/** The fall that is too small to be worth another look. */
export function negligibleFall({ value, noise }: StepPrediction): number {
  return Math.max(10 * noise, NEGLIGIBLE_PROMISE * Math.abs(value));
}

/** The fall that would show a claim to have converged to be false. */
export function tellingFall(prospect: StepPrediction): number {
  return 10 * prospect.predictedReduction + negligibleFall(prospect);
}

/** Why no step could be taken. `fault` is a value met on the way that was not finite. */
export function explainStall(prospect: StepPrediction, firstValue: number, fault: number | undefined): Termination {
  const { value, fall, predictedReduction, relativeStep } = prospect;
  if (!(prospect.noise < Infinity)) {
    return { reason: "not-finite", message: "The curvature is beyond the range of doubles. Rescale the variables." };
  }
  // A value of exactly zero is what a cancellation leaves, whose rounding the estimate of noise cannot see.
  const isNear = (relativeStep <= NEGLIGIBLE_STEP || value === 0) && predictedReduction <= NEGLIGIBLE_PROMISE * fall;
  const evidence = `the slopes promise a fall of ${brief(predictedReduction)} from ${brief(value)}`;
  if (predictedReduction <= negligibleFall(prospect) || isNear || predictedReduction <= Number.EPSILON ** 2 * fall) {
    return { reason: "rounding-limit", message: `The minimum is reached to rounding error: ${evidence}.` };
  }
  if (firstValue !== 0 && value < -POLE * Math.abs(firstValue)) {
    const message = `The objective seems to have a pole: its size went from ${brief(Math.abs(firstValue))} to ${brief(-value)}.`;
    return { reason: "unbounded", message };
  }
  if (fault !== undefined) {
    const remedy = "Set limits that keep the variables where it is defined.";
    return { reason: "not-finite", message: `The objective is ${fault} just ahead, although ${evidence}. ${remedy}` };
  }
  const causes = "The objective may have a kink or noise here, or its gradient may be wrong.";
  return { reason: "no-progress", message: `No step lowers the objective, although ${evidence}. ${causes}` };
}

/** Ends a run that is plainly on its way to minus infinity. */
export function runaway(value: number, growth: () => number, fault: number | undefined): Termination | undefined {
  if (fault === -Infinity) return { reason: "unbounded", message: "The objective has no bound: it became infinite." };
  return value < 0 && growth() > HOPELESS_GROWTH ? diverging(value, growth()) : undefined;
}

/**
 * Ends a run that stopped far out only because doubles can no longer follow it. `leverage` is the most that the slopes
 * would change the value if one variable doubled.
 */
export function diverged(
  { value, fall, noise }: StepPrediction,
  growth: number,
  leverage: number,
): Termination | undefined {
  if (!(growth > SUSPECT_GROWTH)) return undefined;
  if (value < 0 && leverage > -1e-3 * value) return diverging(value, growth);
  if (!(noise > 1e-8 * Math.max(Math.abs(value), fall))) return undefined;
  const evidence = `it grew ${brief(growth)} times, until rounding drowned the objective`;
  return { reason: "unbounded", message: `A variable ran away, with no minimum in sight: ${evidence}.` };
}

function diverging(value: number, growth: number): Termination {
  const evidence = `its size reached ${brief(Math.abs(value))} while a variable grew ${brief(growth)} times`;
  return { reason: "unbounded", message: `The objective seems to have no bound: ${evidence}.` };
}
