import type { Definitions, ModelDefinition, SizedModel } from "../definition.js";
import { polynomial } from "./trends.js";

/** Cubic B-splines on even knots, which add up to 1 over the fit's range. */
function bspline(count: number): ModelDefinition {
  const parameters = Array.from({ length: count }, (_, k) => `b${k + 1}`);
  const basis = (k: number): string => `(max(2 - abs(u - ${k}), 0)^3 - 4*max(1 - abs(u - ${k}), 0)^3)`;
  return {
    description:
      "A smooth background: cubic B-splines on even knots over the fit's range, or bspline(8) for eight with their own heights",
    parameters,
    formula: `(${parameters.map((name, k) => `${name}*${basis(k)}`).join(" + ")})/6`,
    where: { u: `1 + ${count - 3}*range_fraction(x)` },
  };
}

const POLYNOMIAL_SIZES: SizedModel = {
  ...{ define: polynomial, what: "degree", least: 0, most: 100, extra: 1, usual: 3 },
  example: "For a cubic, write polynomial(3) or polynomial(x, c0, c1, c2, c3).",
};

const BSPLINE_SIZES: SizedModel = {
  ...{ define: bspline, what: "number of coefficients", least: 4, most: 100, extra: 0, usual: 6 },
  example: "For five, write bspline(5) or bspline(x, b1, b2, b3, b4, b5).",
};

/** The built-in models that take any number of coefficients. Alone in their brackets, a number asks for that size. */
export const SIZED: ReadonlyMap<string, SizedModel> = new Map(
  Object.entries({ polynomial: POLYNOMIAL_SIZES, bspline: BSPLINE_SIZES }),
);

/** A call of a built-in model that brings its own parameters. */
export const openCall = (name: string): string => `${name}(${SIZED.get(name)?.usual ?? ""})`;

export const BACKGROUNDS: Definitions = { bspline: bspline(4) };
