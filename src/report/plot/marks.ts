import { clamp } from "../../math/vector.js";
import type { BandMark, Ink, InkedMark, RuleMark } from "./figure.js";
import { drawPoints } from "./points.js";
import { boxOf, type Frame } from "./scale.js";
import { type Attributes, path, pixel, rectangle } from "./svg.js";
import { colourOf, dashesOf, type Theme } from "./theme.js";
import { outline, trace } from "./trace.js";

export function drawInked(mark: InkedMark, frame: Frame, theme: Theme, crowd: number): string {
  switch (mark.kind) {
    case "points":
      return drawPoints(mark, frame, colourOf(mark.ink, theme), crowd);
    case "line":
      return path(trace(mark.x, mark.y, frame).map(outline).join(""), strokeOf(mark.ink, theme));
    case "region": {
      const boundary = trace(mark.x, mark.y, frame).map((stretch) => `${outline(stretch)}Z`);
      return path(boundary.join(""), { ...strokeOf(mark.ink, theme), ...fillOf(mark.ink, theme) });
    }
    case "band":
      return path(bandOutline(mark, frame), fillOf(mark.ink, theme));
    case "rule":
      return drawRule(mark, frame, theme);
  }
}

export function strokeOf(ink: Ink, theme: Theme): Attributes {
  const width = ink === "fit" ? 1.8 : ink === "muted" ? 1 : 1.4;
  return { stroke: colourOf(ink, theme), "stroke-width": width, "stroke-dasharray": dashesOf(ink) };
}

export function fillOf(ink: Ink, theme: Theme): Attributes {
  return { fill: colourOf(ink, theme), "fill-opacity": ink === "fit" ? "0.25" : "0.18" };
}

/** Each interval in which both edges are known goes out along the upper one and back along the lower. */
function bandOutline({ x, low, high }: BandMark, frame: Frame): string {
  const isKnown = (i: number): boolean => Number.isFinite(low[i]) && Number.isFinite(high[i]);
  let outlines = "";
  for (let from = 0, to = 0; from < x.length; from = ++to) {
    while (to < x.length && isKnown(to)) to++;
    const rows = Array.from({ length: to - from }, (_, k) => from + k);
    const [upper, lower] = [high, low].map((edge) =>
      trace(
        rows.map((i) => x[i]),
        rows.map((i) => edge[i]),
        frame,
      ).flat(),
    );
    if (upper.length > 0) outlines += `${outline([...upper, ...lower.reverse()])}Z`;
  }
  return outlines;
}

function drawRule({ axis, at, ink }: RuleMark, frame: Frame, theme: Theme): string {
  const box = boxOf(frame);
  const { left, right, top, bottom } = box;
  const scale = frame[axis];
  if (typeof at === "number") {
    if (!scale.shows(at)) return "";
    const position = pixel(scale.at(at));
    const line = axis === "x" ? `M${position} ${top}V${bottom}` : `M${left} ${position}H${right}`;
    return path(line, { ...strokeOf(ink, theme), "stroke-width": 1.2 });
  }
  const [from, to] = at.map((end) => clamp(scale.at(end), Math.min(...scale.ends), Math.max(...scale.ends)));
  if (Number.isNaN(from + to)) return "";
  return rectangle(
    axis === "x" ? { ...box, left: from, right: to } : { ...box, bottom: from, top: to },
    fillOf(ink, theme),
  );
}
