// Each family is closed under differentiation: its internal member takes the order of the derivative as an argument.
import { dawson } from "../../math/special/dawson.js";
import { erf, erfc, erfcx, expOfSquare } from "../../math/special/erf.js";
import { normalCdf } from "../../math/distributions.js";
import { expint } from "../../math/special/expint.js";
import { lgamma, polygamma, tgamma } from "../../math/special/gamma.js";
import { lambertW } from "../../math/special/lambert.js";
import { LANDAU_SHIFT, landau, landauRemainder } from "../../math/special/landau.js";
import { complexVoigt, voigtWidth } from "../../math/special/voigt.js";
import type { NodeBuilder } from "../graph/builder.js";
import type { Node } from "../graph/node.js";
import type { Operation } from "./operation.js";
import { derivativeFamily, headOfFamily, internal, redefinable, unary } from "./rows.js";

const ROOT_PI = Math.sqrt(Math.PI);

function gaussian(g: NodeBuilder, height: number, x: Node): Node {
  return g.multiply(g.constant(height), g.apply("exp", g.negate(g.multiply(x, x))));
}

/** ln Γ, digamma or trigamma: a function whose derivative is the polygamma function of the given order. */
function polygammaAntiderivative(order: number, evaluate: (x: number) => number): Operation {
  return { arity: 1, evaluate, partials: (g, [x]) => [g.apply("polygamma", g.constant(order), x)] };
}

/** The partial derivatives by x, σ and γ. F is analytic in x + iγ, and obeys the heat equation ∂F/∂σ = σ·∂²F/∂x². */
function voigtPartials(
  g: NodeBuilder,
  [x, sigma, gamma, order = g.constant(0)]: readonly Node[],
  isReal = true,
): Node[] {
  const higher = (real: boolean, by: number): Node =>
    g.apply(real ? "voigtReal" : "voigtImaginary", x, sigma, gamma, g.add(order, g.constant(by)));
  const byGamma = isReal ? g.negate(higher(false, 1)) : higher(true, 1);
  return [higher(isReal, 1), g.multiply(sigma, higher(isReal, 2)), byGamma];
}

function voigtPart(part: "re" | "im"): Operation {
  return {
    arity: 4,
    evaluate: (x, sigma, gamma, order) => complexVoigt(x, sigma, gamma, order)[part],
    partials: (g, args) => [...voigtPartials(g, args, part === "re"), g.constant(0)],
    internal: true,
  };
}

/** The width is defined by 2·V(width/2) = V(0), which is differentiated implicitly. */
function voigtWidthPartials(g: NodeBuilder, widths: readonly Node[], self: Node): Node[] {
  const two = g.constant(2);
  const [byX, ...atHalf] = voigtPartials(g, [g.divide(self, two), ...widths]);
  const [, ...atTop] = voigtPartials(g, [g.constant(0), ...widths]);
  return atTop.map((top, k) => g.divide(g.subtract(top, g.multiply(two, atHalf[k])), byX));
}

/** erfcx(x) is √π·V(0, 1/√2, x). The usual derivative, 2x·erfcx(x) − 2/√π, would cancel at large x. */
function erfcxPartials(g: NodeBuilder, [x]: readonly Node[]): Node[] {
  const [, , byGamma] = voigtPartials(g, [g.constant(0), g.constant(Math.SQRT1_2), x]);
  return [g.multiply(g.constant(ROOT_PI), byGamma)];
}

function landauPartials(g: NodeBuilder, [x]: readonly Node[], self: Node): Node[] {
  const shifted = g.add(x, g.constant(LANDAU_SHIFT));
  const remainder = g.apply("landauRemainder", g.constant(1), g.apply("log", shifted));
  const leftTail = g.apply("exp", g.subtract(g.constant(-1), x));
  return [g.multiplyNoNaN(self, g.add(leftTail, g.divide(g.subtract(remainder, g.constant(2)), shifted)))];
}

/** Functions beyond the elementary ones, by name. Compiled kernels call out to them row by row. */
export const SPECIAL_FUNCTIONS: Readonly<Record<string, Operation>> = {
  erf: { arity: 1, evaluate: erf, partials: (g, [x]) => [gaussian(g, 2 / ROOT_PI, x)] },
  erfc: { arity: 1, evaluate: erfc, partials: (g, [x]) => [gaussian(g, -2 / ROOT_PI, x)] },
  logErfc: {
    arity: 1,
    evaluate: (x) => (x > 1 ? Math.log(erfcx(x)) - x * x : Math.log(erfc(x))),
    partials: (g, [x], self) => [
      g.multiply(g.constant(-2 / ROOT_PI), g.apply("exp", g.negate(g.add(g.multiply(x, x), self)))),
    ],
    internal: true,
  },
  erfcx: { arity: 1, evaluate: erfcx, partials: erfcxPartials },
  lgamma: polygammaAntiderivative(0, lgamma),
  digamma: polygammaAntiderivative(1, (x) => polygamma(0, x)),
  trigamma: polygammaAntiderivative(2, (x) => polygamma(1, x)),
  polygamma: derivativeFamily("polygamma", polygamma),
  voigt_profile: {
    arity: 3,
    evaluate: (x, sigma, gamma) => complexVoigt(x, sigma, gamma, 0).re,
    partials: (g, args) => voigtPartials(g, args),
  },
  voigt_fwhm: { arity: 2, evaluate: voigtWidth, partials: voigtWidthPartials },
  voigtReal: voigtPart("re"),
  voigtImaginary: voigtPart("im"),
  landau_density: { arity: 1, evaluate: landau, partials: landauPartials },
  landauRemainder: derivativeFamily("landauRemainder", landauRemainder),
  tgamma: redefinable(unary(tgamma, (g, x, self) => g.multiplyNoNaN(self, g.apply("digamma", x)))),
  normal_cdf: redefinable(unary(normalCdf, (g, x) => g.apply("normalDensity", x))),
  normalDensity: internal(
    unary(
      (x) => expOfSquare(x, -0.5) / (Math.SQRT2 * ROOT_PI),
      (g, x, self) => g.negate(g.multiplyNoNaN(x, self)),
    ),
  ),
  expint: redefinable(unary(expint, (g, x) => g.negate(g.divide(g.apply("exp", g.negate(x)), x)))),
  dawson: redefinable(headOfFamily("dawsonDerivative", dawson)),
  dawsonDerivative: derivativeFamily("dawsonDerivative", dawson),
  lambertw: redefinable(headOfFamily("lambertDerivative", lambertW)),
  lambertDerivative: derivativeFamily("lambertDerivative", lambertW),
};
