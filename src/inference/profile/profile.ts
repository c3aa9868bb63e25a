import { fields, finite, listOf, pairOf, rule, type Rules, text } from "../../check.js";
import { HippofitError } from "../../error.js";
import { profileNotConverged } from "../../findings/catalogue/after-fit.js";
import type { Warning } from "../../findings/warning.js";
import { clamp } from "../../math/vector.js";
import type { Optimum } from "../solution.js";
import { ProfilePath, type Side } from "./profile-path.js";
import type { ProfiledCost, ProfileFindings, ProfilePoint } from "./profiled-cost.js";
import { ProfiledFit } from "./profiled-fit.js";
import { type Quantity, quantityOf } from "./quantity.js";

/** Where to take a profile. */
export interface ProfileOptions {
  /** `[low, high]`. Default: as far as three sigma to either side. */
  readonly range?: readonly number[];
  /** How many values, at even steps. Default 41. */
  readonly points?: number;
  /** The values themselves, in place of `range` and `points`. */
  readonly values?: readonly number[] | Float64Array;
}

/** The lowest cost at each of some values of a parameter, with all the others fitted again. */
export interface Profile extends ProfileFindings {
  /** The parameter or formula. */
  readonly name: string;
  /** Its value at the fit's minimum. */
  readonly best: number;
  /** The values at which it was held. */
  readonly values: readonly number[];
  /** The cost at each; NaN where the limits, the constraints or the model do not allow the value. */
  readonly cost: readonly number[];
  /** The same above the minimum, in units in which one sigma is 1 and two sigma 4. */
  readonly rise: readonly number[];
}

export const pointsRule = rule(
  "a whole number from 4 to 100,000",
  (value) => Number.isInteger(value) && (value as number) >= 4 && (value as number) <= 1e5,
);
const RULES: Rules<ProfileOptions> = {
  range: pairOf("[low, high]", finite),
  points: pointsRule,
  values: listOf(finite),
};
const optionsRule = fields(RULES);

const DEFAULT_SIGMAS = 3;
/** An open side is shown for this many steps. */
export const OPEN_STEPS = 10;
const MAX_STEPS = 8;

/** The refits at some of a profile's values, and the lowest point that was seen on the way. */
export interface ProfileScan {
  readonly refits: readonly (ProfilePoint | undefined)[];
  readonly lowest: ProfilePoint;
}

/** No point depends on another, so threads can scan parts of the `values` and get the same bits. */
export interface Profiler {
  readonly values: readonly number[];
  scan(values: readonly number[]): ProfileScan;
  /** Takes the scans of all the values, in order. */
  finish(scans: readonly ProfileScan[]): Profile;
}

export function profileOf(optimum: Optimum, name: string, options: ProfileOptions = {}): Profile {
  const profiler = profilerOf(optimum, name, options);
  return profiler.finish([profiler.scan(profiler.values)]);
}

export function profilerOf(optimum: Optimum, name: string, options: ProfileOptions): Profiler {
  text(name, "name");
  return createProfiler(new ProfiledFit(optimum), quantityOf(optimum, name), options);
}

export function createProfiler(profiled: ProfiledCost, quantity: Quantity, options: ProfileOptions): Profiler {
  optionsRule(options, "options");
  if (options.values && (options.range || options.points))
    throw new HippofitError("conflicting-options", "A profile takes values, or a range and points. Leave one out.");
  const { name } = quantity;
  const errorDef = resolvableErrorDef(profiled, [quantity]);
  const path = (): ProfilePath => new ProfilePath(profiled, quantity, errorDef);
  const values = Array.from(options.values ?? evenSteps(options.range ?? defaultRange(path()), options.points ?? 41));
  return {
    values,
    scan: (some) => ({ refits: some.map((value) => walkTo(path(), value)), lowest: profiled.lowest }),
    finish(scans) {
      for (const { lowest } of scans) if (lowest.cost < profiled.lowest.cost) profiled.lowest = lowest;
      const refits = scans.flatMap((scan) => scan.refits);
      const cost = refits.map((point) => point?.cost ?? NaN);
      const rise = cost.map((each) => (each - profiled.best.cost) / errorDef);
      return {
        name,
        best: quantity.best,
        values,
        cost: cost.map((each) => profiled.reported(each)),
        rise,
        ...profiled.findings(unconverged(name, refits), errorDef),
      };
    },
  };
}

/** The rise of one sigma, which must show above rounding. */
export function resolvableErrorDef(profiled: ProfiledCost, quantities: readonly Quantity[]): number {
  const errorDef = profiled.errorDefFor(quantities);
  if (!profiled.isBelowRounding(errorDef)) return errorDef;
  throw new HippofitError(
    "exact-fit",
    "The model goes through the rows to rounding error, so the cost shows no shape on the scale of the errors. Give a sigma.",
  );
}

function evenSteps([low, high]: readonly number[], count: number): number[] {
  return Array.from({ length: count }, (_, k) => (k === count - 1 ? high : low + ((high - low) * k) / (count - 1)));
}

/** Where three sigma is never reached, twice as far as one sigma is. */
function defaultRange(path: ProfilePath): number[] {
  const { origin, step } = path;
  return ([-1, 1] as Side[]).map((side) => {
    const [near, far] = [1, DEFAULT_SIGMAS].map((sigmas) => Math.abs(path.crossing(side, sigmas).at - origin));
    const shown = Number.isFinite(near) ? Math.min(far || Infinity, OPEN_STEPS * near) : OPEN_STEPS * step;
    return clamp(origin + side * shown, ...path.quantity.limits);
  });
}

/** Approaches a value in steps of one sigma, so that the refits follow the fit's own minimum. */
function walkTo(path: ProfilePath, value: number): ProfilePoint | undefined {
  const { origin, step, quantity } = path;
  if (value < quantity.limits[0] || value > quantity.limits[1]) return undefined;
  const steps = Math.min(Math.ceil(Math.abs(value - origin) / step), MAX_STEPS);
  for (let k = 1; k < steps; k++) path.visit(origin + ((value - origin) * k) / steps);
  return path.visit(value);
}

function unconverged(name: string, refits: readonly (ProfilePoint | undefined)[]): Warning[] {
  const count = refits.filter((point) => point && !point.converged && Number.isFinite(point.cost)).length;
  return count === 0 ? [] : [profileNotConverged(name, count)];
}
