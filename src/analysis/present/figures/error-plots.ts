import { rule } from "../../../check.js";
import { histogram } from "../../../data/histogram.js";
import { suggest } from "../../../did-you-mean.js";
import { HippofitError } from "../../../error.js";
import type { Warning } from "../../../findings/warning.js";
import { countOf, formatNearOne, typeset, typesetInterval, typesetMeasurement } from "../../../format-number.js";
import type { Bootstrap } from "../../../inference/bootstrap/bootstrap.js";
import { criticalValue } from "../../../inference/level.js";
import type { Profile } from "../../../inference/profile/profile.js";
import { normalCdf, ONE_SIGMA } from "../../../math/distributions.js";
import { quantileOf } from "../../../math/order-statistics.js";
import { clamp } from "../../../math/vector.js";
import { formatLevel } from "../../../report/parameter-rows.js";
import type { Chart, Figure, Mark } from "../../../report/plot/figure.js";
import { Plot, type PlotOptions } from "../../../report/plot/plot.js";
import { verdict } from "../../../report/wording.js";
import type { SolvedFit } from "../../result/solved-fit.js";
import { summarise } from "../summarise.js";
import {
  type BootstrapPlotOptions,
  type ContourPlotOptions,
  checkBootstrapPlot,
  checkContourPlot,
  checkPlot,
} from "./options.js";

const TWO_SIGMA = 2 * normalCdf(2) - 1;
const PROFILE_POINTS = 81;
const MAX_HISTOGRAMS = 12;
const MAX_CAPTIONS = 20;
const SINGLE_WIDTH = 520;

const madeBy = (method: string, member: string): ReturnType<typeof rule> =>
  rule(`what ${method}() returns`, (value) => typeof value === "object" && value !== null && member in value);

/** A picture of the errors says so if the fit is not valid, or if making it gave warnings. */
function plotOf(
  result: SolvedFit,
  figure: Omit<Figure, "alert">,
  warnings: readonly Warning[],
  options: PlotOptions,
): Plot {
  const codes = [...new Set(warnings.map(({ code }) => code))];
  const notes = codes.length > 0 ? [...figure.notes, `warnings: ${codes.join(", ")}`] : figure.notes;
  const alert = result.valid ? undefined : verdict(summarise(result));
  const width = options.width ?? (figure.charts.length === 1 ? SINGLE_WIDTH : undefined);
  return new Plot({ ...figure, notes, alert }, { ...options, width });
}

function measurementOf(result: SolvedFit, name: string): { value: number; error: number } {
  return Object.hasOwn(result.values, name)
    ? { value: result.values[name], error: result.errors[name] }
    : result.derive(name);
}

export function plotProfile(result: SolvedFit, subject: string | Profile, options: PlotOptions = {}): Plot {
  checkPlot(options, "options");
  if (typeof subject !== "string") madeBy("profile", "rise")(subject, "profile");
  const profile = typeof subject === "string" ? result.profile(subject, { points: PROFILE_POINTS }) : subject;
  const { name, best } = profile;
  const order = [...profile.values.keys()].sort((i, j) => profile.values[i] - profile.values[j]);
  const [x, rise] = [profile.values, profile.rise].map((values) => order.map((k) => values[k]));
  const { lower, upper, warnings } = result.interval(name);
  const { error } = measurementOf(result, name);
  const parabola = x.map((value) => ((value - best) / error) ** 2);
  const marks: Mark[] = [
    {
      kind: "band",
      ...under(x, lower, upper, criticalValue(result.record, ONE_SIGMA) ** 2),
      ink: "fit",
      label: `${formatLevel(ONE_SIGMA)} interval`,
      reach: [0, 0],
    },
    ...[1, 4, 9].map((at): Mark => ({ kind: "rule", axis: "y", at, ink: "muted" })),
    {
      kind: "line",
      x,
      y: rise.map((value) => (value > 1e3 ? NaN : value)),
      ink: "fit",
      label: "profile",
      reach: [0, 7],
    },
    ...(error > 0 ? [{ kind: "line", x, y: parabola, ink: 0, label: "from the error", reach: [0, 0] } as const] : []),
  ];
  const chart: Chart = {
    x: { label: name, includes: [x[0], x[x.length - 1]] },
    y: { label: "Δχ²", includes: [0, 1.5] },
    marks,
    aspect: 0.75,
  };
  const figure = {
    description: `Profile of ${name}`,
    charts: [chart],
    notes: [`${name} = ${typesetInterval(best, lower, upper)}`],
  };
  return plotOf(result, figure, [...profile.warnings, ...warnings], options);
}

/** The area under the level at which a profile is cut, between the interval's ends. */
function under(
  x: readonly number[],
  lower: number,
  upper: number,
  level: number,
): { x: number[]; low: number[]; high: number[] } {
  const ends = [lower, upper].map((end) => clamp(end, x[0], x[x.length - 1]));
  return { x: ends, low: [0, 0], high: [level, level] };
}

export function plotContour(result: SolvedFit, first: string, second: string, options: ContourPlotOptions = {}): Plot {
  checkContourPlot(options, "options");
  const levels = [...(options.levels?.length ? options.levels : [ONE_SIGMA, TWO_SIGMA])].sort((a, b) => a - b);
  const contours = levels.map((level) => result.contour(first, second, { level, points: 72 }));
  const regions = contours.map(({ points, level }, k): Mark => {
    const [x, y] = [0, 1].map((axis) => [...points, points[0]].map((point) => point[axis]));
    return {
      kind: k === 0 ? "region" : "line",
      x,
      y,
      ink: k === 0 ? "fit" : k - 1,
      label: `${formatLevel(level)} region`,
    };
  });
  const [x, y] = contours[0].best;
  const marks: Mark[] = [...regions, { kind: "points", x: [x], y: [y], ink: "data", label: "best fit" }];
  const charts = [{ x: { label: first }, y: { label: second }, marks, aspect: 0.85 }];
  const warnings = contours.flatMap((contour) => contour.warnings);
  return plotOf(result, { description: `Contours of ${first} and ${second}`, charts, notes: [] }, warnings, options);
}

export function plotCorrelation(result: SolvedFit, options: PlotOptions = {}): Plot {
  checkPlot(options, "options");
  const { free: names } = result;
  if (names.length === 0)
    throw new HippofitError("nothing-free", "No parameter is free, so there are no correlations to plot.");
  const values = result.correlation.flat();
  const edges = Array.from({ length: names.length + 1 }, (_, k) => k - 0.5);
  const caption = (value: number): string =>
    Number.isNaN(value) ? "?" : typeset({ digits: formatNearOne(value), exponent: 0 });
  const chart: Chart = {
    x: { label: "", names, range: [-0.5, names.length - 0.5] },
    y: { label: "", names, range: [names.length - 0.5, -0.5] },
    marks: [
      { kind: "cells", x: edges, y: edges, values, captions: names.length <= MAX_CAPTIONS ? values.map(caption) : [] },
    ],
    shading: { label: "correlation", range: [-1, 1], isDiverging: true },
    aspect: 0.87,
  };
  const width = options.width ?? clamp(260 + 45 * names.length, 400, 720);
  return plotOf(result, { description: "Correlations of the parameters", charts: [chart], notes: [] }, [], {
    ...options,
    width,
  });
}

export function plotBootstrap(result: SolvedFit, bootstrap: Bootstrap, options: BootstrapPlotOptions = {}): Plot {
  madeBy("bootstrap", "samples")(bootstrap, "bootstrap");
  checkBootstrapPlot(options, "options");
  const { samples, errors, replicates, failed, warnings } = bootstrap;
  const known = Object.keys(samples);
  const stray = options.names?.find((name) => !known.includes(name));
  if (stray !== undefined) {
    throw new HippofitError(
      "unknown-parameter",
      `The bootstrap has no "${stray}". ${suggest(stray, known, "quantities")}`,
    );
  }
  const names = (options.names ?? known).filter((name) => errors[name] > 0);
  if (names.length === 0)
    throw new HippofitError("nothing-free", "Nothing varies between the replicates, so there is nothing to plot.");
  const shown = options.names ? names : names.slice(0, MAX_HISTOGRAMS);
  const notes = [`${countOf(replicates, "replicate")}${failed > 0 ? `, of which ${failed} failed` : ""}`];
  if (names.length > shown.length) notes.push(`${countOf(names.length - shown.length, "panel")} not shown`);
  const charts = shown.map((name) => replicateChart(result, bootstrap, name));
  return plotOf(result, { description: "Bootstrap of the fit", charts, notes }, warnings, options);
}

/** One wild replicate would squeeze all the others into a single bin. */
function withoutStrays(values: readonly number[]): Float64Array {
  const sorted = new Float64Array(values.filter(Number.isFinite)).sort();
  const [low, high] = [0.05, 0.95].map((share) => quantileOf(sorted, share));
  return high > low ? sorted.filter((value) => value >= 2 * low - high && value <= 2 * high - low) : sorted;
}

function replicateChart(result: SolvedFit, { samples, intervals, errors, level }: Bootstrap, name: string): Chart {
  const values = withoutStrays(samples[name]);
  const strays = samples[name].length - values.length;
  const bins = histogram(values, { bins: clamp(Math.round(Math.sqrt(values.length)), 5, 40) });
  const [low, high, counts] = ["low", "high", "count"].map((column) => Array.from(bins.column(column)));
  const x = [low[0], ...low.flatMap((edge, k) => [edge, high[k]]), high[high.length - 1]];
  const y = [0, ...counts.flatMap((count) => [count, count]), 0];
  const within = x.map((edge) => clamp(edge, intervals[name].lower, intervals[name].upper));
  const best = measurementOf(result, name).value;
  return {
    title: `${name} = ${typesetMeasurement(best, errors[name])}`,
    x: { label: strays > 0 ? `${name} (${strays} off the axis)` : name, includes: [best, best] },
    y: { label: "replicates", includes: [0, 0] },
    aspect: 0.95,
    marks: [
      { kind: "band", x: within, low: y.map(() => 0), high: y, ink: "fit", label: `${formatLevel(level)} interval` },
      { kind: "line", x, y, ink: "data" },
      { kind: "rule", axis: "x", at: best, ink: "fit", label: "best fit" },
    ],
  };
}
