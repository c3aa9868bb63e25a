import { fields, oneOf, type Rules, text } from "../../check.js";
import { HippofitError } from "../../error.js";
import { intervalAtLimit, intervalNotConverged, openInterval } from "../../findings/catalogue/after-fit.js";
import type { Warning } from "../../findings/warning.js";
import { ONE_SIGMA } from "../../math/distributions.js";
import type { End, IntervalEnd } from "../crossing.js";
import { type LevelOption, levelRule } from "../level.js";
import type { Optimum } from "../solution.js";
import { ProfilePath, type Side } from "./profile-path.js";
import type { ProfiledCost, ProfileFindings, ProfilePoint } from "./profiled-cost.js";
import { ProfiledFit } from "./profiled-fit.js";
import { type Quantity, quantityOf } from "./quantity.js";

/** The level of an interval, and whether it has one end or two. */
export interface IntervalOptions extends LevelOption {
  /** `upper` gives an upper limit, which the truth lies below with the chance `level`. Default: both ends. */
  readonly side?: "upper" | "lower";
}

/** A profile interval: the values that the data allow once all other parameters have been fitted again. */
export interface Interval extends ProfileFindings {
  /** As a value of the parameter; −Infinity if that side is open. */
  readonly lower: number;
  /** As a value of the parameter; Infinity if that side is open. */
  readonly upper: number;
  /** The chance that it holds the truth. */
  readonly level: number;
  /** How the lower and the upper end came about. Of those sought, anything but `crossing` has a warning. */
  readonly ends: readonly [End, End];
  /** The one end that was sought, if it is one-sided. The other is then the parameter's limit, or infinite. */
  readonly side?: "upper" | "lower";
}

type FoundEnd = IntervalEnd & { readonly point: ProfilePoint };

const RULES: Rules<IntervalOptions> = { level: levelRule, side: oneOf(["upper", "lower"]) };
const optionsRule = fields(RULES);

export function profileInterval(optimum: Optimum, name: string, options?: IntervalOptions): Interval {
  text(name, "name");
  return findInterval(new ProfiledFit(optimum), quantityOf(optimum, name), options);
}

/**
 * Minuit's MINOS. One end of a two-sided interval of level 2p − 1 is a one-sided limit of level p. The rise is counted
 * from the minimum within the limits, so an upper limit on a yield that is best at 0 is still above 0.
 */
export function findInterval(profiled: ProfiledCost, quantity: Quantity, options: IntervalOptions = {}): Interval {
  checkIntervalOptions(options);
  const { level = ONE_SIGMA, side } = options;
  const errorDef = profiled.errorDefFor([quantity]);
  const critical = profiled.criticalValue(side ? 2 * level - 1 : level, 1);
  const path = profiled.isBelowRounding(errorDef) ? undefined : new ProfilePath(profiled, quantity, errorDef);
  const warnings: Warning[] = [];
  const [lower, upper] = ([-1, 1] as const).map((direction): IntervalEnd => {
    const limit = quantity.limits[direction < 0 ? 0 : 1];
    if (side === (direction < 0 ? "upper" : "lower"))
      return { at: limit, end: Number.isFinite(limit) ? "limit" : "open" };
    const found = path?.crossing(direction, critical) ?? parabolicEnd(profiled, quantity, direction * critical);
    warnings.push(...endWarnings(quantity.name, direction, found));
    return found;
  });
  return {
    lower: lower.at,
    upper: upper.at,
    level,
    ends: [lower.end, upper.end],
    ...(side && { side }),
    ...profiled.findings(warnings, errorDef),
  };
}

function checkIntervalOptions(options: IntervalOptions): void {
  optionsRule(options, "options");
  const { level = ONE_SIGMA, side } = options;
  if (!side || level > 0.5) return;
  throw new HippofitError(
    "bad-option",
    `The level is ${level}, but a one-sided limit needs one above 0.5. Give the chance that it holds, such as 0.95.`,
  );
}

/** Over a way so short that its rise is lost in rounding, the cost is a parabola to more digits than it has. */
function parabolicEnd(profiled: ProfiledCost, quantity: Quantity, sigmas: number): FoundEnd {
  const at = quantity.best + sigmas * profiled.errorOf(quantity);
  return { at, end: Number.isNaN(at) ? "failed" : "crossing", point: profiled.best };
}

export function endWarnings(name: string, side: Side, { at, end, point }: FoundEnd): Warning[] {
  const which = side < 0 ? "lower" : "upper";
  if (end === "open") return [openInterval(name, which)];
  if (end === "limit") return [intervalAtLimit(name, which, at)];
  return end === "crossing" && point.converged ? [] : [intervalNotConverged(name, which)];
}
