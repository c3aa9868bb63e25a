import type { Node } from "../../formula/graph/graph.js";
import type { Coordinates } from "./reference-points.js";

/**
 * What an expression should come to if the formula around it is to do something within the data. Its figures are
 * asked for only when a parameter is reached, by which time the expression's other parameters have values.
 */
export interface TargetScale {
  /** Its value at `place`. Without one, anything will do. */
  readonly level?: () => number;
  /** By default the points's far place. */
  readonly place?: Coordinates;
  /** The level's sign matters, and not only its size. */
  readonly isExact?: boolean;
  /** Its change from the near place to the far one, if it varies along this axis. */
  readonly change?: (axis: Node | undefined) => number;
  /** It is the phase of a wave, of which only the change matters. */
  readonly isPhase?: boolean;
  /** It is a divisor or under a root, so a zero within the data is unlikely. */
  readonly isNonZero?: boolean;
}

export const ANYTHING: TargetScale = {};
export const NOT_ZERO: TargetScale = { isNonZero: true };

/** The target of an argument, given the target of a function of it and that function's inverse. */
export function throughInverse(
  { level, place, isNonZero }: TargetScale,
  inverse: (value: number) => number,
  isExact: boolean,
): TargetScale {
  return { level: level && (() => inverse(level())), place, isExact, isNonZero };
}

/** The target of a multiple. */
export function scaled(target: TargetScale, factor: () => number): TargetScale {
  const { level, change } = target;
  return {
    ...target,
    level: level && (() => level() * factor()),
    change: change && ((axis) => change(axis) * factor()),
  };
}
