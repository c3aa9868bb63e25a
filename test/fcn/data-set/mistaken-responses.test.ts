import { expect, it } from "vitest";
import { fit } from "../../../src/index.js";
import { expectRefusal } from "../../simulate.js";

const DATA = { x: [1, 2, 3], y: [3, 2, 1], z: [1, 1, 2] };

it("refuses an equation as an implicit relation", () => {
  expectRefusal(() => fit(DATA, { model: "x^2 + y^2 == r^2", y: 0 }), "conflicting-options", /left - right/);
});

it("gives an implicit relation no column for its 0", () => {
  expect(Object.keys(fit(DATA, { model: "x + y - c", y: 0 }).rowTable()).slice(0, 3)).toEqual(["x", "y", "row"]);
});

it("warns of a bare j beside two columns of y", () => {
  const { warnings } = fit(DATA, { model: "a/(1 + j*x)", y: ["y", "z"] });
  expect(warnings.map(({ message }) => message).join()).toContain("write 1j");
});
