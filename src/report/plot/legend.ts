import { countOf } from "../../format-number.js";
import { type InkedMark, isInked } from "./figure.js";
import type { PlacedChart } from "./layout.js";
import { fillOf, strokeOf } from "./marks.js";
import { countShown, dot, dots } from "./points.js";
import { element, FONT_SIZE, HALF_HEIGHT, path, pixel, rectangle, shorten, text, textWidth } from "./svg.js";
import { colourOf, type Theme } from "./theme.js";

/** A line of the legend, with a sample of the mark that it names. */
export interface LegendEntry {
  readonly label: string;
  readonly mark?: InkedMark;
}

/** Columns of entries. */
export interface Legend {
  readonly columns: readonly (readonly LegendEntry[])[];
  /** A line under them all. */
  readonly footer?: string;
  readonly width: number;
  readonly height: number;
}

/** The height of an entry. */
export const LINE = 17;
const SAMPLE = 22;
const INDENT = SAMPLE + 7;
const GUTTER = 22;
const LONGEST_LABEL = 300;

/** One entry for each label, the points first. What the axes cannot show is owned up to. */
export function markEntries(placed: readonly PlacedChart[]): LegendEntry[] {
  const entries = new Map<string, { mark: InkedMark; shown: number; all: number }>();
  for (const { chart, main } of placed) {
    for (const mark of chart.marks.filter(isInked)) {
      if (mark.label === undefined) continue;
      const entry = entries.get(mark.label) ?? { mark, shown: 0, all: 0 };
      entries.set(mark.label, entry);
      if (mark.kind !== "points" && mark.kind !== "line") continue;
      entry.shown += countShown(mark, main);
      entry.all += mark.x.length;
    }
  }
  return Array.from(entries, ([label, { mark, shown, all }]) => {
    const isMissed = shown < all && (mark.kind === "points" || shown === 0);
    const remark = ` (${mark.kind === "points" ? `${countOf(all - shown, "point")} ` : ""}off the axes)`;
    return { mark, label: shortLabel(label) + (isMissed ? remark : "") };
  }).sort((a, b) => rank(a.mark) - rank(b.mark));
}

function rank({ kind, ink }: InkedMark): number {
  if (kind === "points") return ink === "muted" ? 1 : 0;
  return ink !== "fit" ? 4 : kind === "line" ? 2 : 3;
}

function columnWidth(entries: readonly LegendEntry[]): number {
  return Math.max(0, ...entries.map(({ label, mark }) => textWidth(label) + (mark ? INDENT : 0)));
}

export function legendOf(columns: readonly (readonly LegendEntry[])[]): Legend {
  const filled = columns.filter((column) => column.length > 0);
  const width = filled.reduce((sum, column) => sum + columnWidth(column) + GUTTER, -GUTTER);
  return { columns: filled, width, height: LINE * Math.max(0, ...filled.map((column) => column.length)) };
}

/** A legend within a box. It gives up its last entries if it must, the notes before the marks, and says how many. */
export function legendWithin(
  marks: readonly LegendEntry[],
  notes: readonly LegendEntry[],
  width: number,
  height: number,
): Legend {
  const count = marks.length + notes.length;
  for (let kept = count; ; kept--) {
    const first = flowLegend(marks.slice(0, kept), notes.slice(0, Math.max(0, kept - marks.length)), width);
    const legend = kept === count ? first : withFooter(first, `${countOf(count - kept, "legend line")} left out`);
    if (legend.height <= Math.max(height, LINE)) return legend;
  }
}

function withFooter({ columns, width, height }: Legend, footer: string): Legend {
  return { columns, footer, width: Math.max(width, textWidth(footer)), height: height + LINE };
}

/** The lowest legend within a width in which the marks and the notes have columns of their own, if they can. */
function flowLegend(marks: readonly LegendEntry[], notes: readonly LegendEntry[], width: number): Legend {
  const fitted = (entries: readonly LegendEntry[]): LegendEntry[] =>
    entries.map(({ label, mark }) => ({ label: shorten(label, width - (mark ? INDENT : 0)), mark }));
  const lists = [fitted(marks), fitted(notes)];
  for (let rows = 1; rows < marks.length + notes.length; rows++) {
    const columns = lists.flatMap((list) =>
      Array.from({ length: Math.ceil(list.length / rows) }, (_, k) => list.slice(k * rows, (k + 1) * rows)),
    );
    const legend = legendOf(columns);
    if (legend.width <= width) return legend;
  }
  return legendOf([lists.flat()]);
}

export function drawLegend({ columns, footer, height }: Legend, left: number, top: number, theme: Theme): string {
  let x = left;
  const parts = columns.flatMap((column) => {
    const lines = column.map(({ label, mark }, row) => {
      const y = top + (row + 0.5) * LINE;
      return (
        (mark ? sample(mark, x, y, theme) : "") + text(label, x + (mark ? INDENT : 0), y + HALF_HEIGHT * FONT_SIZE)
      );
    });
    x += columnWidth(column) + GUTTER;
    return lines;
  });
  if (footer) parts.push(text(footer, left, top + height - LINE / 2 + HALF_HEIGHT * FONT_SIZE, { fill: theme.frame }));
  return element("g", { class: "legend" }, parts.join(""));
}

function sample(mark: InkedMark, x: number, y: number, theme: Theme): string {
  const { ink } = mark;
  if (mark.kind === "points") {
    const bar = mark.yBars ? `M${pixel(x + SAMPLE / 2)} ${pixel(y - 6)}v12` : "";
    return path(bar, { stroke: colourOf(ink, theme) }) + dots(dot(x + SAMPLE / 2, y), colourOf(ink, theme), 5);
  }
  const isStroke = mark.kind === "line" || (mark.kind === "rule" && typeof mark.at === "number");
  if (isStroke) return path(`M${pixel(x)} ${pixel(y)}h${SAMPLE}`, strokeOf(ink, theme));
  const edge = mark.kind === "region" ? strokeOf(ink, theme) : {};
  return rectangle({ left: x, right: x + SAMPLE, top: y - 5, bottom: y + 5 }, { ...fillOf(ink, theme), ...edge });
}

/** Calls lose their last arguments whole, before any word is cut. */
function shortLabel(label: string): string {
  if (textWidth(label) <= LONGEST_LABEL) return label;
  const fewer = label.replace(/, [^,()…]+(?:, …)?\)/g, ", …)");
  return fewer === label ? shorten(label, LONGEST_LABEL) : shortLabel(fewer);
}
