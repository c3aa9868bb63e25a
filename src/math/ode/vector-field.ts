// What the integrators see of a system of differential equations, and what they give back.

/** The weights of an explicit Runge-Kutta method. Each row has one for each of the stages that it uses, from the first. */
export interface Tableau {
  /** The rows of the stages after the first. */
  readonly stages: readonly (readonly number[])[];
  readonly outputs: readonly (readonly number[])[];
}

/**
 * A smooth system z′ = f(z). A vector z holds the states, then blocks of as many sensitivities, then the time, whose rate
 * is 1. The Jacobian of the whole is block triangular, with that of the states all along its diagonal.
 */
export interface VectorField {
  readonly states: number;
  /** The index of the time, which is the number of states and sensitivities. */
  readonly time: number;
  /** The length of a vector, padded to an even number. */
  readonly width: number;
  rates(z: Float64Array, out: Float64Array): void;
  /** That of the states, by rows. */
  jacobian(z: Float64Array, out: Float64Array): void;
  /** Computes the stages k of a step, and writes h·Σ wⱼkⱼ for each of the tableau's outputs, one vector after another. */
  explicitStep(tableau: Tableau, z: Float64Array, h: number, out: Float64Array): void;
}

/** The dense output of one step, as a polynomial in (time − from)/h. */
export interface StepPolynomial {
  readonly from: number;
  readonly h: number;
  readonly degree: number;
  readonly width: number;
  /** A vector for each power, from 0. */
  readonly coefficients: Float64Array;
}

/** A step that may yet be rejected. The next attempt overwrites its numbers. */
export interface TrialStep {
  readonly polynomial: StepPolynomial;
  readonly end: Float64Array;
  /** As a fraction of what is allowed. */
  readonly error: number;
}

/** One component at a fraction of the step. */
export function valueAtFraction(
  { degree, width, coefficients }: StepPolynomial,
  component: number,
  fraction: number,
): number {
  let sum = 0;
  for (let at = degree * width + component; at >= 0; at -= width) sum = sum * fraction + coefficients[at];
  return sum;
}

/** One component at some time, or its derivative of some order. */
export function componentAt(polynomial: StepPolynomial, component: number, time: number, order = 0): number {
  const { from, h, degree, width, coefficients } = polynomial;
  const fraction = (time - from) / h;
  if (order === 0) return valueAtFraction(polynomial, component, fraction);
  let sum = 0;
  for (let power = degree; power >= order; power--) {
    let term = coefficients[power * width + component];
    for (let k = 0; k < order; k++) term *= (power - k) / h;
    sum = sum * fraction + term;
  }
  return sum;
}

/** The whole vector at some time. */
export function vectorAt(polynomial: StepPolynomial, time: number, out: Float64Array): Float64Array {
  for (let component = 0; component < polynomial.width; component++)
    out[component] = componentAt(polynomial, component, time);
  return out;
}
