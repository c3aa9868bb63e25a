import { expect, it } from "vitest";
import { dataFigure } from "../../../../src/analysis/present/figures/data-figure.js";
import { parseTable } from "../../../../src/index.js";

const marksOf = (text, selection) => dataFigure(parseTable(text), selection, {}).charts[0].marks;

it("draws the complete rows with their errors, and greys those outside the range", () => {
  const text = "t,n\n1,10\n2,OVER\n3,30\n4,\n5,50\n6,60\n";
  const [outside, inside] = marksOf(text, { x: "t", y: "n", sigma: "y/10", range: [3, null] });
  expect([outside.ink, [...outside.x], [...outside.y]]).toEqual(["muted", [1], [10]]);
  expect([inside.ink, [...inside.x], [...inside.yBars[1]]]).toEqual(["data", [3, 5, 6], [33, 55, 66]]);
});

it("counts every event in a histogram", () => {
  const [{ y }] = marksOf("mass\n1.5\n2.5\n2.6\n2.7\n9.5\n", { x: "mass" });
  expect(y.reduce((sum, count) => sum + count)).toBe(5);
});
