import { sinc } from "../../math/special/elementary.js";
import type { NodeBuilder } from "../graph/builder.js";
import type { Node } from "../graph/node.js";
import { BESSEL_FUNCTIONS } from "./bessel-functions.js";
import { HYPERBOLIC_FUNCTIONS } from "./hyperbolic-functions.js";
import { INCOMPLETE_FUNCTIONS } from "./incomplete-functions.js";
import type { Operation } from "./operation.js";
import { ROUNDING_FUNCTIONS } from "./rounding-functions.js";
import { derivativeFamily, headOfFamily, reciprocal, redefinable, unary } from "./rows.js";
import { SPECIAL_FUNCTIONS } from "./special-functions.js";

export const SMALLEST_NORMAL = 2 ** -1022;

function binary(evaluate: (a: number, b: number) => number, partials: Operation["partials"]): Operation {
  return { arity: 2, evaluate, partials };
}

/** A comparison or logical operation. Its value is 1 or 0, and its derivative is 0 wherever it exists. */
function predicate(evaluate: (a: number, b: number) => number): Operation {
  return binary(evaluate, (g) => [g.constant(0), g.constant(0)]);
}

function arcsineDerivative(g: NodeBuilder, x: Node): Node {
  const one = g.constant(1);
  return reciprocal(g, g.apply("sqrt", g.multiply(g.subtract(one, x), g.add(one, x))));
}

function powerPartials(g: NodeBuilder, [base, exponent]: readonly Node[], self: Node): Node[] {
  const exponentMinusOne = g.subtract(exponent, g.constant(1));
  const isInteger = exponentMinusOne.op === "constant" && Number.isInteger(exponentMinusOne.value);
  const lowered = isInteger
    ? g.apply("pow", base, exponentMinusOne)
    : g.apply("lowerPower", base, exponentMinusOne, self);
  return [g.multiplyNoNaN(exponent, lowered), g.multiplyNoNaN(self, g.apply("log", base))];
}

/**
 * base^exponent, for the power rule. `higher` is base^(exponent + 1), which is known already; dividing it by the base
 * saves a call of `pow`, unless it has underflowed or overflowed.
 */
function lowerPower(base: number, exponent: number, higher: number): number {
  const magnitude = Math.abs(higher);
  return magnitude >= SMALLEST_NORMAL && magnitude < Infinity ? higher / base : base ** exponent;
}

/**
 * The partial derivatives of byDivisor(q, b) = −q/b, which is ∂(a/b)/∂b for q = a/b. Where −q/b has underflowed to 0,
 * its derivatives count as 0. Otherwise second derivatives of 1/(1 + exp(z)) would contain an overflowed factor just
 * before exp(z) itself overflows.
 */
function byDivisorPartials(g: NodeBuilder, [quotient, divisor]: readonly Node[], self: Node): Node[] {
  const hasNotUnderflowed = g.apply("||", self, g.apply("==", quotient, g.constant(0)));
  return [g.multiplyNoNaN(hasNotUnderflowed, g.divide(g.constant(-1), divisor)), g.apply("byDivisor", self, divisor)];
}

function multiplyNoNaN(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

const ARITHMETIC: Readonly<Record<string, Operation>> = {
  add: binary(
    (a, b) => a + b,
    (g) => [g.constant(1), g.constant(1)],
  ),
  subtract: binary(
    (a, b) => a - b,
    (g) => [g.constant(1), g.constant(-1)],
  ),
  multiply: binary(
    (a, b) => a * b,
    (_, [a, b]) => [b, a],
  ),
  divide: binary(
    (a, b) => a / b,
    (g, [, b], self) => [reciprocal(g, b), g.apply("byDivisor", self, b)],
  ),
  negate: unary(
    (x) => -x,
    (g) => g.constant(-1),
  ),
  chain: binary(multiplyNoNaN, (_, [a, b]) => [b, a]),
  byDivisor: binary((quotient, divisor) => multiplyNoNaN(quotient, -1 / divisor), byDivisorPartials),
  // The greater of two exponents, by which a sum is scaled. The scale cancels, so it needs no derivative.
  commonExponent: binary(
    (a, b) => Math.max(a, b),
    (g) => [g.constant(0), g.constant(0)],
  ),
  lowerPower: {
    arity: 3,
    evaluate: lowerPower,
    partials: (g, args, self) => [...powerPartials(g, args, self), g.constant(0)],
  },
  "<": predicate((a, b) => Number(a < b)),
  "<=": predicate((a, b) => Number(a <= b)),
  ">": predicate((a, b) => Number(a > b)),
  ">=": predicate((a, b) => Number(a >= b)),
  "==": predicate((a, b) => Number(a === b)),
  "!=": predicate((a, b) => Number(a !== b)),
  "&&": predicate((a, b) => Number(a !== 0 && b !== 0)),
  "||": predicate((a, b) => Number(a !== 0 || b !== 0)),
  select: {
    arity: 3,
    evaluate: (condition, a, b) => (condition !== 0 ? a : b),
    partials: (g, [condition]) => [
      g.constant(0),
      g.apply("!=", condition, g.constant(0)),
      g.apply("==", condition, g.constant(0)),
    ],
  },
};

const ELEMENTARY: Readonly<Record<string, Operation>> = {
  exp: unary(Math.exp, (_, __, self) => self),
  log: unary(Math.log, reciprocal),
  log10: unary(Math.log10, (g, x) => g.divide(g.constant(Math.LOG10E), x)),
  log2: unary(Math.log2, (g, x) => g.divide(g.constant(Math.LOG2E), x)),
  log1p: unary(Math.log1p, (g, x) => reciprocal(g, g.add(g.constant(1), x))),
  expm1: unary(Math.expm1, (g, x) => g.apply("exp", x)),
  sqrt: unary(Math.sqrt, (g, _, self) => g.divide(g.constant(0.5), self)),
  abs: unary(Math.abs, (g, x) => g.apply("sign", x)),
  sign: unary(Math.sign, (g) => g.constant(0)),
  pow: binary(Math.pow, powerPartials),
  min: binary(
    (a, b) => Math.min(a, b),
    (g, [a, b]) => [g.apply("<=", a, b), g.apply(">", a, b)],
  ),
  max: binary(
    (a, b) => Math.max(a, b),
    (g, [a, b]) => [g.apply(">=", a, b), g.apply("<", a, b)],
  ),
  hypot: binary(
    (a, b) => Math.hypot(a, b),
    (g, args, self) => args.map((arg) => g.multiplyNoNaN(arg, reciprocal(g, self))),
  ),
  sin: unary(Math.sin, (g, x) => g.apply("cos", x)),
  cos: unary(Math.cos, (g, x) => g.negate(g.apply("sin", x))),
  tan: unary(Math.tan, (g, _, self) => g.add(g.constant(1), g.multiply(self, self))),
  asin: unary(Math.asin, arcsineDerivative),
  acos: unary(Math.acos, (g, x) => g.negate(arcsineDerivative(g, x))),
  atan: unary(Math.atan, (g, x) => reciprocal(g, g.add(g.constant(1), g.multiply(x, x)))),
  atan2: binary(Math.atan2, (g, [y, x]) => {
    const scale = reciprocal(g, g.add(g.multiply(x, x), g.multiply(y, y)));
    return [g.multiplyNoNaN(x, scale), g.negate(g.multiplyNoNaN(y, scale))];
  }),
  sinc: redefinable(headOfFamily("sincDerivative", sinc)),
  sincDerivative: derivativeFamily("sincDerivative", sinc),
  sinh: unary(Math.sinh, (g, x) => g.apply("cosh", x)),
  cosh: unary(Math.cosh, (g, x) => g.apply("sinh", x)),
  tanh: unary(Math.tanh, (g, _, self) => g.multiply(g.subtract(g.constant(1), self), g.add(g.constant(1), self))),
};

const ALL_FUNCTIONS: Readonly<Record<string, Operation>> = {
  ...ELEMENTARY,
  ...HYPERBOLIC_FUNCTIONS,
  ...ROUNDING_FUNCTIONS,
  ...SPECIAL_FUNCTIONS,
  ...BESSEL_FUNCTIONS,
  ...INCOMPLETE_FUNCTIONS,
};

/** The functions that a formula can name. */
export const FUNCTIONS: ReadonlyMap<string, Operation> = new Map(
  Object.entries(ALL_FUNCTIONS).filter(([, { internal }]) => !internal),
);

const OPERATIONS = new Map(Object.entries({ ...ARITHMETIC, ...ALL_FUNCTIONS }));

export function operation(op: string): Operation {
  const found = OPERATIONS.get(op);
  if (!found) throw new TypeError(`There is no operation "${op}".`);
  return found;
}
