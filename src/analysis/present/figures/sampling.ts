import { clamp } from "../../../math/vector.js";
import type { Frame } from "../../../report/plot/scale.js";

export type Evaluate = (x: Float64Array) => Float64Array;

const EVEN_STEPS = 512;
/** As a fraction of the frame's height: about a tenth of a pixel. */
const TOLERANCE = 3e-4;
const MAX_HALVINGS = 14;
const MAX_SAMPLES = 30_000;
/** Beyond this many heights of the frame, the curve's shape cannot be seen. */
const OUT_OF_SIGHT = 3;

/**
 * Places at which to evaluate a curve so that straight lines between them show its shape. Steps are halved where the
 * curve bends. Halving cannot find a peak that falls wholly between two steps, so `hints` say where else to look.
 */
export function samplePlaces(evaluate: Evaluate, frame: Frame, hints: Iterable<number>): Float64Array {
  const steps = Array.from({ length: EVEN_STEPS - 1 }, (_, k) => frame.x.valueAt((k + 1) / EVEN_STEPS));
  const first = Float64Array.from(new Set([...frame.x.range, ...steps, ...hints]))
    .filter((x) => frame.x.shows(x))
    .sort();
  const heightsAt = (x: Float64Array): Float64Array =>
    evaluate(x).map((y) => clamp(frame.y.at(y), -OUT_OF_SIGHT, 1 + OUT_OF_SIGHT));
  const heights = heightsAt(first);
  const places = Array.from(first);
  let open = places.slice(1).map((to, k) => ({ from: first[k], to, before: heights[k], after: heights[k + 1] }));
  for (
    let halving = 0;
    halving < MAX_HALVINGS && open.length > 0 && places.length + open.length < MAX_SAMPLES;
    halving++
  ) {
    const middles = Float64Array.from(open, ({ from, to }) => frame.x.valueAt((frame.x.at(from) + frame.x.at(to)) / 2));
    const between = heightsAt(middles);
    open = open.flatMap(({ from, to, before, after }, k) => {
      const [middle, height] = [middles[k], between[k]];
      const isEdge = Number.isNaN(before) !== Number.isNaN(after);
      if (!(isEdge || Math.abs(height - (before + after) / 2) > TOLERANCE) || !(middle > from && middle < to))
        return [];
      places.push(middle);
      return [
        { from, to: middle, before, after: height },
        { from: middle, to, before: height, after },
      ];
    });
  }
  return Float64Array.from(places).sort();
}

/** In each interval of x, the rows at which the fit is highest and lowest. A feature that any row sees is among them. */
export function landmarks(x: Float64Array, fit: Float64Array, frame: Pick<Frame, "x">): number[] {
  const [highest, lowest] = [new Int32Array(EVEN_STEPS + 1).fill(-1), new Int32Array(EVEN_STEPS + 1).fill(-1)];
  for (let row = 0; row < x.length; row++) {
    if (!frame.x.shows(x[row])) continue;
    const stretch = Math.floor(EVEN_STEPS * frame.x.at(x[row]));
    if (highest[stretch] < 0 || fit[row] > fit[highest[stretch]]) highest[stretch] = row;
    if (lowest[stretch] < 0 || fit[row] < fit[lowest[stretch]]) lowest[stretch] = row;
  }
  return [...highest, ...lowest].filter((row) => row >= 0).map((row) => x[row]);
}
