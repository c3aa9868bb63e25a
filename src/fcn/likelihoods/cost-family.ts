import type { StatedFCN } from "../stated-fcn.js";

/** The keys of a spec that state a noise other than the cost's usual one. */
export const NOISE_KEYS = [
  "noise",
  "autocorrelation",
  "censored",
  "xErrors",
  "weights",
  "weightsSquared",
  "templates",
] as const;

/** The keys that only some costs take. */
export const COST_KEYS = ["y", "sigma", "sigmaX", "yCovariance", "loss", "trials", ...NOISE_KEYS] as const;
export type CostKey = (typeof COST_KEYS)[number];

/** A cost that a spec can name. */
export interface CostFamily {
  /** In words, for reports and menus. */
  readonly label: string;
  /** It is given the whole spec as its options. */
  readonly FCN: new (
    options: never,
  ) => StatedFCN;
  readonly keys: readonly CostKey[];
}
