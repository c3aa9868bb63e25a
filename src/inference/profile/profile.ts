import { fields, finite, listOf, pairOf, type Rules, rule, text } from "../../check.js";
import { HippofitError, type Warning } from "../../error.js";
import { clamp } from "../../math/vector.js";
import type { Optimum } from "../solution.js";
import { type Side, Valley } from "./profile-path.js";
import { type Findings, Landscape, type Spot } from "./profiled-cost.js";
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
export interface Profile extends Findings {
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

const DEFAULT_REACH = 3;
/** An open side is shown for this many steps. */
export const OPEN_STEPS = 10;
const MOST_STRIDES = 8;

/** The refits at some of a profile's values, and the lowest point that was seen on the way. */
export interface Scan {
  readonly spots: readonly (Spot | undefined)[];
  readonly lowest: Spot;
}

/** No point depends on another, so any share of the `values` can be scanned by itself with the same bits. */
export interface Profiler {
  readonly values: readonly number[];
  scan(values: readonly number[]): Scan;
  /** Takes the scans of all the values, in order. */
  finish(scans: readonly Scan[]): Profile;
}

export function profileOf(optimum: Optimum, name: string, options: ProfileOptions = {}): Profile {
  const profiler = profilerOf(optimum, name, options);
  return profiler.finish([profiler.scan(profiler.values)]);
}

export function profilerOf(optimum: Optimum, name: string, options: ProfileOptions): Profiler {
  text(name, "name");
  optionsRule(options, "options");
  if (options.values && (options.range || options.points))
    throw new HippofitError("conflicting-options", "A profile takes values, or a range and points. Leave one out.");
  const [landscape, quantity] = [new Landscape(optimum), quantityOf(optimum, name)];
  const unit = visibleUnit(landscape, [quantity]);
  const valley = (): Valley => new Valley(landscape, quantity, unit);
  const values = Array.from(options.values ?? evenSteps(options.range ?? defaultRange(valley()), options.points ?? 41));
  return {
    values,
    scan: (share) => ({ spots: share.map((value) => walkTo(valley(), value)), lowest: landscape.lowest }),
    finish(scans) {
      for (const { lowest } of scans) if (lowest.cost < landscape.lowest.cost) landscape.lowest = lowest;
      const spots = scans.flatMap((scan) => scan.spots);
      const cost = spots.map((spot) => spot?.cost ?? NaN);
      const rise = cost.map((each) => (each - optimum.minimum) / unit);
      return { name, best: quantity.best, values, cost, rise, ...landscape.findings(unconverged(name, spots), unit) };
    },
  };
}

/** The rise of one sigma, which must show above rounding. */
export function visibleUnit(landscape: Landscape, quantities: readonly Quantity[]): number {
  const unit = landscape.unitOf(quantities);
  if (!landscape.isTooFlat(unit)) return unit;
  throw new HippofitError(
    "exact-fit",
    "The model goes through the rows to rounding error, so the cost shows no shape on the scale of the errors. Give a sigma.",
  );
}

function evenSteps([low, high]: readonly number[], count: number): number[] {
  return Array.from({ length: count }, (_, k) => (k === count - 1 ? high : low + ((high - low) * k) / (count - 1)));
}

/** Where three sigma is never reached, twice as far as one sigma is. */
function defaultRange(valley: Valley): number[] {
  const { origin, step } = valley;
  return ([-1, 1] as Side[]).map((side) => {
    const [near, far] = [1, DEFAULT_REACH].map((reach) => Math.abs(valley.crossing(side, reach).at - origin));
    const shown = Number.isFinite(near) ? Math.min(far || Infinity, OPEN_STEPS * near) : OPEN_STEPS * step;
    return clamp(origin + side * shown, ...valley.quantity.limits);
  });
}

/** In strides of a sigma, so that the refits stay in the fit's own valley. */
function walkTo(valley: Valley, value: number): Spot | undefined {
  const { origin, step, quantity } = valley;
  if (value < quantity.limits[0] || value > quantity.limits[1]) return undefined;
  const strides = Math.min(Math.ceil(Math.abs(value - origin) / step), MOST_STRIDES);
  for (let k = 1; k < strides; k++) valley.visit(origin + ((value - origin) * k) / strides);
  return valley.visit(value);
}

function unconverged(name: string, spots: readonly (Spot | undefined)[]): Warning[] {
  const count = spots.filter((spot) => spot && !spot.converged && Number.isFinite(spot.cost)).length;
  if (count === 0) return [];
  const message = `The refit did not converge at ${count} of the values of "${name}", where the true profile may be lower. Narrow the range, or set limits that keep the model well defined.`;
  return [{ code: "not-converged", message, parameters: [name] }];
}
