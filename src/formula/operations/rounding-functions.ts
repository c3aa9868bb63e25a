import { mod } from "../../math/special/elementary.js";
import type { Operation } from "./operation.js";
import { redefinable, unary } from "./rows.js";

export const ROUNDING_FUNCTIONS: Readonly<Record<string, Operation>> = {
  floor: redefinable(unary(Math.floor, (g) => g.constant(0))),
  mod: redefinable({
    arity: 2,
    evaluate: mod,
    partials: (g, [a, b]) => [g.constant(1), g.negate(g.apply("floorDivide", a, b))],
  }),
  // The quotient that belongs to mod(a, b). floor(a/b) is one more where a/b rounds up to a whole number, as 1/0.1 does.
  floorDivide: {
    arity: 2,
    evaluate: (a, b) => Math.round((a - mod(a, b)) / b),
    partials: (g) => [g.constant(0), g.constant(0)],
    internal: true,
  },
};
