import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../../src/math/random.js";
import { characterPlot } from "../../../src/report/plot/characters.js";
import { Plot } from "../../../src/report/plot/plot.js";
import { textWidth } from "../../../src/report/plot/svg.js";
import { HOSTILE } from "../summary.js";
import { dotsOf, elements, panels, texts, vertices } from "./read-svg.js";

function figureOf(x, y, { notes = ["a = 1.0 ± 0.1", "b = 2.0 ± 0.2"], label = "", kind = "linear" } = {}) {
  const marks = [
    { kind: "points", x, y, ink: "data", label: `data${label}` },
    { kind: "line", x: x.slice(0, 50), y: y.slice(0, 50), ink: "fit" },
  ];
  const chart = {
    title: label || undefined,
    x: { label: `x${label}`, column: `x${label}`, kind },
    y: { label: `y${label}`, kind },
    marks,
  };
  return { description: `figure${label}`, charts: [chart], notes };
}

test("wherever the points lie, the legend covers none and stays in the picture", () => {
  const points = fc.array(fc.tuple(fc.nat(100), fc.nat(100)), { minLength: 2, maxLength: 30 });
  const notes = fc.array(fc.stringMatching(/^[a-z]{3,40}$/), { minLength: 1, maxLength: 12 });
  const check = (rows, lines) => {
    const { svg } = new Plot(
      figureOf(
        rows.map(([x]) => x),
        rows.map(([, y]) => y),
        { notes: lines },
      ),
      {},
    );
    const legend = svg.slice(svg.indexOf('class="legend"'));
    const ink = vertices(panels(svg)[0], () => true);
    const [{ width, height }] = elements(svg, "svg");
    elements(legend, "text").forEach(({ x, y }, k) => {
      const [left, right, baseline] = [Number(x), Number(x) + textWidth(texts(legend)[k]), Number(y)];
      expect(ink.filter(([u, v]) => u > left - 3 && u < right + 3 && v > baseline - 13 && v < baseline + 6)).toEqual(
        [],
      );
      expect([left > 0, right < Number(width), baseline < Number(height)]).toEqual([true, true, true]);
    });
  };
  fc.assert(fc.property(points, notes, check), { seed: 1, numRuns: 150 });
});

test("any numbers at all give finite positions", () => {
  const rows = fc.array(fc.tuple(fc.double(), fc.double()), { maxLength: 5 });
  const check = (pairs, kind) => {
    const figure = figureOf(
      pairs.map(([x]) => x),
      pairs.map(([, y]) => y),
      { kind },
    );
    expect(new Plot(figure, {}).svg + characterPlot(figure, { columns: 60, colour: false })).not.toMatch(
      /NaN|Infinity|undefined/,
    );
  };
  fc.assert(fc.property(rows, fc.constantFrom("linear", "log", "date"), check), { seed: 1, numRuns: 400 });
});

test("points that a log axis cannot show are counted in the legend", () => {
  const { svg } = new Plot(figureOf([0, -1, 1, 10], [1, 1, 1, 10], { kind: "log" }), {});
  expect(texts(svg)).toContain("data (2 points off the axes)");
});

test("the cloud that is hardest to compress stays under a megabyte, at any size", () => {
  const random = new Random(1);
  const [x, y] = [0, 1].map(() => Float64Array.from({ length: 100_000 }, () => random.uniform()));
  for (const width of [720, 4000]) expect(new Plot(figureOf(x, y), { width }).svg.length).toBeLessThan(500_000);
});

test("the size is the one asked for", () => {
  const { svg } = new Plot(figureOf([1, 2], [1, 2], { notes: Array(12).fill("a rather long line of the legend") }), {
    width: 500,
    height: 400,
  });
  expect(elements(svg, "svg")[0]).toMatchObject({ width: "500", height: "400", viewBox: "0 0 500 400" });
  expect(dotsOf(panels(svg)[0])).toEqual([1, 2].map((value) => [expect.closeTo(value, 2), expect.closeTo(value, 2)]));
});

// The contrast ratio of WCAG 2, which asks 4.5 of text.
function contrast(...colours) {
  const [a, b] = colours.map((colour) => {
    const [red, green, blue] = colour.match(/\w\w/g).map((hex) => ((parseInt(hex, 16) / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  });
  return Math.max(a / b, b / a);
}

test.each(["light", "dark"] as const)(
  "the %s theme brings its own paper, on which text and lines stand out",
  (theme) => {
    const { svg } = new Plot(figureOf([1, 2], [1, 2]), { theme });
    const [paper] = elements(svg, "rect");
    expect(paper.width).toBe("720");
    expect(contrast(paper.fill, elements(svg, "g")[0].fill)).toBeGreaterThan(4.5);
    for (const { stroke } of elements(svg, "path")) expect(contrast(paper.fill, stroke)).toBeGreaterThan(3);
  },
);

test("the automatic theme has a dark colour for every light one", () => {
  const { svg } = new Plot(figureOf([1, 2], [1, 2]), { theme: "auto" });
  const [style, body] = svg.split("</style>");
  for (const [used] of body.matchAll(/(fill|stroke)="#\w+"/g)) expect(style).toContain(`[${used}]`);
});

test("names stay text, in SVG and in characters", () => {
  const figure = figureOf([1, 2], [1, 2], { label: HOSTILE, notes: [HOSTILE] });
  const { svg } = new Plot({ ...figure, alert: HOSTILE }, { title: HOSTILE });
  expect(svg).not.toContain("<script");
  expect(svg).toContain('data-column="x=&lt;script&gt;&quot;&amp;');
  expect(svg + characterPlot(figure, { columns: 80, colour: false })).not.toContain("\x1b");
});

test("in characters, a rising line runs from the lower left to the upper right, within the width", () => {
  const lines = characterPlot(figureOf([0, 5, 10], [0, 5, 10]), { columns: 40, colour: false }).split("\n");
  const places = lines.flatMap((line) => (line.includes("•") ? [line.indexOf("•")] : []));
  expect(places).toEqual([38, 21, 4]);
  expect(lines.join("")).toMatch(/[⠁-⣿]/);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(40);
});

test.each([
  [400, 300],
  [340, 260],
  [200, 200],
])("at %i by %i the legend leaves the plot its room, and counts what it leaves out", (width, height) => {
  const notes = Array.from({ length: 20 }, (_, k) => `parameter${k} = 1.0 ± 0.1`);
  const { svg } = new Plot(figureOf([0, 1, 2], [0, 1, 2], { notes }), { width, height });
  const legend = svg.slice(svg.indexOf('class="legend"'));
  const lines = texts(legend);
  expect(lines.at(-1)).toBe(`${21 - (lines.length - 1)} legend lines left out`);
  expect(Math.max(...elements(legend, "text").map(({ y }) => Number(y)))).toBeLessThan(height - 10);
  expect(panels(svg)[0].box.height).toBeGreaterThan(height / 2);
});

test("a picture grows rather than let its panels overlap", () => {
  const figure = figureOf([0, 1, 2], [0, 1, 2]);
  const { svg } = new Plot({ ...figure, charts: Array(6).fill(figure.charts[0]) }, { width: 400, height: 300 });
  const boxes = panels(svg).map(({ box }) => box);
  const limits = [...boxes.slice(1).map(({ top }) => top), Number(elements(svg, "svg")[0].height)];
  boxes.forEach(({ top, height }, k) => expect(limits[k] - top - height).toBeGreaterThan(40));
});
