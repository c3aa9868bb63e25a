import { type FCNOptions, StatedFCN } from "../stated-fcn.js";
import { COST_KEYS, type CostKey } from "./cost-family.js";
import type { Likelihood } from "./likelihood.js";
import { CUSTOM } from "./measurements.js";
import { familyNamed, likelihoodOf } from "./registry.js";
import type { RowCost } from "./row-cost.js";

/** A user's own cost as plain data, in which form it is saved and sent to other threads. */
export interface UserCost {
  readonly name: string;
  /** The built-in cost whose statistics it has, or "custom". */
  readonly family: string;
  readonly rowCost: RowCost;
}

/** What a user's FCN computes under these options. The FCN itself is left as it was. */
export function userCostOf(fcn: StatedFCN, options: FCNOptions): UserCost {
  const { cost, likelihood } = fcn.definitionUnder(options);
  const builtIn = familyNamed(likelihood.family);
  const inherited = builtIn && new builtIn.FCN(options as never).definition().cost;
  // A subclass that changes the formulas has another distribution, so its parent's tests and simulations do not apply.
  const isInherited = inherited?.residual === cost.residual && inherited.term === cost.term;
  return { name: fcn.name, family: isInherited || cost.events ? likelihood.family : CUSTOM.family, rowCost: cost };
}

/** The keys of a spec that a user's cost has a use for. */
export function keysOf({ family, rowCost: { inputs = {} } }: UserCost): readonly CostKey[] {
  return familyNamed(family)?.keys ?? COST_KEYS.filter((key) => key === "y" || Object.hasOwn(inputs, key));
}

/** The FCN of a user's cost. Unlike the user's own object, it can be copied safely. */
export class UserFCN extends StatedFCN {
  readonly name: string;

  constructor(
    private readonly cost: UserCost,
    options: FCNOptions,
  ) {
    super(options);
    this.name = cost.name;
  }

  protected rowCost(): RowCost {
    return this.cost.rowCost;
  }

  protected override likelihood(): Likelihood {
    return likelihoodOf(this.cost.family, this.options);
  }
}
