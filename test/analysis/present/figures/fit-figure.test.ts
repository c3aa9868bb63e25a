import { describe, expect, test } from "vitest";
import { FitResult, fit, fitTogether, parseTable } from "../../../../src/index.js";
import { Random } from "../../../../src/math/random.js";
import {
  bandOf,
  barsOf,
  curveOf,
  dotsOf,
  elements,
  MUTED_INK,
  panels,
  texts,
  vertices,
} from "../../../report/plot/read-svg.js";
import { expectRefusal, simulate } from "../../../simulate.js";

const near = (rows, digits = 1) => rows.map((row) => row.map((value) => expect.closeTo(value, digits)));
const highest = (points) => points.reduce((best, point) => (point[1] > best[1] ? point : best));

// The residuals (1, -2, 0, 2, -1)/2 are orthogonal to 1 and to x, so the line is exactly 2x + 1.
const LINE = { x: [0, 1, 2, 3, 4], y: [1.5, 2, 5, 8, 8.5] };
const SPEC = { model: "a*x + b", sigma: 0.5 };

describe("a curve", () => {
  const { svg } = fit(LINE, SPEC).plot();
  const [main, lower] = panels(svg);

  test("has the rows with their error bars, the fit and the pulls", () => {
    expect(dotsOf(main)).toEqual(near(LINE.x.map((x, k) => [x, LINE.y[k]])));
    expect(barsOf(main)).toEqual(near(LINE.y.map((y) => [y - 0.5, y + 0.5])));
    for (const [x, y] of curveOf(main)) expect(y).toBeCloseTo(2 * x + 1, 1);
    expect(dotsOf(lower)).toEqual(near([1, -2, 0, 2, -1].map((pull, x) => [x, pull])));
    expect(texts(svg)).toEqual(expect.arrayContaining(["a = 2.00 ± 0.16", "χ²/dof = 10.0/3, p = 0.019", "pull"]));
  });

  test("has the 95% band, 1.96 σ √(1/n + (x − x̄)²/Sxx)", () => {
    expect(bandOf(main).length).toBeGreaterThan(8);
    for (const [x, y] of bandOf(main))
      expect(Math.abs(y - 2 * x - 1)).toBeCloseTo(0.98 * Math.sqrt(0.2 + (x - 2) ** 2 / 10), 1);
  });

  test("shows residuals and no error bars where no sigma was given", () => {
    const [, strip] = panels(fit(LINE, { model: SPEC.model }).plot().svg);
    expect(dotsOf(strip).map(([, y]) => y)).toEqual(near([[0.5, -1, 0, 1, -0.5]])[0]);
  });

  test("greys the rows that were cut, but is not flattened by a wild one", () => {
    const data = { x: [...LINE.x, 5, 6], y: [...LINE.y, 3, -9999] };
    const { svg } = fit(data, { ...SPEC, cuts: [{ column: "x", max: 4 }] }).plot();
    expect(dotsOf(panels(svg)[0], MUTED_INK)).toEqual(near([[5, 3]]));
    expect(texts(svg)).toContain("not fitted (1 point off the axes)");
  });

  test("scales y to the part of x that is asked for", () => {
    const [zoomed] = panels(fit(LINE, SPEC).plot({ xRange: [-0.1, 1.1], legend: false }).svg);
    expect(zoomed.toData([0, zoomed.box.top])[1]).toBeLessThan(4);
  });

  test("shortens a long term in the legend by whole arguments", () => {
    const data = simulate((x) => 3 * Math.sin(2 * x) + x);
    const model = "sine(x, yearly_amplitude, yearly_frequency, yearly_phase_in_radians) + b*x";
    const start = { yearly_amplitude: 3, yearly_frequency: 0.32, yearly_phase_in_radians: 0, b: 1 };
    expect(fit(data, { model, start }).plot().svg).toMatch(/>sine\(x, yearly_amplitude(, yearly_frequency)?, …\)/);
  });

  test("draws the terms of a sum, and those of a polynomial only on request", () => {
    const result = fit(
      simulate((x) => 3 * Math.exp(-x) + 1, { noise: 0 }),
      { model: "a*exp(-x) + c" },
    );
    for (const [x, y] of curveOf(panels(result.plot({ components: true }).svg)[0], "#0072b2"))
      expect(y).toBeCloseTo(3 * Math.exp(-x), 1);
    expect(texts(result.plot().svg).filter((label) => ["c", "a*exp(-x)"].includes(label))).toEqual(["c"]);
    expect(texts(fit(LINE, { model: "a*exp(-x) + b*x" }).plot().svg)).toEqual(
      expect.arrayContaining(["a*exp(-x)", "b*x"]),
    );
    expect(texts(svg)).not.toContain("a*x");
    expect(texts(fit(LINE, SPEC).plot({ components: true }).svg)).toContain("a*x");
  });

  test.each([
    ["at a parameter's value", "h*exp(-((x - m)/1e-5)^2) + x", { h: 3, m: 2.3456 }, LINE],
    ["that one row sees", "h*exp(-((x - 2.3456)/1e-5)^2) + x", { h: 3 }, { x: [0, 2.345605, 4], y: [0, 5, 4] }],
  ])("reaches the top of a peak far narrower than a pixel %s", (_, model, fixed, data) => {
    expect(highest(curveOf(panels(fit(data, { model, fixed }).plot().svg)[0]))).toEqual(near([[2.3456, 5.3456]])[0]);
  });

  test("is not joined across a pole", () => {
    const result = fit({ x: [0, 1, 3, 4], y: [-0.5, -1, 1, 0.5] }, { model: "a/(x - 2.01)" });
    const line = elements(panels(result.plot().svg)[0].marks, "path").at(-1);
    expect(line.d.match(/M/g)).toHaveLength(2);
  });

  test("of a million rows is a small file that shows each outlier", () => {
    const data = simulate((x) => x, { rows: 1e6 });
    data.y[250_000] += 3;
    data.y[750_000] -= 2;
    const { svg } = fit(data, { model: "a*x", sigma: 0.1 }).plot();
    expect(svg.length).toBeLessThan(1e6);
    const far = dotsOf(panels(svg)[0]).filter(([x, y]) => Math.abs(y - x) > 1);
    expect(far.sort(([a], [b]) => a - b)).toEqual(
      near(
        [
          [2.5, 5.5],
          [7.5, 5.5],
        ],
        0,
      ),
    );
  });
});

test("axes follow the columns: decades, dates and units", () => {
  const scaleOf = (result, options?) =>
    elements(result.plot(options).svg, "rect").find((rect) => rect["data-column"])["data-scale"];
  const doses = fit({ x: [0.01, 0.1, 1, 10, 100], y: LINE.y }, { model: "a*log(x) + b" });
  expect([scaleOf(doses), scaleOf(doses, { logX: false }), scaleOf(fit(LINE, SPEC))]).toEqual([
    "log",
    "linear",
    "linear",
  ]);
  const dated = fit(parseTable("day,load\n2021-01-01,5%\n2023-01-01,7%\n2027-01-01,8%"), { model: "a*day + b" });
  expect(texts(dated.plot().svg)).toEqual(expect.arrayContaining(["2022", "2026", "load (%)"]));
});

test("a dose of zero stands on a log axis, beyond a break", () => {
  const { svg } = fit({ x: [0, 0.1, 1, 10, 100], y: LINE.y }, { model: "a*x/(1 + x) + b" }).plot();
  expect(dotsOf(panels(svg)[0])[0]).toEqual([expect.closeTo(0.01, 4), expect.closeTo(1.5, 1)]);
  expect(texts(svg).join(" ")).toContain("0 0.1 1 10 100 x");
});

test("a variable with few values gives a curve for each", () => {
  const data = { on: [1, 1, 1, 0, 0, 0], t: [0, 1, 2, 0, 1, 2], y: [0, 3, 6, 0, 1, 2] };
  const { svg } = fit(data, { model: "(a + b*on)*t", sigma: 0.1 }).plot({ residuals: "none" });
  expect(texts(svg).filter((label) => label.startsWith("on"))).toEqual(["on = 0", "on = 1"]);
  const [off, on] = panels(svg);
  expect(
    [off, on].map((panel) =>
      highest(curveOf({ ...panel, toData: ([x, y]) => [panel.toData([x, y])[0], off.toData([x, y])[1]] })),
    ),
  ).toEqual(
    near([
      [2, 2],
      [2, 6],
    ]),
  );
});

test("counts have Garwood's intervals, and hits Wilson's", () => {
  // scipy.stats.chi2.ppf for counts of 0, 3 and 40; statsmodels' proportion_confint(method="wilson") for 0 and 5 of 10.
  const [counts] = panels(
    fit({ x: [0, 1, 2], y: [0, 3, 40] }, { model: "exp(a*x + b)", cost: "poisson" }).plot({ height: 2000 }).svg,
  );
  expect(barsOf(counts)).toEqual(
    near([
      [0, 1.841],
      [1.367, 5.918],
      [33.702, 47.377],
    ]),
  );
  const [hits] = panels(fit({ x: [0, 1], y: [0, 5] }, { model: "p + 0*x", cost: "binomial", trials: 10 }).plot().svg);
  expect(barsOf(hits)).toEqual(
    near(
      [
        [0, 0.0909],
        [0.3492, 0.6508],
      ],
      2,
    ),
  );
});

test("bins of several widths are drawn as a density, on the curve's scale", () => {
  const data = { low: [0, 1, 3], high: [1, 3, 7], y: [10, 20, 40] };
  const [main] = panels(fit(data, { model: "c + 0*x", cost: "poisson", binEdges: ["low", "high"] }).plot().svg);
  expect(dotsOf(main)).toEqual(
    near([
      [0.5, 10],
      [2, 10],
      [5, 10],
    ]),
  );
  for (const [, y] of curveOf(main)) expect(y).toBeCloseTo(10, 1);
});

describe.each([
  ["unbinned", "x", {}],
  ["extended", "n*x", { n: 50 }],
] as const)("an %s fit", (cost, model, fixed) => {
  // The quantiles of the density x/2 on 0 to 2, so that 100 events fall 25 and 75 into its halves.
  const x = [...Array.from({ length: 100 }, (_, k) => 2 * Math.sqrt((k + 0.5) / 100)), 2.5, 3];
  const [main, lower] = panels(fit({ x }, { model, cost, fixed, range: [0, 2] }).plot({ bins: 2, height: 1500 }).svg);

  test("is a histogram under the density, in events per bin", () => {
    expect(dotsOf(main)).toEqual(
      near([
        [0.5, 25],
        [1.5, 75],
      ]),
    );
    expect(highest(curveOf(main))).toEqual(near([[2, 100]])[0]);
    expect(dotsOf(lower)).toEqual(
      near([
        [0.5, 0],
        [1.5, 0],
      ]),
    );
    expect(dotsOf(main, MUTED_INK)).toEqual(near([[2.5, 2]]));
  });
});

test("a few far events do not press a histogram into one bin", () => {
  const x = Array.from({ length: 2000 }, (_, k) => Math.tan(Math.PI * ((k + 0.5) / 2000 - 0.5)));
  const { svg } = fit({ x }, { model: "1/(1 + x^2)", cost: "unbinned" }).plot();
  expect(dotsOf(panels(svg)[0]).filter(([at]) => Math.abs(at) < 5).length).toBeGreaterThan(8);
  expect(texts(svg)).toContainEqual(expect.stringMatching(/^data \(\d+ events off the axes\)$/));
});

describe("a joint fit", () => {
  const data = { g: "AAAABBBB".split(""), x: [0, 1, 2, 9, 0, 1, 2, 8], y: [0, 1, 2, 5, 0, 2, 4, 6] };
  const result = fit(data, { model: "a*x", sigma: 1, groups: { by: "g" }, cuts: [{ column: "x", max: 5 }] });

  test("has a panel for each group, or for the one chosen", () => {
    expect(texts(result.plot().svg)).toEqual(expect.arrayContaining(["g = A", "g = B", "a_A = 1.00 ± 0.45"]));
    const { svg } = result.plot({ group: "B" });
    expect(dotsOf(panels(svg)[0], MUTED_INK)).toEqual(near([[8, 6]]));
    expect(svg).not.toContain("a_A");
    expectRefusal(() => result.plot({ group: "C" }), "unknown-group", /"C"/);
  });

  test("has a panel for each data set, and says when some are left out", () => {
    const { svg } = fitTogether(Array(14).fill({ data: LINE }), SPEC).plot({ residuals: "none" });
    expect(panels(svg)).toHaveLength(12);
    expect(texts(svg)).toContain("2 panels not shown");
  });
});

test.each([50, 6000])("two variables in %i rows make a map, which is brightest where the model is highest", (rows) => {
  const random = new Random(1);
  const [u, v] = [0, 1].map(() => Array.from({ length: rows }, () => random.uniform()));
  const { svg } = fit({ u, v, z: u.map((at, k) => at - v[k] + 0.01 * random.normal()) }, { model: "a*u + b*v" }).plot();
  const [{ marks, box }, deviations] = panels(svg);
  const [, x, y] = /M([\d.]+) ([\d.]+)/.exec(elements(marks, "path").find(({ fill }) => fill === "#fde725").d);
  expect(Number(x)).toBeGreaterThan(box.left + 0.7 * box.width);
  expect(Number(y)).toBeGreaterThan(box.top + 0.7 * box.height);
  expect(deviations.marks).toContain("#67a9d3");
});

test("400 scattered rows are each a spot on the map, and 400 on a grid are cells", () => {
  const random = new Random(1);
  const spotsOf = (place) => {
    const [u, v] = [0, 1].map((axis) => Array.from({ length: 400 }, (_, row) => place(row, axis)));
    const { svg } = fit({ u, v, z: u.map((at, k) => at - v[k] + random.normal()) }, { model: "a*u + b*v" }).plot();
    return vertices(panels(svg)[0], (path) => path.stroke === "#fff" && "stroke-linecap" in path).length;
  };
  expect(spotsOf(() => random.uniform())).toBe(400);
  expect(spotsOf((row, axis) => (axis === 0 ? row % 20 : Math.floor(row / 20)))).toBe(0);
});

test("three variables are drawn as observed against predicted, and none against the row", () => {
  const data = { u: LINE.x, v: [1, 2, 1, 2, 1], w: [0, 0, 1, 1, 2], y: LINE.y };
  const { svg } = fit(data, { model: "a*u + b*v + w" }).plot();
  expect(texts(svg)).toEqual(expect.arrayContaining(["predicted y", "observed y"]));
  expect(dotsOf(panels(svg)[0]).map(([, y]) => y)).toEqual(near([LINE.y])[0]);
  const mean = fit({ y: LINE.y }, { model: "c" }).plot().svg;
  expect(texts(mean)).toContain("row");
  for (const [, y] of curveOf(panels(mean)[0])) expect(y).toBeCloseTo(5, 1);
});

test("a failed fit is drawn with its verdict, and with no band", () => {
  const { svg } = fit(LINE, { model: "sqrt(b - x)", start: { b: -1 }, search: "never" }).plot();
  expect(texts(svg)).toEqual(expect.arrayContaining(["NOT VALID: the fit did not converge.", "fit (off the axes)"]));
  expect(svg).not.toMatch(/NaN|confidence/);
});

test("a function is drawn as a formula is", () => {
  const [main] = panels(fit(LINE, { model: (x, { a, b }) => a * x + b, start: { a: 1, b: 0 } }).plot().svg);
  expect(highest(curveOf(main))).toEqual(near([[4, 9]])[0]);
});

test("bad options are refused by name", () => {
  const result = fit(LINE, SPEC);
  expectRefusal(() => result.plot({ logy: true }), "unknown-option", /"logY"/);
  expectRefusal(() => result.plot({ width: 5 }), "bad-option", /200 to 10000/);
  expectRefusal(() => result.plot({ xRange: [2, 1] }), "bad-option", /lower end first/);
  expectRefusal(() => result.plot({ logY: true, yRange: [0, 1] }), "bad-option", /log axis/);
  expectRefusal(() => FitResult.fromJSON(result.toJSON()).plot(), "no-data", /fromJSON\(json, data\)/);
  expect(FitResult.fromJSON(result.toJSON(), LINE).plot().svg).toBe(String(result.plot()));
});
