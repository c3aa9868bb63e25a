import { escapeXml } from "../escape.js";
import { drawFrame, drawKey, drawLabelsBelow } from "./axes.js";
import { type LegendPlacement, findClearing } from "./legend-placement.js";
import { type Figure, isInked, type Mark, type Shading } from "./figure.js";
import { naturalHeight, neededHeight, type PlacedChart, place, withRanges } from "./layout.js";
import { drawLegend, type LegendEntry, LINE, legendOf, legendWithin, markEntries } from "./legend.js";
import { drawInked } from "./marks.js";
import { countShown } from "./points.js";
import { type Box, boxOf, type Frame } from "./scale.js";
import { drawShaded } from "./shaded.js";
import { element, FONT_SIZE, LABEL_SIZE, rectangle, shorten, text } from "./svg.js";
import { darkeningStyle, type Theme, type ThemeName, themeOf } from "./theme.js";

/** How any plot looks. */
export interface PlotOptions {
  /** In pixels. Default 720. */
  readonly width?: number;
  /** In pixels. By default, or if the panels would overlap in it: what suits the width and the legend. */
  readonly height?: number;
  /** Each has a background of its own, so it can be read on any page; `auto` follows the reader. Default `light`. */
  readonly theme?: ThemeName;
  /** A line above the plot. */
  readonly title?: string;
  /** Default true. */
  readonly legend?: boolean;
}

const BORDER = 10;
const HEADING_ROOM = 22;
const LEGEND_GAP = 8;
/** The most that a legend under the charts takes of a given height. */
const LEGEND_SHARE = 0.3;
const AUTO_CLASS = "hippofit-auto";

export function renderSvg(figure: Figure, options: PlotOptions): string {
  const { width = 720, title } = options;
  const theme = themeOf(options.theme ?? "light");
  const headings = [
    { line: title, fill: theme.text },
    { line: figure.alert, fill: theme.alert },
  ].flatMap(({ line, fill }) => (line ? [{ line: shorten(line, (width - 2 * BORDER) / 1.1, LABEL_SIZE), fill }] : []));
  const { markup, height } = drawBody(figure, options, width, BORDER + headings.length * HEADING_ROOM, theme);
  const drawnHeadings = headings.map(({ line, fill }, k) => {
    const style = { fill, "font-size": LABEL_SIZE, "font-weight": "bold", "text-anchor": "middle" };
    return text(line, width / 2, BORDER + k * HEADING_ROOM + LABEL_SIZE, style);
  });
  const isAuto = options.theme === "auto";
  const parts = [
    element("title", {}, escapeXml(figure.description)),
    ...(isAuto ? [element("style", {}, darkeningStyle(AUTO_CLASS))] : []),
    element("rect", { width, height, fill: theme.paper }),
    element("g", { fill: theme.text }, ["", ...drawnHeadings, ...markup, ""].join("\n")),
  ];
  const root = {
    ...{ xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}`, role: "img" },
    ...{
      "font-family": "Helvetica, Arial, sans-serif",
      "font-size": FONT_SIZE,
      class: isAuto ? AUTO_CLASS : undefined,
    },
  };
  return `${element("svg", root, `\n${parts.join("\n")}\n`)}\n`;
}

/** The charts and the legend, which stands in a clear part of a lone chart if there is one, and else below. */
function drawBody(
  figure: Figure,
  options: PlotOptions,
  width: number,
  top: number,
  theme: Theme,
): { markup: string[]; height: number } {
  const ranged = withRanges(figure.charts);
  const [left, right] = [BORDER, width - BORDER];
  const natural = top + naturalHeight(figure.charts, right - left) + BORDER;
  const least = top + neededHeight(figure.charts, right - left, "least") + LEGEND_GAP + LINE + BORDER;
  const given = (options.height ?? 0) >= least ? options.height : undefined;
  const area = { left, right, top, bottom: (given ?? natural) - BORDER };
  const draw = (charts: readonly PlacedChart[]): string[] => charts.map((chart) => drawChart(chart, theme));
  const placed = place(ranged, area);
  const marks = options.legend === false ? [] : markEntries(placed);
  const notes = options.legend === false ? [] : figure.notes.map((label) => ({ label }));
  if (marks.length + notes.length === 0) return { markup: draw(placed), height: area.bottom + BORDER };

  const clearing = clearingIn(placed, marks, notes);
  if (clearing) {
    const legend = drawLegend(clearing.legend, clearing.left, clearing.top, theme);
    return {
      markup: [...draw(place([{ ...ranged[0], y: clearing.range }], area)), legend],
      height: area.bottom + BORDER,
    };
  }
  const room = given === undefined ? Infinity : roomForLegend(figure, area);
  const legend = legendWithin(marks, notes, right - left, room);
  const height = given ?? natural + LEGEND_GAP + legend.height;
  const bottom = height - BORDER - legend.height - LEGEND_GAP;
  const drawn = drawLegend(legend, (width - legend.width) / 2, bottom + LEGEND_GAP, theme);
  return { markup: [...draw(place(ranged, { ...area, bottom })), drawn], height };
}

function roomForLegend({ charts }: Figure, { left, right, top, bottom }: Box): number {
  const spare = bottom - top - neededHeight(charts, right - left, "legible");
  return Math.min(spare, LEGEND_SHARE * (bottom - top)) - LEGEND_GAP;
}

function clearingIn(
  [first, ...others]: readonly PlacedChart[],
  marks: LegendEntry[],
  notes: LegendEntry[],
): LegendPlacement | undefined {
  // To make a clearing, the range of y may be widened.
  if (others.length > 0 || first.chart.shading || first.chart.hasEqualScales) return undefined;
  const shapes = [legendOf([[...marks, ...notes]]), legendOf([marks, notes])];
  return findClearing(shapes, first.chart.marks.filter(isInked), first.main);
}

function drawChart({ chart, cell, main, lower, hasLabels }: PlacedChart, theme: Theme): string {
  const box = boxOf(main);
  const labelAt = hasLabels ? cell.left : undefined;
  const title = chart.title === undefined ? undefined : shorten(chart.title, box.right - box.left, LABEL_SIZE);
  const parts = [
    title === undefined ? "" : text(title, box.left, box.top - 7, { "font-size": LABEL_SIZE }),
    drawMarks(chart.marks, main, theme, chart.shading),
    drawFrame(main, labelAt, theme),
    lower && chart.lower ? drawMarks(chart.lower.marks, lower, theme) + drawFrame(lower, labelAt, theme) : "",
    drawLabelsBelow(lower ?? main, cell.right + BORDER),
    chart.shading ? drawKey(chart.shading, box, theme) : "",
  ];
  return parts.filter(Boolean).join("\n");
}

function drawMarks(marks: readonly Mark[], frame: Frame, theme: Theme, shading?: Shading): string {
  const box = boxOf(frame);
  // Named after its shape, so that two pictures in one page can share a name only by sharing the shape.
  const id = `hippofit-${Object.values(box).map(Math.floor).join("-")}`;
  const crowd = marks.reduce((sum, mark) => sum + (mark.kind === "points" ? countShown(mark, frame) : 0), 0);
  const drawn = marks.map((mark) =>
    isInked(mark) ? drawInked(mark, frame, theme, crowd) : shading && drawShaded(mark, frame, shading),
  );
  const style = { "clip-path": `url(#${id})`, fill: "none", "stroke-linejoin": "round" };
  return element("clipPath", { id }, rectangle(box)) + element("g", style, drawn.join("\n"));
}
