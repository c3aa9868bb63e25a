import { expect } from "vitest";

export const vector = (...values) => Float64Array.from(values);
export const expectClose = (got, want, digits = 12) =>
  want.forEach((value, i) => expect(got[i]).toBeCloseTo(value, digits));
