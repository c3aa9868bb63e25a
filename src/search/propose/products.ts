import type { Node } from "../../formula/graph/graph.js";
import {
  axisOf,
  factorsOf,
  isProduct,
  isSum,
  type Operand,
  signOfProduct,
  termsOf,
} from "../../formula/structure/terms.js";
import type { Draft } from "./draft.js";
import type { Place } from "./focus.js";
import { ANYTHING, NOT_ZERO, scaled, type Want } from "./want.js";

/** Gives the open parameters of an operand values that meet a want. */
export type Visit = (operand: Node, want: Want) => void;

/** Factors that have a scale of their own are settled first, and the last one makes up what is wanted. */
export function settleProduct(draft: Draft, product: Node, want: Want, visit: Visit): void {
  const factors = factorsOf(product);
  const lateness = ({ node }: Operand): number => (isScalable(draft, node) ? 2 : 0) + (node.hasColumns ? 0 : 1);
  const open = factors.filter(({ node }) => draft.hasOpen(node));
  const queue = open.length > 1 ? draft.dice.shuffled(open).sort((a, b) => lateness(a) - lateness(b)) : open;
  const hasSize = !factors.some(({ node }) => draft.hasLinear(node));
  for (const factor of queue) {
    const others = factors.filter((other) => other.node !== factor.node);
    const power = factors.reduce((sum, { node, sign }) => (node === factor.node ? sum + sign : sum), 0);
    const isLast = !others.some(({ node }) => draft.hasOpen(node));
    const rest = (place?: Place): number =>
      others.reduce((all, { node, sign }) => all * draft.value(node, place) ** sign, signOfProduct(product));
    const axis = others.some(({ node }) => node.hasColumns) ? axisOf(product) : undefined;
    const wanted = isLast && hasSize && want.level ? remainder(draft, factor.node, power, want, rest, axis) : ANYTHING;
    visit(factor.node, power < 0 || (want.shunsZero && factor.node.hasColumns) ? { ...wanted, ...NOT_ZERO } : wanted);
  }
}

/** What a factor must be, raised to its `power`, given the `rest` of the product, which may vary along an `axis`. */
function remainder(
  { dice, focus }: Draft,
  factor: Node,
  power: number,
  want: Want,
  rest: (place?: Place) => number,
  axis: Node | undefined,
): Want {
  const { level, swing, place, isExact, isPhase } = want;
  const root = (value: number): number => Math.sign(value) * Math.abs(value) ** (1 / power);
  if (axis && swing && (isPhase || dice.chance(0.75))) {
    return { level: () => root(swing(axis) / (rest() - rest(focus.near))), isExact: false };
  }
  if (!axis && power === 1 && factor.hasColumns) return scaled(want, () => 1 / rest());
  return { level: level && (() => root(level() / rest(place))), place, isExact };
}

/** Whether an expression's open parameters can give it any size. */
function isScalable(draft: Draft, node: Node): boolean {
  const { op, args } = node;
  if (!draft.hasOpen(node)) return false;
  if (isProduct(node)) return args.some((arg) => isScalable(draft, arg));
  if (isSum(node)) return termsOf(node).every((term) => isScalable(draft, term.node));
  if (op === "exp" && isSum(args[0]))
    return termsOf(args[0]).some((term) => !term.node.hasColumns && draft.hasOpen(term.node));
  if (op === "sqrt" || op === "abs" || (op === "pow" && !args[1].hasParameters)) return isScalable(draft, args[0]);
  return !node.hasColumns;
}
