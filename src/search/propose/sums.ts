import { isNonNegative, type Operand, parametersIn } from "../../formula/structure/terms.js";
import type { PartialDraw } from "./partial-draw.js";
import type { AssignOperand } from "./products.js";
import type { Coordinates } from "./reference-points.js";
import { ANYTHING, scaled, type TargetScale } from "./target-scale.js";

/** Terms that are compared must be equal somewhere in the data; others need only be alike in size. */
type TermRelation = "crossing" | "alike";

/** Settles the terms in turn, those that vary first. Each takes its scale from the sum's target or from those before. */
export function assignSum(
  draw: PartialDraw,
  terms: readonly Operand[],
  wanted: TargetScale | TermRelation,
  visit: AssignOperand,
): void {
  const { rng } = draw;
  const target = typeof wanted === "string" ? ANYTHING : wanted;
  const isModel = terms.some(({ node }) => draw.hasLinear(node));
  if (!isModel && balance(draw, terms)) return;
  const open = rng.shuffled(terms.filter(({ node }) => draw.hasOpen(node)));
  open.sort((a, b) => Number(b.node.hasColumns) - Number(a.node.hasColumns));
  for (const term of open) {
    if (!draw.hasOpen(term.node)) continue;
    if (isModel) draw.points.move();
    const known = isModel ? [] : terms.filter(({ node }) => !draw.hasOpen(node));
    const rest = (place?: Coordinates): number =>
      term.sign * known.reduce((sum, { node, sign }) => sum + sign * draw.value(node, place), 0);
    const isLast = known.length === terms.length - 1;
    const varies = term.node.hasColumns || known.some(({ node }) => node.hasColumns);
    const canCancel =
      varies &&
      !(isNonNegative(term.node) && known.every((each) => each.sign === term.sign && isNonNegative(each.node)));
    if (known.length === 0 || (target.level && (target.isPhase || rng.chance(0.5)))) {
      visit(term.node, isLast ? remainderTarget(target, term, rest) : termTarget(draw, target, known));
    } else if (wanted === "crossing" || (canCancel && wanted !== "alike" && rng.chance(target.isNonZero ? 0.5 : 0.8))) {
      const isInside = wanted === "crossing" || rng.chance(target.isNonZero ? 0.3 : 0.9);
      draw.points.move();
      const place = isInside ? draw.points.near : draw.points.outside();
      visit(term.node, { level: () => -rest(place), place, isExact: true });
    } else {
      if (term.node.hasColumns) draw.points.moveFar();
      const factor = rng.aboutOne();
      const level = (): number => factor * (Math.abs(rest()) || NaN);
      visit(term.node, { level, change: rng.chance(0.5) ? level : undefined });
    }
  }
}

/** The last term makes up what the others leave of the target. */
function remainderTarget(target: TargetScale, { sign }: Operand, rest: (place?: Coordinates) => number): TargetScale {
  const { level, place } = target;
  return { ...target, level: level && (() => sign * level() - rest(place)), isExact: true, isNonZero: false };
}

/** A term is of the size of the sum. In a phase, one term carries the frequency and the others bend it. */
function termTarget({ rng }: PartialDraw, target: TargetScale, known: readonly Operand[]): TargetScale {
  const hasCarrier = known.some(({ node }) => node.hasColumns);
  const factor = !target.isPhase ? rng.aboutOne() : hasCarrier ? rng.scaleBetween(0.003, 1) : 1;
  return { ...scaled(target, () => factor), isExact: false, isNonZero: false };
}

/** In x/a − a/x neither term can go first. If both are powers of one parameter, this makes them equal at some row. */
function balance(draw: PartialDraw, terms: readonly Operand[]): boolean {
  if (terms.length !== 2 || !terms.some(({ node }) => node.hasColumns)) return false;
  const [left, right] = terms.map(({ node }) => parametersIn(node).filter((index) => draw.isOpen(index)));
  if (left.length !== 1 || right.length !== 1 || left[0] !== right[0]) return false;
  draw.points.move();
  const [atOne, atE, atSquare] = [1, Math.E, Math.E ** 2].map((value) => {
    draw.values[left[0]] = value;
    const [first, second] = terms.map(({ node }) => draw.value(node, draw.points.near));
    return Math.log(Math.abs(first / second));
  });
  draw.values[left[0]] = NaN;
  const isPower = Math.abs(atSquare - 2 * atE + atOne) < 1e-9 && Math.abs(atE - atOne) > 0.1;
  if (isPower) draw.assign(left[0], Math.exp(atOne / (atOne - atE)), true);
  return !draw.isOpen(left[0]);
}
