import { describe, expect, test } from "vitest";
import { fit } from "../../../../src/index.js";
import { curveOf, dotsOf, FIT_INK, panels, texts, vertices } from "../../../report/plot/read-svg.js";

const near = (values) => values.map((value) => expect.closeTo(value, 1));
/** The width and the height of a panel's fitted line, in pixels. */
const spansOf = (panel) =>
  [0, 1].map((k) => {
    const along = vertices(panel, ({ stroke }) => stroke === FIT_INK).map((vertex) => vertex[k]);
    return Math.max(...along) - Math.min(...along);
  });

test("responses have a panel each, and replicates share one", () => {
  const data = { x: [1, 2, 3], p: [2.1, 3.8, 6.1], q: [1.9, 4.2, 5.9] };
  const plot = (model, options = {}) => fit(data, { model, y: ["p", "q"] }).plot({ residuals: "none", ...options }).svg;
  const heights = (svg) => panels(svg).map((panel) => dotsOf(panel).map(([, y]) => y));
  expect(heights(plot("[a*x, b*x]"))).toEqual([near(data.p), near(data.q)]);
  expect(heights(plot("[a*x, b*x]", { response: "q" }))).toEqual([near(data.q)]);
  expect(panels(plot("a*x"))).toHaveLength(1);
  expect(texts(plot("a*x"))).toEqual(expect.arrayContaining(["p", "q", "p, q"]));
});

describe("a complex curve", () => {
  // 1 + 4/(1 + ix) is half of a circle of diameter 4.
  const x = Array.from({ length: 25 }, (_, k) => 10 ** (k / 4 - 3));
  const data = { x, re: x.map((at) => 1 + 4 / (1 + at * at)), im: x.map((at) => (-4 * at) / (1 + at * at)) };
  const spec = { model: "c + a/(1 + 1i*x)", y: ["re", "im"], sigma: 0.1 };
  const result = fit(data, spec);

  test.each([{}, { width: 400 }, { width: 1200, height: 700 }])("is round in the plane, with %j", (size) => {
    const [width, height] = spansOf(panels(result.plot(size).svg).at(-1));
    expect(width / height).toBeCloseTo(2, 1);
  });

  test("is also drawn as modulus and phase", () => {
    const [, , modulus, phase] = panels(result.plot({ residuals: "none" }).svg);
    for (const [at, y] of curveOf(modulus)) expect(y).toBeCloseTo(Math.hypot(5, at) / Math.hypot(1, at), 1);
    for (const [at, y] of curveOf(phase))
      expect(y).toBeCloseTo(((Math.atan(at / 5) - Math.atan(at)) * 180) / Math.PI, 0);
  });

  test("has no line for a real term in its imaginary part", () => {
    const legendOf = (response) => texts(result.plot({ response }).svg);
    expect([legendOf("re").includes("c"), legendOf("im").includes("c")]).toEqual([true, false]);
  });

  test("has both parts and the plane for each of the first groups", () => {
    const runs = Array.from("ABCDEFGHIJKLM");
    const table = Object.fromEntries(Object.entries(data).map(([name, column]) => [name, runs.flatMap(() => column)]));
    const grouped = fit({ ...table, run: runs.flatMap((run) => x.map(() => run)) }, { ...spec, groups: { by: "run" } });
    const titles = texts(grouped.plot().svg).filter((text) => text.startsWith("run = "));
    expect(titles.map((title) => title.at(-1)).join("")).toBe("AAABBBCCCDDDEEEFFF");
  });
});

test.each([
  ["round, if its columns are alike", 1, true],
  ["filling the frame, if they are not", 1000, false],
])("a circle is drawn %s", (_, unit, isRound) => {
  const angles = [0, 1, 2, 3, 4, 5];
  const data = { x: angles.map(Math.cos), y: angles.map((angle) => unit * Math.sin(angle)) };
  const { svg } = fit(data, { model: `hypot(x, y/${unit}) - r`, y: 0 }).plot({ width: 900, height: 400 });
  const [width, height] = spansOf(panels(svg)[0]);
  if (isRound) expect(width / height).toBeCloseTo(1, 1);
  else expect(width / height).toBeGreaterThan(2);
});
