import { expect, test } from "vitest";
import { fit } from "../../../../src/index.js";
import { FIT_INK, panels, texts, vertices } from "../../../report/plot/read-svg.js";
import { expectRefusal } from "../../../simulate.js";

// A line with sigma ½ on x = 0…4: a = 2 ± √0.025, b = 1 ± √0.15, and their correlation is −√(2/3).
const LINE = { x: [0, 1, 2, 3, 4], y: [1.5, 2, 5, 8, 8.5] };
const result = fit(LINE, { model: "a*x + b", sigma: 0.5 });

function heightsOf(svg, ink) {
  const [panel] = panels(svg);
  const heights = vertices(panel, ({ stroke }) => stroke === ink).map((vertex) => panel.toData(vertex)[1]);
  return [Math.min(...heights), Math.max(...heights)];
}

test("a profile rises from 0 to 9, and its legend has the interval", () => {
  const { svg } = result.plotProfile("a");
  expect(heightsOf(svg, FIT_INK)).toEqual([expect.closeTo(0, 1), expect.closeTo(9, 1)]);
  expect(texts(svg)).toContain("a = 2.00 (+0.16 −0.16)");
  const own = result.plotProfile(result.profile("a", { values: [2.3, 2, 1.9, 2.1] }));
  expect(heightsOf(own.svg, FIT_INK)[1]).toBeCloseTo(0.3 ** 2 / 0.025, 1);
});

test("a profile that stops at a limit says so", () => {
  const limited = fit(LINE, { model: "a*x + b", sigma: 0.5, limits: { a: [1.95, null] } });
  expect(texts(limited.plotProfile("a").svg)).toContainEqual(expect.stringMatching(/^warnings: .*limit/));
});

test("a contour reaches √(−2 ln(1 − level)) errors", () => {
  const { svg } = result.plotContour("a", "b", { levels: [0.9] });
  const reach = Math.sqrt(-2 * Math.log(0.1) * 0.15);
  expect(heightsOf(svg, FIT_INK)).toEqual([expect.closeTo(1 - reach, 1), expect.closeTo(1 + reach, 1)]);
  expect(texts(result.plotContour("a", "b").svg)).toEqual(expect.arrayContaining(["68.3% region", "95.4% region"]));
});

test("the correlations are written in their cells, and unknown ones are marked", () => {
  expect(texts(result.plotCorrelation().svg).slice(0, 4)).toEqual(["1", "−0.82", "−0.82", "1"]);
  const labels = texts(fit(LINE, { model: "a*x + b + c" }).plotCorrelation().svg);
  expect(labels).toEqual(expect.arrayContaining(["?", expect.stringMatching(/^NOT VALID/)]));
  expectRefusal(() => fit(LINE, { model: "2*x" }).plotCorrelation(), "nothing-free", /No parameter is free/);
});

test("a bootstrap has a histogram for each quantity, or for those named", () => {
  const replicates = result.bootstrap({ replicates: 60 });
  expect(panels(result.plotBootstrap(replicates).svg)).toHaveLength(2);
  const { svg } = result.plotBootstrap(replicates, { names: ["b"] });
  expect(panels(svg)).toHaveLength(1);
  expect(texts(svg)).toContainEqual(expect.stringMatching(/^b = 1\.0/));
  expectRefusal(() => result.plotBootstrap(replicates, { names: ["c"] }), "unknown-parameter", /"c"/);
  expectRefusal(() => result.plotBootstrap({}), "bad-option", /what bootstrap\(\) returns/);
});

test("a wild replicate is counted, and does not set the axis", () => {
  const replicates = result.bootstrap({ replicates: 60, method: "parametric" });
  const wild = { ...replicates, samples: { ...replicates.samples, b: replicates.samples.b.with(0, 1e6) } };
  const { svg } = result.plotBootstrap(wild, { names: ["b"] });
  expect(texts(svg)).toContain("b (1 off the axis)");
  expect(texts(svg).join()).not.toMatch(/×10|000/);
});
