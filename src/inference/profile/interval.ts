import { fields, text } from "../../check.js";
import type { Warning } from "../../findings/warning.js";
import { ONE_SIGMA } from "../../math/distributions.js";
import type { End, IntervalEnd } from "../crossing.js";
import { propagate } from "../estimate.js";
import { type LevelOption, levelRule, reachOf } from "../level.js";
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
  const [unit, reach] = [profiled.unitOf([quantity]), reachOf(optimum, level)];
  if (profiled.isTooFlat(unit)) {
    // Over so short a way the cost is a parabola to more digits than it can be computed to.
    const half = reach * propagate(optimum.estimate, quantity.gradient);
    const end = Number.isNaN(half) ? "failed" : "crossing";
    const warnings = endWarnings(name, -1, { at: NaN, end, point: profiled.bottom });
    return { lower: quantity.best - half, upper: quantity.best + half, level, ends: [end, end], warnings };
  }
  const path = new ProfilePath(profiled, quantity, unit);
  const [lower, upper] = [path.crossing(-1, reach), path.crossing(1, reach)];
  const warnings = [...endWarnings(name, -1, lower), ...endWarnings(name, 1, upper)];
  return {
    lower: lower.at,
    upper: upper.at,
    level,
    ends: [lower.end, upper.end],
    ...profiled.findings(warnings, unit),
  };
}

export function endWarnings(
  name: string,
  side: Side,
  { at, end, point }: IntervalEnd & { point: ProfilePoint },
): Warning[] {
  const which = side < 0 ? "lower" : "upper";
  const say = (code: Warning["code"], message: string): Warning[] => [{ code, message, parameters: [name] }];
  if (end === "open") {
    return say(
      "open-interval",
      `The data set no ${which} bound on "${name}" at this level. Quote that side as open, or add data that are sensitive to it.`,
    );
  }
  if (end === "limit") {
    return say(
      "interval-at-limit",
      `The ${which} end of "${name}" stops at ${Number(at.toPrecision(6))}, where a limit, a constraint or the model itself allows no more; the data alone would. Quote it as a one-sided bound.`,
    );
  }
  if (end === "crossing" && point.converged) return [];
  return say(
    "not-converged",
    `The refits did not converge at the ${which} end of "${name}", so the true end may lie further out. Set limits that keep the model well defined, and look at its profile.`,
  );
}
