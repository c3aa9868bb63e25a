import type { Warning } from "../../findings/warning.js";
import type { Estimate } from "../../inference/estimate.js";
import type { FitRequest } from "../spec/spec.js";
import type { Minimum } from "../strategy/find-minimum.js";

/** What a check can read of a finished fit. */
export interface CheckContext {
  readonly found: Minimum;
  readonly estimate: Estimate;
  readonly request: FitRequest;
}

/** Tests one thing about a fit, and gives a warning from the catalogue for each fault. */
export type Check = (context: CheckContext) => readonly Warning[];

/** The names of some free parameters, given by their indices among the free ones. */
export function freeNames({ estimate }: CheckContext, slots: readonly number[]): string[] {
  return slots.map((slot) => estimate.names[estimate.free[slot]]);
}
