import { clamp } from "../../math/vector.js";
import type { Values } from "./figure.js";
import { boxOf, type Frame } from "./scale.js";
import { pixel } from "./svg.js";

export type Vertex = readonly [x: number, y: number];

/** Positions are held this near the frame, since renderers fail on huge ones. */
const OVERSHOOT = 2000;
/** A vertex that moves the line by less than this many pixels is left out. */
const UNSEEN = 0.06;

/** The unbroken intervals of a line, in pixels, with no more vertices than can be seen. */
export function trace(x: Values, y: Values, frame: Frame): Vertex[][] {
  const { left, right, top, bottom } = boxOf(frame);
  const near = (position: number, low: number, high: number): number =>
    clamp(position, low - OVERSHOOT, high + OVERSHOOT);
  const stretches: Vertex[][] = [[]];
  for (let i = 0; i < x.length; i++) {
    const vertex: Vertex = [near(frame.x.at(x[i]), left, right), near(frame.y.at(y[i]), top, bottom)];
    const isGap = Number.isNaN(vertex[0]) || !Number.isFinite(y[i]);
    const before = stretches[stretches.length - 1].at(-1);
    const isPole = before !== undefined && Math.abs(vertex[1] - before[1]) >= 2 * OVERSHOOT;
    if (isGap || isPole) stretches.push([]);
    if (!isGap) stretches[stretches.length - 1].push(vertex);
  }
  return stretches.filter((stretch) => stretch.length > 1).map((stretch) => straighten(extremesByColumn(stretch)));
}

export function outline(vertices: readonly Vertex[]): string {
  return `M${vertices.map(([x, y]) => `${pixel(x)} ${pixel(y)}`).join(" ")}`;
}

/** Within half a pixel of x, only the first, highest, lowest and last vertex show (Jugel and others, 2014: M4). */
function extremesByColumn(vertices: readonly Vertex[]): Vertex[] {
  const kept: Vertex[] = [];
  for (let first = 0, last = 0; first < vertices.length; first = ++last) {
    let [highest, lowest] = [first, first];
    while (last + 1 < vertices.length && Math.abs(vertices[last + 1][0] - vertices[first][0]) < 0.5) {
      last++;
      if (vertices[last][1] < vertices[highest][1]) highest = last;
      if (vertices[last][1] > vertices[lowest][1]) lowest = last;
    }
    for (const k of new Set([first, Math.min(highest, lowest), Math.max(highest, lowest), last]))
      kept.push(vertices[k]);
  }
  return kept;
}

/** Leaves out each vertex for which the chord that replaces it passes close to all that it skips. */
function straighten(vertices: readonly Vertex[]): Vertex[] {
  const kept = [vertices[0]];
  for (let from = 0, to = 2; to < vertices.length; to++) {
    let skipped = from + 1;
    while (skipped < to && distance(vertices[skipped], vertices[from], vertices[to]) < UNSEEN) skipped++;
    if (skipped === to && to - from < 64) continue;
    from = to - 1;
    kept.push(vertices[from]);
  }
  return [...kept, vertices[vertices.length - 1]];
}

/** From a point to the segment between two others. */
function distance([x, y]: Vertex, [x0, y0]: Vertex, [x1, y1]: Vertex): number {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
  return Math.hypot(x0 + along * dx - x, y0 + along * dy - y);
}
