import { listNames } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { COST_KEYS, type CostKey } from "../../fcn/likelihoods/cost-family.js";
import { COST_NAMES, COSTS, type CostName } from "../../fcn/likelihoods/registry.js";
import { keysOf, type UserCost, UserFCN } from "../../fcn/likelihoods/user-cost.js";
import type { FCNOptions, StatedFCN } from "../../fcn/stated-fcn.js";
import type { FitSpec } from "./spec.js";

/** The keys that describe the table's own rows, which `bins` replaces. */
const OF_OTHER_ROWS = [
  "y",
  "binEdges",
  "groups",
  "yCovariance",
  "trials",
  "censored",
  "weightsSquared",
  "templates",
] as const;

/** Checks that the keys of a checked spec suit its cost, and returns a function that makes the FCN. */
export function fcnMaker(spec: FitSpec): (options: FCNOptions) => StatedFCN {
  const cost = spec.cost as CostName | UserCost | undefined;
  const chosen = cost ?? (spec.bins === undefined ? "chi2" : "poisson");
  const isBuiltIn = typeof chosen === "string";
  const conflict = isBuiltIn
    ? conflictIn(spec, chosen, COSTS[chosen].keys)
    : conflictIn(spec, chosen.name, keysOf(chosen));
  if (conflict) throw new HippofitError("conflicting-options", conflict);
  return (options) => (isBuiltIn ? new COSTS[chosen].FCN(options as never) : new UserFCN(chosen, options));
}

function conflictIn(spec: FitSpec, name: string, keys: readonly CostKey[]): string | undefined {
  const hasY = keys.includes("y");
  if (spec.bins !== undefined) {
    const other = hasY ? OF_OTHER_ROWS.find((key) => spec[key] !== undefined) : `cost "${name}"`;
    if (other)
      return `bins counts the rows along x and fits those counts, so it cannot be combined with ${other}. Leave one out.`;
  }
  if (!hasY && spec.errorScale === "scaled")
    return 'An unbinned fit has no chi-squared to scale its errors by. Use errorScale "absolute".';
  const stated = (["noise", "autocorrelation", "censored"] as const).find((key) => spec[key] !== undefined);
  if (spec.errorScale === "scaled" && (stated || name === "negative-binomial"))
    return `${stated ?? `Cost "${name}"`} cannot be combined with errorScale "scaled", as the minimum is no chi-squared. Leave that out; a parameter in the noise scales the errors.`;
  const isBinnedWeight = (key: CostKey): boolean =>
    key === "weights" && spec.bins !== undefined && keys.includes("weightsSquared");
  // A y beside events is refused when the table is bound, which covers the classes too.
  const stray = COST_KEYS.find(
    (key) => key !== "y" && spec[key] !== undefined && !keys.includes(key) && !isBinnedWeight(key),
  );
  if (stray) {
    const owners = listNames(COST_NAMES.filter((other) => COSTS[other].keys.includes(stray)));
    const other =
      stray === "weights" && hasY
        ? ' For measurements with weights w, give sigma as "1/sqrt(w)". For weighted counts, give weightsSquared.'
        : "";
    return `Cost "${name}" has no use for ${stray}, which belongs to ${owners}. Leave it out, or change the cost.${other}`;
  }
  if (spec.lossScale !== undefined && spec.loss === undefined)
    return 'lossScale has no effect without a loss. Add one, such as "huber", or leave it out.';
  return undefined;
}
