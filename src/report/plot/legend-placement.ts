import type { InkedMark, Range, Values } from "./figure.js";
import type { Legend } from "./legend.js";
import { boxOf, type Frame } from "./scale.js";
import { trace } from "./trace.js";

/** A place for the legend inside a frame, and the range of y that leaves it free. */
export interface LegendPlacement {
  readonly legend: Legend;
  readonly left: number;
  readonly top: number;
  readonly range: Range;
}

const PADDING = 11;
/** The marks may be pressed into this fraction of the frame's height to make room above them. */
const TIGHTEST = 0.72;

/** The highest and the lowest ink in each column of pixels. */
class Skyline {
  private readonly tops: Float64Array;
  private readonly bottoms: Float64Array;

  constructor(private readonly frame: Frame) {
    const { right, top, bottom } = boxOf(frame);
    this.tops = new Float64Array(Math.ceil(right) + 1).fill(bottom);
    this.bottoms = new Float64Array(Math.ceil(right) + 1).fill(top);
  }

  add(mark: InkedMark): void {
    const { x, y } = this.frame;
    if (mark.kind === "band") for (const edge of [mark.low, mark.high]) this.addLine(mark.x, edge);
    else if (mark.kind === "points") {
      const [[lefts, rights], [lows, highs]] = [mark.xBars ?? [mark.x, mark.x], mark.yBars ?? [mark.y, mark.y]];
      for (let i = 0; i < mark.x.length; i++) {
        if (!x.shows(mark.x[i]) || !y.shows(mark.y[i])) continue;
        this.cover(x.at(mark.x[i]), x.at(mark.x[i]), y.at(highs[i]), y.at(lows[i]));
        this.cover(x.at(lefts[i]), x.at(rights[i]), y.at(mark.y[i]), y.at(mark.y[i]));
      }
    } else if (mark.kind !== "rule") this.addLine(mark.x, mark.y);
    else {
      const [from, to = from] = [mark.at].flat().map((value) => this.frame[mark.axis].at(value));
      if (mark.axis === "x") this.cover(from, to, -Infinity, Infinity);
      else this.cover(...x.ends, to, from);
    }
  }

  /** The top and the bottom of all the ink between two positions. */
  between(from: number, to: number): Range {
    const [first, last] = [Math.floor(from), Math.ceil(to)];
    return [Math.min(...this.tops.subarray(first, last)), Math.max(...this.bottoms.subarray(first, last))];
  }

  private addLine(x: Values, y: Values): void {
    for (const vertices of trace(x, y, this.frame)) {
      vertices.slice(1).forEach(([x1, y1], k) => {
        const [x0, y0] = vertices[k];
        this.cover(Math.min(x0, x1), Math.max(x0, x1), Math.min(y0, y1), Math.max(y0, y1));
      });
    }
  }

  private cover(from: number, to: number, top: number, bottom: number): void {
    for (let column = Math.max(0, Math.round(from)); column <= to + 0.5 && column < this.tops.length; column++) {
      if (top < this.tops[column]) this.tops[column] = top;
      if (bottom > this.bottoms[column]) this.bottoms[column] = bottom;
    }
  }
}

/** Where one of the legends covers no mark: in a corner, else along the top or the bottom, else in room made above. */
export function findClearing(
  legends: readonly Legend[],
  marks: readonly InkedMark[],
  frame: Frame,
): LegendPlacement | undefined {
  const { left, right, top, bottom } = boxOf(frame);
  const skyline = new Skyline(frame);
  for (const mark of marks) skyline.add(mark);
  const places = [1, 0, 0.5, 0.75, 0.25].flatMap((share) =>
    legends.flatMap((legend) => {
      const slack = right - left - legend.width - 2 * PADDING;
      if (slack < 0) return [];
      const from = left + share * slack;
      const [highest, lowest] = skyline.between(from, from + legend.width + 2 * PADDING);
      const free = bottom - top - legend.height - 2 * PADDING;
      const fitsBelow = free > 0 && lowest <= top + free;
      return [{ legend, left: from + PADDING, squeeze: free / Math.max(1, bottom - highest), fitsBelow }];
    }),
  );
  const { range, axis } = frame.y;
  const open = places.find(({ squeeze, fitsBelow }) => squeeze >= 1 || fitsBelow);
  if (open) return { ...open, top: open.squeeze >= 1 ? top + PADDING : bottom - PADDING - open.legend.height, range };
  const best = places.sort((a, b) => b.squeeze - a.squeeze).at(0);
  // A line that leaves by the top would follow the frame up into the legend.
  const isOpenAbove = best && skyline.between(best.left - PADDING, best.left + best.legend.width + PADDING)[0] >= top;
  if (!isOpenAbove || best.squeeze < TIGHTEST || axis.range) return undefined;
  return { ...best, top: top + PADDING, range: [range[0], frame.y.valueAt(bottom - (bottom - top) / best.squeeze)] };
}
