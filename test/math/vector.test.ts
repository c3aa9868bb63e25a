import { expect, it } from "vitest";
import { norm } from "../../src/math/vector.js";
import { vector } from "./vectors.js";

it("takes norms without overflow or underflow", () => {
  expect(norm(vector(3e200, 4e200)) / 5e200).toBeCloseTo(1, 14);
  expect(norm(vector(3e-200, 4e-200)) / 5e-200).toBeCloseTo(1, 14);
});
