import { expect, it } from "vitest";
import { fit } from "../../../src/index.js";

it("says how to write a step in an input", () => {
  const data = { t: [0, 2, 2, 4], rate: [5, 5, 0, 0], y: [0, 6, 6, 2] };
  expect(() => fit(data, { model: "A' = rate - k*A; A(0) = 0; A", x: "t", y: "y" })).toThrow(
    /For a step, move the second row/,
  );
});
