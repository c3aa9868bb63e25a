import { clamp } from "../../math/vector.js";
import type { Model } from "../../models/model.js";

/** The state of one parameter. */
export interface Parameter {
  readonly name: string;
  /** NaN until it has a start. */
  value: number;
  fixed: boolean;
  lower: number;
  upper: number;
  /** The scale on which it is expected to move; NaN to let the data say. */
  stepSize: number;
}

/** A parameter as its model brings it. `own` is the model's name for it. */
export function newParameter(name: string, own: string, model: Model): Parameter {
  const [lower, upper] = Object.hasOwn(model.limits, own) ? model.limits[own] : [-Infinity, Infinity];
  const value = Object.hasOwn(model.start, own) ? model.start[own] : NaN;
  return { name, value, fixed: false, lower, upper, stepSize: NaN };
}

/** Equal limits hold a parameter as a flag does. */
export function isFree({ fixed, lower, upper }: Parameter): boolean {
  return !fixed && lower < upper;
}

/** The value that the cost sees. */
export function effectiveValue({ value, fixed, lower, upper }: Parameter): number {
  if (fixed && !Number.isNaN(value)) return value;
  return lower === upper ? lower : clamp(value, lower, upper);
}

export function isAtLimit({ value, lower, upper }: Parameter): boolean {
  return value === lower || value === upper;
}
