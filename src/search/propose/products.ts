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
import type { PartialDraw } from "./partial-draw.js";
import type { Coordinates } from "./reference-points.js";
import { ANYTHING, NOT_ZERO, scaled, type TargetScale } from "./target-scale.js";

/** Gives the open parameters of an operand values that meet a target. */
export type AssignOperand = (operand: Node, target: TargetScale) => void;

/** Factors that have a scale of their own are settled first, and the last one makes up what is wanted. */
export function assignProduct(draw: PartialDraw, product: Node, target: TargetScale, visit: AssignOperand): void {
  const factors = factorsOf(product);
  const priority = ({ node }: Operand): number => (isScalable(draw, node) ? 2 : 0) + (node.hasColumns ? 0 : 1);
  const open = factors.filter(({ node }) => draw.hasOpen(node));
  const queue = open.length > 1 ? draw.rng.shuffled(open).sort((a, b) => priority(a) - priority(b)) : open;
  const hasSize = !factors.some(({ node }) => draw.hasLinear(node));
  for (const factor of queue) {
    const others = factors.filter((other) => other.node !== factor.node);
    const power = factors.reduce((sum, { node, sign }) => (node === factor.node ? sum + sign : sum), 0);
    const isLast = !others.some(({ node }) => draw.hasOpen(node));
    const rest = (place?: Coordinates): number =>
      others.reduce((all, { node, sign }) => all * draw.value(node, place) ** sign, signOfProduct(product));
    const axis = others.some(({ node }) => node.hasColumns) ? axisOf(product) : undefined;
    const wanted =
      isLast && hasSize && target.level ? remainder(draw, factor.node, power, target, rest, axis) : ANYTHING;
    visit(factor.node, power < 0 || (target.isNonZero && factor.node.hasColumns) ? { ...wanted, ...NOT_ZERO } : wanted);
  }
}

/** What a factor must be, raised to its `power`, given the `rest` of the product, which may vary along an `axis`. */
function remainder(
  { rng, points }: PartialDraw,
  factor: Node,
  power: number,
  target: TargetScale,
  rest: (place?: Coordinates) => number,
  axis: Node | undefined,
): TargetScale {
  const { level, change, place, isExact, isPhase } = target;
  const root = (value: number): number => Math.sign(value) * Math.abs(value) ** (1 / power);
  if (axis && change && (isPhase || rng.chance(0.75))) {
    return { level: () => root(change(axis) / (rest() - rest(points.near))), isExact: false };
  }
  if (!axis && power === 1 && factor.hasColumns) return scaled(target, () => 1 / rest());
  return { level: level && (() => root(level() / rest(place))), place, isExact };
}

/** Whether an expression's open parameters can give it any size. */
function isScalable(draw: PartialDraw, node: Node): boolean {
  const { op, args } = node;
  if (!draw.hasOpen(node)) return false;
  if (isProduct(node)) return args.some((arg) => isScalable(draw, arg));
  if (isSum(node)) return termsOf(node).every((term) => isScalable(draw, term.node));
  if (op === "exp" && isSum(args[0]))
    return termsOf(args[0]).some((term) => !term.node.hasColumns && draw.hasOpen(term.node));
  if (op === "sqrt" || op === "abs" || (op === "pow" && !args[1].hasParameters)) return isScalable(draw, args[0]);
  return !node.hasColumns;
}
