// Draws parameters by reading a formula from the top down. Each operation passes on to its operands what they must come
// to: an exponent about one, terms alike in size or cancelling at some row, a phase advancing as the periodogram says.
// So a parameter gets its units from where it stands, whatever constants and functions are in the way.
import type { Node } from "../../formula/graph/graph.js";
import { COMPARISONS, isProduct, isSum, type Operand, termsOf } from "../../formula/structure/terms.js";
import type { Draft } from "./draft.js";
import { settleProduct } from "./products.js";
import { settleSum } from "./sums.js";
import { ANYTHING, NOT_ZERO, scaled, throughInverse, type Want } from "./want.js";

/** The base of each logarithm. */
const LOGARITHMS: Readonly<Record<string, number>> = { log: Math.E, log10: 10, log2: 2 };

/** Gives a value to each of the draft's open parameters, so that the model is of the size of y where that is open. */
export function drawFromFormula(draft: Draft, root: Node): void {
  const { focus } = draft;
  const want: Want = { level: () => focus.farY, swing: () => focus.farY - focus.nearY, isExact: true };
  settle(draft, root, want);
  draft.isGuessing = true;
  settle(draft, root, want);
  for (const index of draft.values.keys()) if (draft.isOpen(index)) draft.assign(index, NaN, false);
}

function settle(draft: Draft, node: Node, want: Want): void {
  if (!draft.hasOpen(node)) return;
  const visit = (operand: Node, wanted: Want): void => settle(draft, operand, wanted);
  const { op, args } = node;
  if (op === "parameter") draft.assign(node.value, want.level?.() ?? NaN, want.isExact === true);
  else if (isSum(node)) settleSum(draft, termsOf(node), want, visit);
  else if (isProduct(node)) settleProduct(draft, node, want, visit);
  else if (op === "pow") settlePower(draft, node, want);
  else if (op === "select") args.forEach((arg, k) => visit(arg, k === 0 ? ANYTHING : want));
  else if (COMPARISONS.has(op) || op === "min" || op === "max") {
    if (node.hasColumns) settleSum(draft, termsOf(node), "crossing", visit);
    for (const arg of args) visit(arg, COMPARISONS.has(op) ? ANYTHING : want);
  } else if (op === "hypot" || op === "atan2" || op === "voigt_profile") {
    const alike = args.map((arg): Operand => ({ node: arg, sign: 1 }));
    settleSum(draft, alike, "alike", visit);
    for (const arg of args) visit(arg, want);
  } else if (args.length === 1) visit(args[0], wantOfArgument(draft, node, want));
  else if (op !== "integral") for (const arg of args) visit(arg, ANYTHING);
}

function wantOfArgument(draft: Draft, { op, args: [argument] }: Node, want: Want): Want {
  if (op === "abs") return { ...want, isExact: false };
  if (op === "sign") return ANYTHING;
  if (op === "sqrt") return { ...throughInverse(want, (value) => value ** 2, true), shunsZero: true };
  if (op === "exp") return wantOfExponent(draft, argument, want);
  if (op === "sin" || op === "cos" || op === "tan") return wantOfPhase(draft, argument);
  if (!(op in LOGARITHMS)) return ofOrderOne(draft);
  const isInverted = want.level && (!argument.hasColumns || draft.dice.chance(0.5));
  if (isInverted) return { ...throughInverse(want, (value) => LOGARITHMS[op] ** value, true), shunsZero: true };
  return wantOfRatio(draft, argument);
}

function settlePower(draft: Draft, { args: [base, exponent] }: Node, want: Want): void {
  const { dice, focus } = draft;
  if (!base.hasColumns && !draft.hasOpen(base)) {
    const perUnit = 1 / Math.log(Math.abs(draft.value(base)));
    return settle(
      draft,
      exponent,
      scaled(wantOfExponent(draft, exponent, want), () => perUnit),
    );
  }
  const size = dice.scaleBetween(0.25, 5);
  settle(draft, exponent, { level: () => size, swing: () => size / 2 });
  if (exponent.hasColumns && !base.hasColumns) {
    const growth = dice.aboutOne() * dice.oneOf([-1, 1]);
    const level = (): number => Math.exp(growth / (draft.value(exponent) - draft.value(exponent, focus.near)));
    return settle(draft, base, { level, isExact: true });
  }
  const isWhole = exponent.op === "constant" && Number.isInteger(exponent.value);
  if (!want.level && !isWhole) return settle(draft, base, wantOfRatio(draft, base));
  const root = (value: number): number => Math.abs(value) ** (1 / draft.value(exponent, want.place));
  settle(draft, base, { ...throughInverse(want, root, !isWhole), shunsZero: !isWhole || exponent.value < 0 });
}

function ofOrderOne({ dice, focus }: Draft): Want {
  focus.stretch();
  const size = dice.aboutOne();
  return { level: () => size, swing: () => size };
}

function wantOfExponent(draft: Draft, exponent: Node, want: Want): Want {
  const inverted = throughInverse(want, (value) => Math.log(Math.abs(value)), true);
  if (!exponent.hasColumns) return inverted;
  const natural = ofOrderOne(draft);
  // Only a sum has a term to spare for the level. Otherwise the sign that makes a decay is the likelier.
  if (isSum(exponent) && want.level) return { ...inverted, swing: natural.swing };
  return natural;
}

/** Under a logarithm or a power stands a ratio that passes 1 somewhere in the data. */
function wantOfRatio({ focus, dice }: Draft, ratio: Node): Want {
  if (isSum(ratio) || !ratio.hasColumns) return NOT_ZERO;
  focus.move();
  const level = dice.chance(0.7) ? 1 : dice.aboutOne();
  return { level: () => level, place: focus.near, isExact: true, shunsZero: true };
}

function wantOfPhase(draft: Draft, phase: Node): Want {
  const { dice, focus, clues } = draft;
  const angle = dice.between(-Math.PI, Math.PI);
  if (!phase.hasColumns) return { level: () => angle, isExact: true };
  const slow = ofOrderOne(draft);
  const isSlow = dice.chance(0.15);
  const swing = (axis: Node | undefined): number => {
    const advance =
      axis && !isSlow && clues.frequency(dice, axis) * (draft.value(axis) - draft.value(axis, focus.near));
    return advance || (slow.swing?.(axis) as number);
  };
  return { level: () => angle, isExact: true, swing, isPhase: true };
}
