import type { Node } from "../../formula/graph/graph.js";
import type { Place } from "./focus.js";

/**
 * What an expression should come to if the formula around it is to do something within the data. Its figures are
 * asked for only when a parameter is reached, by which time the expression's other parameters have values.
 */
export interface Want {
  /** Its value at `place`. Without one, anything will do. */
  readonly level?: () => number;
  /** By default the focus's far place. */
  readonly place?: Place;
  /** The level's sign matters, and not only its size. */
  readonly isExact?: boolean;
  /** Its change from the near place to the far one, if it varies along this axis. */
  readonly swing?: (axis: Node | undefined) => number;
  /** It is the phase of a wave, of which only the swing matters. */
  readonly isPhase?: boolean;
  /** It is a divisor or under a root, so a zero within the data is unlikely. */
  readonly shunsZero?: boolean;
}

export const ANYTHING: Want = {};
export const NOT_ZERO: Want = { shunsZero: true };

/** The want of an argument, given the want of a function of it and that function's inverse. */
export function throughInverse(
  { level, place, shunsZero }: Want,
  inverse: (value: number) => number,
  isExact: boolean,
): Want {
  return { level: level && (() => inverse(level())), place, isExact, shunsZero };
}

/** The want of a multiple. */
export function scaled(want: Want, factor: () => number): Want {
  const { level, swing } = want;
  return { ...want, level: level && (() => level() * factor()), swing: swing && ((axis) => swing(axis) * factor()) };
}
