// Parameters that the data do not determine, and standard errors that mean less than they seem to.
import { listNames } from "../../did-you-mean.js";
import { phrase, specKey } from "../message.js";
import { type Warning, warning } from "../warning.js";
import { type FarVariable, shiftOrigin } from "./convergence.js";

export interface LikeColumn {
  readonly parameter: string;
  readonly column: string;
}

interface CollinearCauses {
  /** The number of directions in which the parameters can move together. */
  readonly redundant: number;
  readonly isNormalised: boolean;
  readonly likeColumn?: LikeColumn;
  readonly farVariable?: FarVariable;
}

interface LimitedValue {
  readonly name: string;
  readonly value: number;
  readonly lower: number;
  readonly upper: number;
}

const pronoun = (names: readonly string[]): string => (names.length === 1 ? "it" : "them");

export function atSaddle(names: readonly string[]): Warning {
  const text = `This is a saddle, not a minimum: the cost falls along ${listNames(names)}. Fit again from another start, or with none.`;
  return warning("saddle", text, names);
}

export function atJump(names: readonly string[]): Warning {
  const them = pronoun(names);
  const cause = `${listNames(names)} can move a jump from one row to the next, so the cost is not a parabola in ${them} and gives no standard error.`;
  const remedy = `Quote a profile interval, fix ${them}, or give the jump a width, as with erfc.`;
  return warning("unidentifiable", `${cause} The other errors are computed with ${them} fixed. ${remedy}`, names);
}

export function noEffect(names: readonly string[], isNormalised: boolean): Warning {
  const them = pronoun(names);
  const cause = isNormalised
    ? "A factor before a normalised density cancels"
    : "The position of a jump, for example, is known only to the gap between two rows";
  const text = `The data do not determine ${listNames(names)}: a small change in ${them} does not change the fit. ${cause}. Fix ${them}, or take ${them} out of the model.`;
  return warning("unidentifiable", text, names);
}

export function collinear(names: readonly string[], causes: CollinearCauses): Warning {
  const { redundant, isNormalised, likeColumn, farVariable } = causes;
  const fix = `Fix ${redundant > 1 && redundant < names.length ? redundant : "one"} of them`;
  const hint = likeColumn
    ? ` "${likeColumn.parameter}" is a parameter: did you mean the column "${likeColumn.column}"?`
    : "";
  const remedy = isNormalised
    ? phrase`${fix}; to fit numbers of events, use ${specKey("cost", "extended")}.`
    : `${fix}, or write the model with fewer parameters.${hint}${shiftOrigin(farVariable)}`;
  const cause = `The data cannot tell ${listNames(names)} apart: a change in one is undone by the others.`;
  return warning("unidentifiable", phrase`${cause} ${remedy}`, names);
}

export function atLimit({ name, value, lower, upper }: LimitedValue, isOneSided: boolean): Warning {
  const side =
    value === lower ? "its lower limit" : value === upper ? "its upper limit" : "the edge of where the cost is defined";
  const meaning = isOneSided
    ? "Its error is one-sided. The other errors are computed with it fixed there."
    : "The errors ignore the limit.";
  return warning(
    "at-limit",
    `"${name}" is at ${side}, ${value}. ${meaning} Quote a profile interval, or widen the limit.`,
    [name],
  );
}

export function heldByConstraint(constraint: string): Warning {
  const text = `The fit is held by the constraint "${constraint}". The errors are computed as if it were an equality; fit without it to see what the data alone say.`;
  return warning("at-limit", text);
}

export function nearLimit(names: readonly string[]): Warning {
  const text = `The error of ${listNames(names)} reaches past a limit, so it cannot be symmetric. Quote a profile interval.`;
  return warning("near-limit", text, names);
}

export function errorTooSmall(names: readonly string[]): Warning {
  const text = `The error of ${listNames(names)} is too small: beyond a nearby break point, the cost rises far more slowly than at the minimum. Quote a profile interval.`;
  return warning("uneven-error", text, names);
}

export function faintFeature(names: readonly string[]): Warning {
  const cause = `The peak, step or wave that the search placed by ${listNames(names)} is not significant, given all the positions that were tried, and may be noise.`;
  return warning(
    "faint-feature",
    `${cause} The errors hold only if it is real: give a start if you know its position, or add data.`,
    names,
  );
}

export function meanAtBoundary(names: readonly string[]): Warning {
  const cause = `The best fit lies where the model expects no counts of some row, or no misses, and ${listNames(names)} can go no further`;
  return warning("at-limit", `${cause}. The errors are one-sided there: quote a profile interval.`, names);
}
