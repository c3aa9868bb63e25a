import { fields, type Rules, text } from "../../check.js";
import { HippofitError } from "../../error.js";
import type { Warning } from "../../findings/warning.js";
import { ONE_SIGMA } from "../../math/distributions.js";
import type { IntervalEnd } from "../crossing.js";
import { type LevelOption, levelRule } from "../level.js";
import type { Optimum } from "../solution.js";
import { endWarnings } from "./interval.js";
import { OPEN_STEPS, pointsRule, resolvableErrorDef } from "./profile.js";
import { ProfilePath, type Side } from "./profile-path.js";
import { covarianceOf, type ProfiledCost, type ProfileFindings } from "./profiled-cost.js";
import { ProfiledFit } from "./profiled-fit.js";
import { type Quantity, quantityOf } from "./quantity.js";

/** The level and the fineness of a contour. */
export interface ContourOptions extends LevelOption {
  /** About how many points to find. Default 60. */
  readonly points?: number;
}

/** The edge of the region that holds two parameters jointly, with all the others fitted again. */
export interface Contour extends ProfileFindings {
  /** The two parameters or formulas. */
  readonly names: readonly [string, string];
  /** Their values at the fit's minimum. */
  readonly best: readonly [number, number];
  /** The chance that the region holds both true values at once. */
  readonly level: number;
  /** Anticlockwise round the region; the first is not repeated. It follows a limit, and is cut off where it is open. */
  readonly points: readonly (readonly [number, number])[];
}

const RULES: Rules<ContourOptions> = { level: levelRule, points: pointsRule };
const optionsRule = fields(RULES);

export function contourOf(optimum: Optimum, names: readonly [string, string], options?: ContourOptions): Contour {
  for (const name of names) text(name, "name");
  return findContour(new ProfiledFit(optimum), quantityOf(optimum, names[0]), quantityOf(optimum, names[1]), options);
}

/** Cuts the region into slices across the first quantity. Unlike rays from its centre, they can follow a curved region. */
export function findContour(
  profiled: ProfiledCost,
  first: Quantity,
  second: Quantity,
  options: ContourOptions = {},
): Contour {
  optionsRule(options, "options");
  const { level = ONE_SIGMA, points = 60 } = options;
  requireIndependent(profiled, first, second);
  const [errorDef, critical] = [resolvableErrorDef(profiled, [first, second]), profiled.criticalValue(level, 2)];
  const warnings = new Map<string, Warning>();
  const edgeOf = (path: ProfilePath, side: Side, height: number): IntervalEnd => {
    const found = path.crossing(side, height);
    const { name } = path.quantity;
    for (const warning of endWarnings(name, side, found)) warnings.set(`${warning.code} ${side} ${name}`, warning);
    return Number.isFinite(found.at) ? found : { ...found, at: path.origin + side * OPEN_STEPS * critical * path.step };
  };

  const outer = new ProfilePath(profiled, first, errorDef);
  const ends = [edgeOf(outer, -1, critical), edgeOf(outer, 1, critical)];
  const slices = slicesBetween(ends[0].at, ends[1].at, outer.origin, Math.ceil(points / 2)).flatMap((value) => {
    const point = outer.visit(value);
    if (Number.isNaN(point.cost)) return [];
    const inner = outer.branchAt(value, point, second);
    const left = critical ** 2 - (point.cost - profiled.best.cost) / errorDef;
    const isTip = left < 1e-6 * critical ** 2;
    const edges = ([-1, 1] as Side[]).map((side) => (isTip ? inner.origin : edgeOf(inner, side, Math.sqrt(left)).at));
    return [{ value, low: edges[0], high: edges[1] }];
  });
  slices.sort((a, b) => a.value - b.value);
  const below = slices.map(({ value, low }) => [value, low] as const);
  const above = slices.flatMap(({ value, low, high }) => (high > low ? [[value, high] as const] : [])).reverse();
  const findings = profiled.findings([...warnings.values()], errorDef);
  return {
    names: [first.name, second.name],
    best: [first.best, second.best],
    level,
    points: [...below, ...above],
    ...findings,
  };
}

/** Closer together towards the ends, which spaces them evenly round an ellipse; and nearest the origin first. */
function slicesBetween(low: number, high: number, origin: number, count: number): number[] {
  const at = (k: number): number =>
    k === count ? high : low + (high - low) * Math.sin((Math.PI * k) / count / 2) ** 2;
  return Array.from({ length: count + 1 }, (_, k) => at(k)).sort((a, b) => Math.abs(a - origin) - Math.abs(b - origin));
}

function requireIndependent({ origin }: ProfiledCost, first: Quantity, second: Quantity): void {
  const { factor: axes, undetermined } = origin;
  const [g, h] = [first.gradient, second.gradient];
  if (first.name !== second.name && undetermined.length > 0) return;
  const along = covarianceOf(axes, g, h) / covarianceOf(axes, g);
  const rest = h.map((entry, j) => entry - along * g[j]);
  if (covarianceOf(axes, rest) > 1e-24 * covarianceOf(axes, h)) return;
  throw new HippofitError(
    "not-independent",
    `"${first.name}" and "${second.name}" cannot vary independently, so they enclose no region. Choose two that can, or use interval().`,
  );
}
