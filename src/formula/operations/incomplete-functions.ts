// The incomplete gamma and beta functions. A derivative by a shape stays in the family of the function, and one by x
// passes to the family of the density. Each member of that is a power of x times a smooth function, so its limit at an end
// of the range is known. The leading arguments of the internal members are constants that say which member is meant.
import { betaDensity, betainc } from "../../math/special/betainc.js";
import { gammaDensity, gammainc } from "../../math/special/gammainc.js";
import type { NodeBuilder } from "../graph/builder.js";
import type { Node } from "../graph/node.js";
import type { Operation } from "./operation.js";

/** An operation has at most four arguments, so those of beta share one, as digits in this base. These are their units. */
const BASE = 32;
const [BY_A, BY_B, POWER_OF_X, POWER_OF_Y] = [1, BASE, BASE ** 2, BASE ** 3];

function digit(code: number, unit: number): number {
  return Math.floor(code / unit) % BASE;
}

/**
 * The power rule and Leibniz's rule: the derivative of (shape − power)·f by the shape, of the given order.
 * `member(k)` is that of f, of an order lower by k.
 */
function timesExponent(g: NodeBuilder, shape: Node, power: number, order: number, member: (k: number) => Node): Node {
  const leading = g.multiplyNoNaN(g.subtract(shape, g.constant(power)), member(0));
  return order === 0 ? leading : g.add(leading, g.multiply(g.constant(order), member(1)));
}

function gammaincPartials(g: NodeBuilder, order: number, [a, x]: readonly Node[]): Node[] {
  return [
    g.apply("gammaincDerivative", g.constant(order + 1), a, x),
    g.apply("gammaDensity", g.constant(order), g.constant(1), a, x),
  ];
}

function gammaDensityPartials(g: NodeBuilder, [order, power, a, x]: readonly Node[], self: Node): Node[] {
  const member = (byA: number, lowered: number): Node =>
    g.apply("gammaDensity", g.constant(byA), g.constant(lowered), a, x);
  const times = (shape: Node): Node =>
    timesExponent(g, shape, power.value, order.value, (k) => member(order.value - k, power.value + 1));
  // The second form has the right limit at 0. The first avoids its cancellation near the mode of a large shape.
  const byX = g.apply("select", g.apply(">", x, g.constant(1)), times(g.subtract(a, x)), g.subtract(times(a), self));
  return [g.constant(0), g.constant(0), member(order.value + 1, power.value), byX];
}

function betaincPartials(g: NodeBuilder, code: number, args: readonly Node[]): Node[] {
  return [
    g.apply("betaincDerivative", g.constant(code + BY_A), ...args),
    g.apply("betaincDerivative", g.constant(code + BY_B), ...args),
    g.apply("betaDensity", g.constant(code + POWER_OF_X + POWER_OF_Y), ...args),
  ];
}

function betaDensityPartials(g: NodeBuilder, [{ value: code }, a, b, x]: readonly Node[]): Node[] {
  const member = (change: number): Node => g.apply("betaDensity", g.constant(code + change), a, b, x);
  const through = (shape: Node, power: number, by: number): Node =>
    timesExponent(g, shape, digit(code, power), digit(code, by), (k) => member(power - k * by));
  return [
    g.constant(0),
    member(BY_A),
    member(BY_B),
    g.subtract(through(a, POWER_OF_X, BY_A), through(b, POWER_OF_Y, BY_B)),
  ];
}

export const INCOMPLETE_FUNCTIONS: Readonly<Record<string, Operation>> = {
  gammainc: {
    arity: 2,
    evaluate: (a, x) => gammainc(0, a, x),
    partials: (g, args) => gammaincPartials(g, 0, args),
    isRedefinable: true,
  },
  gammaincDerivative: {
    arity: 3,
    evaluate: gammainc,
    partials: (g, [order, ...args]) => [g.constant(0), ...gammaincPartials(g, order.value, args)],
    internal: true,
  },
  gammaDensity: { arity: 4, evaluate: gammaDensity, partials: gammaDensityPartials, internal: true },
  betainc: {
    arity: 3,
    evaluate: (a, b, x) => betainc(0, 0, a, b, x),
    partials: (g, args) => betaincPartials(g, 0, args),
    isRedefinable: true,
  },
  betaincDerivative: {
    arity: 4,
    evaluate: (code, a, b, x) => betainc(digit(code, BY_A), digit(code, BY_B), a, b, x),
    partials: (g, [code, ...args]) => [g.constant(0), ...betaincPartials(g, code.value, args)],
    internal: true,
  },
  betaDensity: {
    arity: 4,
    evaluate: (code, a, b, x) =>
      betaDensity(digit(code, BY_A), digit(code, BY_B), digit(code, POWER_OF_X), digit(code, POWER_OF_Y), a, b, x),
    partials: betaDensityPartials,
    internal: true,
  },
};
