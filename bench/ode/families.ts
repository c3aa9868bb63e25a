// Simulated problems of differential equations, each in random units of time and of amount.
import type { Random } from "../../src/math/random.js";

export interface OdeProblem {
  readonly model: string;
  readonly truth: Readonly<Record<string, number>>;
  readonly t: readonly number[];
  readonly responses?: number;
  readonly columns?: Readonly<Record<string, readonly number[]>>;
}

interface Draws {
  /** Uniform in the logarithm. */
  readonly between: (low: number, high: number) => number;
  /** The units of time and of amount. */
  readonly T: number;
  readonly U: number;
}

const even = (count: number, to: number): number[] => Array.from({ length: count }, (_, i) => (to * i) / (count - 1));

const FAMILIES: Readonly<Record<string, (draws: Draws) => OdeProblem>> = {
  "second-order reaction": ({ between, T, U }) => ({
    model: "A' = -k*A*B + q*C; B' = A'; C' = -A'; A(0) = A0; B(0) = 2*A0; C(0) = 0; [A, C]",
    truth: { k: between(1, 5) / T / U, q: between(0.3, 2) / T, A0: U },
    t: even(30, 2 * T),
    responses: 2,
  }),
  "two compartments": ({ between, T, U }) => ({
    model: "A' = -(ke + k12)*A + k21*P; P' = k12*A - k21*P; A(0) = 0; P(0) = 0; A += amt; A/V",
    truth: { ke: between(0.3, 1) / T, k12: between(1, 3) / T, k21: between(0.5, 1.5) / T, V: between(1, 100) },
    t: even(81, 20 * T),
    columns: { amt: even(81, 80).map((row) => (row % 24 === 0 ? U : 0)) },
  }),
  SEIR: ({ between, T }) => ({
    model: "flow = b*S*I/1e6; S' = -flow; E' = flow - s*E; I' = s*E - g*I; S(0) = 1e6; E(0) = 0; I(0) = I0; [E, I]",
    truth: { b: between(0.5, 1) / T, s: between(0.2, 0.5) / T, g: between(0.1, 0.2) / T, I0: between(10, 1000) },
    t: even(60, 120 * T),
    responses: 2,
  }),
  Monod: ({ between, T, U }) => ({
    model: "mu = m*S/(Ks + S); X' = mu*X; S' = -mu*X/Y; X(0) = X0; S(0) = S0; [X, S]",
    truth: { m: between(0.5, 1) / T, Ks: between(2, 6) * U, Y: between(0.01, 1), X0: 0.003 * U, S0: 10 * U },
    t: even(50, 18 * T),
    responses: 2,
  }),
  "Lotka-Volterra, many cycles": ({ between, T, U }) => ({
    model: "H' = a*H - b*H*L; L' = d*H*L - c*L; H(0) = H0; L(0) = L0; [H, L]",
    truth: {
      a: between(0.6, 1.5) / T,
      b: 1 / U / T,
      c: between(0.6, 1.5) / T,
      d: 0.1 / U / T,
      H0: between(15, 30) * U,
      L0: U,
    },
    t: even(120, between(20, 80) * T),
    responses: 2,
  }),
  "Lotka-Volterra, prey only": ({ between, T, U }) => ({
    model: "H' = a*H - b*H*L; L' = d*H*L - c*L; H(0) = H0; L(0) = 1; H",
    truth: {
      a: between(0.6, 1.5) / T,
      b: between(0.5, 2) / T,
      c: between(0.6, 1.5) / T,
      d: 0.1 / U / T,
      H0: between(25, 40) * U,
    },
    t: even(100, between(20, 40) * T),
  }),
  "van der Pol": ({ between, T, U }) => ({
    model: "u'' = m*(1 - (u/a)^2)*u' - w^2*u; u(0) = u0; u'(0) = v0; u",
    truth: { m: between(0.3, 3) / T, a: U, w: 1 / T, u0: -between(0.2, 3) * U, v0: (between(0.1, 1) * U) / T },
    t: even(200, between(20, 80) * T),
  }),
  "driven Duffing": ({ between, T, U }) => ({
    model: "u'' = -g*u' - a*u - b*u^3 + F*cos(w*t); u(0) = 0; u'(0) = 0; u",
    truth: {
      g: between(0.15, 0.4) / T,
      a: 1 / T ** 2,
      b: between(0.1, 0.5) / (T * U) ** 2,
      F: U / T ** 2,
      w: between(0.5, 2) / T,
    },
    t: even(200, 50 * T),
  }),
  "FitzHugh-Nagumo": ({ between }) => ({
    model: "V' = c*(V - V^3/3 + R); R' = -(V - a + b*R)/c; V(0) = V0; R(0) = R0; [V, R]",
    truth: { a: between(0.1, 0.3), b: between(0.1, 0.4), c: between(2, 4), V0: -1, R0: 1 },
    t: even(100, between(20, 40)),
    responses: 2,
  }),
  Brusselator: ({ between, T }) => ({
    model: "X' = k*(a - (b + 1)*X + X^2*Y); Y' = k*(b*X - X^2*Y); X(0) = X0; Y(0) = Y0; [X, Y]",
    truth: { k: 1 / T, a: between(0.8, 1.2), b: between(2.6, 3.5), X0: between(0.5, 2), Y0: between(1, 3) },
    t: even(120, between(20, 40) * T),
    responses: 2,
  }),
  "infusion with a lag": ({ between, T, U }) => ({
    model: "A' = (t > lag && t < lag + length ? R : 0) - k*A; A(0) = 0; A + base",
    truth: { lag: between(1, 3) * T, length: between(2, 5) * T, R: U / T, k: between(0.2, 1) / T, base: 0.3 * U },
    t: even(60, 15 * T),
  }),
  "Arrhenius under a ramp": ({ between, T }) => ({
    model: "a' = exp(lnA - E/kelvin)*(1 - a)^2; a(0) = 0; a",
    truth: ((E) => ({ E, lnA: E / 500 + Math.log(0.2 / T) }))(between(8000, 20_000)),
    t: even(60, 60 * T),
    columns: { kelvin: even(60, 300).map((rise) => 350 + rise) },
  }),
};

export const FAMILY_NAMES = Object.keys(FAMILIES);

export function problemOf(family: string, random: Random): OdeProblem {
  const between = (low: number, high: number): number => low * (high / low) ** random.uniform();
  return FAMILIES[family]({ between, T: between(1e-6, 1e5), U: between(1e-9, 1e9) });
}
