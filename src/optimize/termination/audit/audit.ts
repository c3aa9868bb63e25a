import type { Point } from "../../point.js";
import type { Neighborhood } from "../../quasi-newton/curvature-probe.js";
import type { Termination } from "../../solver.js";
import { brief, negligibleFall, type StepPrediction } from "../convergence.js";
import { Approach } from "./approach.js";
import { Brackets } from "./brackets.js";
import type { Trail } from "./trail.js";

/** A variable beyond this has nowhere left to go. */
const LAST_DOUBLES = 1e300;

/** Where a run has stopped, and how it came there. */
export interface Stop {
  readonly site: Neighborhood;
  readonly prospect: StepPrediction;
  /** The slopes that are left to follow; NaN for a variable that a constraint holds. */
  readonly slopes: Float64Array;
  readonly start: Float64Array;
  readonly trail: Trail;
  /** Whether the method can follow slopes until the value itself has no more digits. */
  readonly isKeen: boolean;
}

/** A run should go on with new sizes, from a lower point if there is one; or has run away; or may end here. */
export type Finding =
  | { readonly kind: "astray"; readonly lower: Point | undefined }
  | { readonly kind: "endless"; readonly termination: Termination }
  | { readonly kind: "at-rest"; readonly doubt: string | undefined };

/**
 * A model and its check both measure by the variables' sizes, which may be far off, and take a slope that has
 * underflowed for none. So a stop stands only if each variable's slope turns close by or has a true floor, and the run
 * was not still on its way. Sizes that prove too small are mended in the yardstick.
 */
export function audit(stop: Stop): Finding {
  const { site, prospect, start } = stop;
  const { x, value } = site.point;
  const brackets = new Brackets(
    site,
    stop.slopes,
    x.map((entry, j) => entry - start[j]),
    prospect,
  );
  if (isStillLeaving(stop, brackets)) return endless(value);
  const { fall, open, reached } = brackets;
  if (brackets.lower) return { kind: "astray", lower: brackets.lower };
  const approach =
    open.length > 0
      ? new Approach(
          site,
          start,
          x.map((entry, j) => entry + reached[j]),
          open,
        )
      : undefined;
  const lower = approach?.well(fall);
  if (lower || site.yardstick.widen(brackets.widths(), reached)) return { kind: "astray", lower };
  if (approach?.isEndless(fall)) return endless(value);
  if (open.length === x.length && prospect.fall <= fall)
    return { kind: "at-rest", doubt: "is flat all around the start" };
  return { kind: "at-rest", doubt: brackets.isCreased ? "has a kink here in several variables" : undefined };
}

/** For a run that seemed to converge, but on an objective with this fault. */
export function unproven(fault: string): Termination {
  return {
    reason: "no-progress",
    message: `The objective ${fault}, so its slopes cannot show that this is a minimum.`,
  };
}

function isStillLeaving({ site, prospect, trail, isKeen }: Stop, { lower, open }: Brackets): boolean {
  const { x, value } = site.point;
  if (open.some((j) => Math.abs(x[j]) > LAST_DOUBLES)) return true;
  const negligible = negligibleFall(prospect);
  if (lower && lower.value < value - negligible && open.length === 0) return false;
  const least = isKeen && Math.abs(value) > negligible ? 100 * Number.EPSILON * Math.abs(value) : negligible;
  return trail.isEndless(10 * prospect.predictedReduction + least);
}

function endless(value: number): Finding {
  const evidence = `the further it goes, the more the objective levels off, near ${brief(Math.abs(value))} in size`;
  const message = `A variable ran away, with no minimum in sight: ${evidence}.`;
  return { kind: "endless", termination: { reason: "unbounded", message } };
}
