import { it } from "vitest";
import { model } from "../../../src/index.js";
import { expectRefusal } from "../../simulate.js";

it.each(["log(y) = a*t", "ln(y) ~ a*t", "sqrt(y) = a*t"])(
  "%s is not taken for the definition of a curve",
  (formula) => {
    expectRefusal(() => model(formula), "formula-syntax", /only names the curve[^]*\(y\) as y/);
  },
);
