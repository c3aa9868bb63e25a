import { expect, it } from "vitest";
import { renameIn } from "../../../src/formula/syntax/rename.js";
import { model } from "../../../src/models/model.js";

it.each([
  ["A' = -k*A; A", /"A" has no initial value[^]*A\(0\) = A0/],
  ["u'' = -u; u(2) = 1; u", /"u'" has no initial value[^]*u'\(2\) = v0/],
  ["A' = -k*A; A' = q; A(0) = 1; A", /equation of "A" is given twice/],
  ["u' = 1; u'' = 2; u(0) = 1; u", /equation of "u" is given twice/],
  ["A' = -k*A; A(0) = 1; A(0) = 2; A", /initial value of "A" is given twice/],
  ["A' = -k*A; B' = A; A(0) = 1; B(1) = 0; A", /at 1, and another at 0/],
  ["A' = -k*A; A(0) = 1", /last statement must be the curve/],
  ["A' = -k*A; A(0) = 1; a(0) = 1; A", /"a" is not a state[^]*Did you mean "A"/],
  ["A' = -k*A; A(0) = 1; k*x", /uses no state/],
  ["A' = -k*B'; A(0) = 1; A", /No differential equation gives "B'"/],
  ["A' = -k*A; A(0) = A; A", /cannot depend on a state/],
  ["A' = -k*A; A(0) = A(0); A", /circular/],
  ["A = 1; A' = 2; A(0) = 1; A", /both a formula and a rate/],
  ["A' = 1i*A; A(0) = 1; A", /cannot be complex/],
  ["dA/dt = -A; dB/ds = A; A(0) = 1; B(0) = 0; A", /Another rate is in "t"/],
  ["dA/dt = -k*A; A(0) = 1; dA/dt", /Write A' for dA\/dt/],
])("refuses %s", (formula, message) => {
  expect(() => model(formula)).toThrow(message);
});

it("reads statements on lines of their own, and writes them so that they read back", () => {
  const written = model("dG/dt = -k*G # gut\nu″ = G - u′\nG(-1) = 0\nu(-1) = u0\nu'(-1) = 2*u(-1)\nG += amt\nu");
  const label = "dG/dt = -k*G; u'' = G - u'; G(-1) = 0; u(-1) = u0; u'(-1) = 2*u(-1); G += amt; u";
  expect([String(written), String(model(label))]).toEqual([label, label]);
  expect(written.names).toEqual(["k", "u0", "amt"]);
});

it("leaves a state called x alone when the variable is renamed", () => {
  expect(renameIn("x' = -k*x; x(0) = 1; x", (name) => (name === "x" ? "t" : name))).toBe("x' = -k*x; x(0) = 1; x");
});
