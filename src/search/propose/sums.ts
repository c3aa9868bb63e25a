import { isNonNegative, type Operand, parametersIn } from "../../formula/structure/terms.js";
import type { Draft } from "./draft.js";
import type { Place } from "./focus.js";
import type { Visit } from "./products.js";
import { ANYTHING, scaled, type Want } from "./want.js";

/** Terms that are compared must be equal somewhere in the data; others need only be alike in size. */
type Relation = "crossing" | "alike";

/** Settles the terms in turn, those that vary first. Each takes its scale from the sum's want or from those before. */
export function settleSum(draft: Draft, terms: readonly Operand[], wanted: Want | Relation, visit: Visit): void {
  const { dice } = draft;
  const want = typeof wanted === "string" ? ANYTHING : wanted;
  const isModel = terms.some(({ node }) => draft.hasLinear(node));
  if (!isModel && balance(draft, terms)) return;
  const open = dice.shuffled(terms.filter(({ node }) => draft.hasOpen(node)));
  open.sort((a, b) => Number(b.node.hasColumns) - Number(a.node.hasColumns));
  for (const term of open) {
    if (!draft.hasOpen(term.node)) continue;
    if (isModel) draft.focus.move();
    const known = isModel ? [] : terms.filter(({ node }) => !draft.hasOpen(node));
    const rest = (place?: Place): number =>
      term.sign * known.reduce((sum, { node, sign }) => sum + sign * draft.value(node, place), 0);
    const isLast = known.length === terms.length - 1;
    const varies = term.node.hasColumns || known.some(({ node }) => node.hasColumns);
    const canCancel =
      varies &&
      !(isNonNegative(term.node) && known.every((each) => each.sign === term.sign && isNonNegative(each.node)));
    if (known.length === 0 || (want.level && (want.isPhase || dice.chance(0.5)))) {
      visit(term.node, isLast ? completing(want, term, rest) : sharing(draft, want, known));
    } else if (wanted === "crossing" || (canCancel && wanted !== "alike" && dice.chance(want.shunsZero ? 0.5 : 0.8))) {
      const isInside = wanted === "crossing" || dice.chance(want.shunsZero ? 0.3 : 0.9);
      draft.focus.move();
      const place = isInside ? draft.focus.near : draft.focus.outside();
      visit(term.node, { level: () => -rest(place), place, isExact: true });
    } else {
      if (term.node.hasColumns) draft.focus.stretch();
      const factor = dice.aboutOne();
      const level = (): number => factor * (Math.abs(rest()) || NaN);
      visit(term.node, { level, swing: dice.chance(0.5) ? level : undefined });
    }
  }
}

/** The last term makes up what the others leave of the want. */
function completing(want: Want, { sign }: Operand, rest: (place?: Place) => number): Want {
  const { level, place } = want;
  return { ...want, level: level && (() => sign * level() - rest(place)), isExact: true, shunsZero: false };
}

/** A term is of the size of the sum. In a phase, one term carries the frequency and the others bend it. */
function sharing({ dice }: Draft, want: Want, known: readonly Operand[]): Want {
  const bends = known.some(({ node }) => node.hasColumns);
  const factor = !want.isPhase ? dice.aboutOne() : bends ? dice.scaleBetween(0.003, 1) : 1;
  return { ...scaled(want, () => factor), isExact: false, shunsZero: false };
}

/** In x/a − a/x neither term can go first. If both are powers of one parameter, this makes them equal at some row. */
function balance(draft: Draft, terms: readonly Operand[]): boolean {
  if (terms.length !== 2 || !terms.some(({ node }) => node.hasColumns)) return false;
  const [left, right] = terms.map(({ node }) => parametersIn(node).filter((index) => draft.isOpen(index)));
  if (left.length !== 1 || right.length !== 1 || left[0] !== right[0]) return false;
  draft.focus.move();
  const [atOne, atE, atSquare] = [1, Math.E, Math.E ** 2].map((value) => {
    draft.values[left[0]] = value;
    const [first, second] = terms.map(({ node }) => draft.value(node, draft.focus.near));
    return Math.log(Math.abs(first / second));
  });
  draft.values[left[0]] = NaN;
  const isPower = Math.abs(atSquare - 2 * atE + atOne) < 1e-9 && Math.abs(atE - atOne) > 0.1;
  if (isPower) draft.assign(left[0], Math.exp(atOne / (atOne - atE)), true);
  return !draft.isOpen(left[0]);
}
