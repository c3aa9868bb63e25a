import { BINOMIAL_COST } from "./binomial.js";
import { CHI_SQUARED_COST } from "./chi-squared.js";
import type { CostFamily } from "./cost-family.js";
import type { Likelihood } from "./likelihood.js";
import { CUSTOM } from "./measurements.js";
import { NEGATIVE_BINOMIAL_COST } from "./negative-binomial.js";
import { PEARSON_COST } from "./pearson.js";
import { POISSON_COST } from "./poisson.js";
import { EXTENDED_COST, UNBINNED_COST } from "./unbinned.js";

/** The costs that a spec can name. The spec's check, the flags, the page and the reports all take their lists from here. */
export const COSTS = {
  chi2: CHI_SQUARED_COST,
  pearson: PEARSON_COST,
  poisson: POISSON_COST,
  "negative-binomial": NEGATIVE_BINOMIAL_COST,
  binomial: BINOMIAL_COST,
  unbinned: UNBINNED_COST,
  extended: EXTENDED_COST,
};

export type CostName = keyof typeof COSTS;
export const COST_NAMES = Object.keys(COSTS) as CostName[];

/** Undefined for a cost of the user's own. */
export function familyNamed(name: string): CostFamily | undefined {
  return Object.hasOwn(COSTS, name) ? COSTS[name as CostName] : undefined;
}

/** The likelihood of a fit of which only the record is left: its family, and the spec. */
export function likelihoodOf(name: string, spec: object): Likelihood {
  const family = familyNamed(name);
  return family ? new family.FCN(spec as never).definition().likelihood : CUSTOM;
}
