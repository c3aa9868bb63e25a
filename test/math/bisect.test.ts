import { expect, it } from "vitest";
import { bisect } from "../../src/math/bisect.js";

it("ends on the two doubles around √2 when the tolerance is 0", () => {
  // The double nearest to √2 lies above it.
  expect(bisect((x) => x * x < 2, 1, 2, 0)).toEqual([Math.SQRT2 - Number.EPSILON, Math.SQRT2]);
});

it("stops as soon as the bracket is within the tolerance", () => {
  expect(bisect((x) => x < 0.3, 0, 1, 1 / 8)).toEqual([2 / 8, 3 / 8]);
});

it("leaves an empty bracket as it is", () => {
  expect(bisect(() => true, 5, 5, 0)).toEqual([5, 5]);
});
