import { fields, text } from "../../check.js";
import { intervalAtLimit, intervalNotConverged, openInterval } from "../../findings/catalogue/after-fit.js";
import type { Warning } from "../../findings/warning.js";
import { ONE_SIGMA } from "../../math/distributions.js";
import type { End, IntervalEnd } from "../crossing.js";
import { propagate } from "../estimate.js";
import { type LevelOption, levelRule, criticalValue } from "../level.js";
import type { Optimum } from "../solution.js";
import { ProfilePath, type Side } from "./profile-path.js";
import { ProfiledCost, type ProfileFindings, type ProfilePoint } from "./profiled-cost.js";
import { quantityOf } from "./quantity.js";

/** A profile interval: the values that the data allow once all other parameters have been fitted again. */
export interface Interval extends ProfileFindings {
  /** As a value of the parameter; −Infinity if that side is open. */
  readonly lower: number;
  /** As a value of the parameter; Infinity if that side is open. */
  readonly upper: number;
  /** The chance that it holds the truth. */
  readonly level: number;
  /** How the lower and the upper end came about. Anything but `crossing` has a warning. */
  readonly ends: readonly [End, End];
}

const optionsRule = fields({ level: levelRule });

export function profileInterval(optimum: Optimum, name: string, options: LevelOption = {}): Interval {
  text(name, "name");
  optionsRule(options, "options");
  const { level = ONE_SIGMA } = options;
  const [profiled, quantity] = [new ProfiledCost(optimum), quantityOf(optimum, name)];
  const [errorDef, critical] = [profiled.errorDefFor([quantity]), criticalValue(optimum, level)];
  if (profiled.isBelowRounding(errorDef)) {
    // Over so short a way the cost is a parabola to more digits than it can be computed to.
    const half = critical * propagate(optimum.estimate, quantity.gradient);
    const end = Number.isNaN(half) ? "failed" : "crossing";
    const warnings = endWarnings(name, -1, { at: NaN, end, point: profiled.best });
    return { lower: quantity.best - half, upper: quantity.best + half, level, ends: [end, end], warnings };
  }
  const path = new ProfilePath(profiled, quantity, errorDef);
  const [lower, upper] = [path.crossing(-1, critical), path.crossing(1, critical)];
  const warnings = [...endWarnings(name, -1, lower), ...endWarnings(name, 1, upper)];
  return {
    lower: lower.at,
    upper: upper.at,
    level,
    ends: [lower.end, upper.end],
    ...profiled.findings(warnings, errorDef),
  };
}

export function endWarnings(
  name: string,
  side: Side,
  { at, end, point }: IntervalEnd & { point: ProfilePoint },
): Warning[] {
  const which = side < 0 ? "lower" : "upper";
  if (end === "open") return [openInterval(name, which)];
  if (end === "limit") return [intervalAtLimit(name, which, at)];
  return end === "crossing" && point.converged ? [] : [intervalNotConverged(name, which)];
}
