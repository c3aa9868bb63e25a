import { clamp } from "../../math/vector.js";
import type { PointsMark } from "./figure.js";
import { boxOf, type Frame } from "./scale.js";
import { element, path, pixel } from "./svg.js";

/** More points than this for each pixel of width are drawn as a cloud. */
const CROWDED = 4;
const MAX_DOTS = 5000;
/** So few are drawn as dots even beside a cloud. */
const FEW = 100;
const CELL = 2;
/** A bound on a cloud's cells, and so on the size of the file. */
const MAX_CELLS = 60_000;
const CLOUD_OPACITIES = ["0.5", "0.62", "0.74", "0.86"];

/** A dot is a line of no length with round ends, which takes a third of the text of a circle. */
export function dot(x: number, y: number): string {
  return `M${pixel(x)} ${pixel(y)}h.01`;
}

export function dots(outline: string, colour: string, diameter: number): string {
  return path(outline, { stroke: colour, "stroke-width": diameter, "stroke-linecap": "round" });
}

/** How many of the points lie within the frame. */
export function countShown({ x, y }: Pick<PointsMark, "x" | "y">, frame: Frame): number {
  let shown = 0;
  for (let i = 0; i < x.length; i++) if (frame.x.shows(x[i]) && frame.y.shows(y[i])) shown++;
  return shown;
}

/** `crowd` is the number of points of all kinds in the frame, which sets their size. */
export function drawPoints(points: PointsMark, frame: Frame, colour: string, crowd: number): string {
  const { left, right, top, bottom } = boxOf(frame);
  const { x, y, xBars, yBars, limits } = points;

  const most = Math.min(MAX_DOTS, CROWDED * (right - left));
  if (x.length > FEW && crowd > most) return drawCloud(points, frame, colour);
  const across = (value: number): number => pixel(clamp(frame.x.at(value), left, right));
  const down = (value: number): number => pixel(clamp(frame.y.at(value), top, bottom));
  let [centres, bars, arrows] = ["", "", ""];
  for (let i = 0; i < x.length; i++) {
    if (!frame.x.shows(x[i]) || !frame.y.shows(y[i])) continue;
    if (limits?.sides[i]) {
      arrows += arrow(across(x[i]), down(y[i]), limits.axis, limits.sides[i]);
      continue;
    }
    centres += dot(across(x[i]), down(y[i]));
    if (yBars && yBars[0][i] < yBars[1][i]) bars += `M${across(x[i])} ${down(yBars[0][i])}V${down(yBars[1][i])}`;
    if (xBars && xBars[0][i] < xBars[1][i]) bars += `M${across(xBars[0][i])} ${down(y[i])}H${across(xBars[1][i])}`;
  }
  const spacing = (right - left) / Math.max(1, crowd);
  const diameter = clamp(1.6 + 0.9 * Math.sqrt(spacing), 2.2, 5.5);
  const opacity = clamp(spacing / 6, 0.15, 0.9).toFixed(2);
  const heads = path(arrows, { stroke: colour, fill: "none" });
  return path(bars, { stroke: colour, "stroke-opacity": opacity }) + heads + dots(centres, colour, diameter);
}

/** A short line across the limit, and an arrow from there. */
function arrow(x: number, y: number, axis: "x" | "y", side: number): string {
  const step = (along: number, across: number): string =>
    axis === "x" ? `${side * along} ${across}` : `${across} ${-side * along}`;
  return `M${x} ${y}m${step(0, -3)}l${step(0, 6)}m${step(0, -3)}l${step(10, 0)}m${step(-4, -3)}l${step(4, 3)} ${step(-4, 3)}`;
}

/** Small cells shaded by how many points they hold. A point with few neighbours keeps its dot, so outliers show. */
function drawCloud({ x, y }: PointsMark, frame: Frame, colour: string): string {
  const { left, right, top, bottom } = boxOf(frame);
  const cell = Math.max(CELL, Math.ceil(Math.sqrt(((right - left) * (bottom - top)) / MAX_CELLS)));
  const columns = Math.floor((right - left) / cell) + 2;
  const counts = new Uint32Array(columns * (Math.floor((bottom - top) / cell) + 1));
  let fullest = 0;
  for (let i = 0; i < x.length; i++) {
    if (!frame.x.shows(x[i]) || !frame.y.shows(y[i])) continue;
    const place = Math.trunc((frame.y.at(y[i]) - top) / cell) * columns + Math.trunc((frame.x.at(x[i]) - left) / cell);
    fullest = Math.max(fullest, ++counts[place]);
  }
  let strays = "";
  const levels = Int8Array.from(counts, (count, place) => {
    if (count === 0) return -1;
    if (!isStray(counts, place, columns))
      return Math.floor((CLOUD_OPACITIES.length * Math.log(count)) / Math.log(fullest + 1));
    strays += dot(left + ((place % columns) + 0.5) * cell, top + (Math.floor(place / columns) + 0.5) * cell);
    return -1;
  });
  const layers = CLOUD_OPACITIES.map((opacity, level) =>
    path(runsOf(levels, level, columns), { "stroke-opacity": opacity }),
  );
  const transform = `translate(${pixel(left)} ${pixel(top + cell / 2)}) scale(${cell})`;
  const cloud = element("g", { transform, stroke: colour, "shape-rendering": "crispEdges" }, layers.join(""));
  return cloud + dots(strays, colour, 3);
}

function isStray(counts: Uint32Array, place: number, columns: number): boolean {
  let occupied = 0;
  for (let row = -3; row <= 3; row++) {
    for (let column = -3; column <= 3; column++) if (counts[place + row * columns + column] > 0) occupied++;
  }
  return occupied <= 3;
}

/** The cells of one level as horizontal strokes, each placed from the end of the last. A row's last cell is empty. */
function runsOf(levels: Int8Array, level: number, columns: number): string {
  let outline = "";
  let [penX, penY] = [0, 0];
  for (let start = levels.indexOf(level), end = start; start >= 0; start = end = levels.indexOf(level, end)) {
    while (levels[end] === level) end++;
    const [column, row] = [start % columns, Math.floor(start / columns)];
    outline += `m${column - penX} ${row - penY}h${end - start}`;
    [penX, penY] = [column + end - start, row];
  }
  return outline;
}
