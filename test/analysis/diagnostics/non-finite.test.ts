import { expect, it } from "vitest";
import { fit } from "../../../src/index.js";

it.each([
  ["solve(u^2 == a - x, u, 0, 9)", 2.5, /NaN at row 3\. There solve finds no root/],
  ["integral(a/u^2, u, 2 - x, 9)", 1, /at row 2\. There an integral/],
  ["integral(a/u^2, u, 2 - x, 9)", 0, /derivative by "a" is \w+ at row 2\. There an integral/],
  ["convolve(a*log(x), g)", 1, /NaN at row 1\. There the first argument of convolve/],
  ["log(a - x) + integral(u, u, 0, x)", 2.5, /NaN at row 3\. Give a start/],
])("says where and why %s fails at a = %d", (model, a, message) => {
  const data = { x: [1, 2, 3, 4], y: [3, 2, 2, 1], g: [0, 1, 0, 0] };
  expect(fit(data, { model, start: { a }, search: "never" }).warnings[0].message).toMatch(message);
});
