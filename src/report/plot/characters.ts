import { countOf } from "../../format-number.js";
import { printable } from "../escape.js";
import { alignColumns, cellWidth, type Paint, painter } from "../terminal.js";
import type { Chart, Figure, LineMark, PointsMark } from "./figure.js";
import { type RangedChart, withRanges } from "./layout.js";
import { type Frame, Scale } from "./scale.js";
import { type Tick, ticksOf } from "./ticks.js";
import { trace } from "./trace.js";

interface CharacterOptions {
  readonly columns: number;
  readonly colour: boolean;
}

const MAX_CHARTS = 3;
/** A Braille character is a grid of dots, 2 across and 4 down. These are their bits, by row and column. */
const DOT_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
const BLANK_BRAILLE = 0x2800;

/** The points and the fitted line of a figure, small enough to stand under a report. */
export function characterPlot({ charts }: Figure, { columns, colour }: CharacterOptions): string {
  const shown = withRanges(charts.slice(0, MAX_CHARTS));
  const blocks = shown.map((each) =>
    drawChart(each, Math.min(columns, 80), shown.length > 1 ? 7 : 12, painter(colour)),
  );
  if (charts.length > shown.length)
    blocks.push(`and ${countOf(charts.length - shown.length, "more panel")}; see --plot`);
  return blocks.join("\n\n");
}

function drawChart({ chart, x, y }: RangedChart, columns: number, rows: number, paint: Paint): string {
  const up = ticksOf(chart.y, y, Math.round(rows / 4));
  const labels = Array.from({ length: rows }, () => [""]);
  const rowScale = new Scale(chart.y, y, [rows - 0.01, 0]);
  for (const { value, label } of up.ticks) if (label !== "") labels[Math.trunc(rowScale.at(value))] = [label];
  const margins = alignColumns(labels, [true]).flat();
  const width = Math.max(10, columns - cellWidth(margins[0]) - 3);
  const frame = { x: new Scale(chart.x, x, [0, 2 * width - 0.01]), y: new Scale(chart.y, y, [4 * rows - 0.01, 0]) };
  const body = drawCells(chart, frame, width, rows, paint).map(
    (cells, row) => paint("dim", `${margins[row]} ${labels[row][0] === "" ? "│" : "┤"}`) + cells.join("").trimEnd(),
  );
  const across = ticksOf(chart.x, x, Math.max(2, Math.round(width / 14)));
  const indent = " ".repeat(cellWidth(margins[0]) + 1);
  const heading = printable([chart.title, chart.y.label + up.suffix].filter(Boolean).join(": "));
  const caption = printable(chart.x.label + across.suffix);
  const foot = [...drawRuler(across.ticks, frame.x, width), caption.padStart((width + caption.length) / 2)];
  return [indent + heading, ...body, ...foot.map((line, k) => indent + (k < 2 ? paint("dim", line) : line))].join("\n");
}

function drawRuler(ticks: readonly Tick[], scale: Scale, width: number): string[] {
  const rule = Array.from(`└${"─".repeat(width)}`);
  let labels = "";
  for (const { value, label } of ticks) {
    const column = 1 + Math.trunc(scale.at(value) / 2);
    const start = Math.max(0, column - Math.floor(label.length / 2));
    if (label === "" || (labels !== "" && start <= labels.length) || start + label.length > width + 2) continue;
    rule[column] = "┬";
    labels = labels.padEnd(start) + label;
  }
  return [rule.join(""), labels];
}

/** Points are drawn over the line, unless they are so many that they would hide it. */
function drawCells({ marks }: Chart, frame: Frame, width: number, rows: number, paint: Paint): string[][] {
  const cells = Array.from({ length: rows }, () => new Array<string>(width).fill(" "));
  const put = (place: number, character: string): string =>
    (cells[Math.floor(place / width)][place % width] = character);
  const points = marks.filter((mark): mark is PointsMark => mark.kind === "points");
  const lines = marks.filter((mark): mark is LineMark => mark.kind === "line" && mark.ink === "fit");
  const drawLines = (): void => {
    for (const line of lines) {
      lineDots(line, frame, width).forEach((bits, place) =>
        put(place, paint("cyan", String.fromCharCode(BLANK_BRAILLE + bits))),
      );
    }
  };
  drawLines();
  for (const { x, y, ink } of points) {
    const character = ink === "muted" ? paint("dim", "×") : "•";
    for (let i = 0; i < x.length; i++) {
      if (frame.x.shows(x[i]) && frame.y.shows(y[i]))
        put((frame.y.at(y[i]) >> 2) * width + (frame.x.at(x[i]) >> 1), character);
    }
  }
  if (points.some(({ x }) => x.length > 2 * width)) drawLines();
  return cells;
}

/** The Braille bits of each cell that the line passes through. */
function lineDots({ x, y }: LineMark, frame: Frame, width: number): Map<number, number> {
  const bits = new Map<number, number>();
  for (const vertices of trace(x, y, frame)) {
    vertices.slice(1).forEach(([x1, y1], k) => {
      const [x0, y0] = vertices[k];
      const steps = Math.ceil(Math.max(1, Math.abs(x1 - x0), Math.abs(y1 - y0)));
      for (let step = 0; step <= steps; step++) {
        const [across, down] = [x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps];
        if (across < 0 || across > frame.x.ends[1] || down < 0 || down > frame.y.ends[0]) continue;
        const place = (down >> 2) * width + (across >> 1);
        bits.set(place, (bits.get(place) ?? 0) | DOT_BITS[2 * (down & 3) + (across & 1)]);
      }
    });
  }
  return bits;
}
