import { activeSetAt } from "../../covariance/active-constraints.js";
import { relationsOf } from "../../fcn/parameters/constraints.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { Warning } from "../../findings/warning.js";

/** A warning for each inequality that holds a fit where it is, and so narrows its errors as an equality would. */
export function activeConstraintWarnings(fcn: StatedFCN): Warning[] {
  if (!fcn.problem().options.constraints) return [];
  const relations = relationsOf(fcn.problem().constraints());
  if (relations.every(({ isEquality }) => isEquality)) return [];
  const active = activeSetAt(fcn.linearize()).isActive;
  return relations
    .filter(({ isEquality }, i) => active[i] && !isEquality)
    .map(({ text }) => ({
      code: "at-limit",
      message: `The fit is held by the constraint "${text}". The errors are those along it, as if it were an equality; fit without it to see what the data alone say.`,
    }));
}
