// Draws parameters by reading a formula from the top down. Each operation passes on to its operands what they must come
// to: an exponent about one, terms alike in size or cancelling at some row, a phase advancing as the periodogram says.
// So a parameter gets its units from where it stands, whatever constants and functions are in the way.
import type { Node } from "../../formula/graph/graph.js";
import { isOperator } from "../../formula/graph/node.js";
import { COMPARISONS, isProduct, isSum, type Operand, termsOf } from "../../formula/structure/terms.js";
import type { ModelFeatures } from "../structure/features.js";
import type { PartialDraw } from "./partial-draw.js";
import { assignProduct } from "./products.js";
import { assignSum } from "./sums.js";
import { ANYTHING, NOT_ZERO, scaled, type TargetScale, throughInverse } from "./target-scale.js";

/** The base of each logarithm. */
const LOGARITHMS: Readonly<Record<string, number>> = { log: Math.E, log10: 10, log2: 2 };

/** Through these, a position such as the angle of a diffraction peak passes its target on to what it is computed from. */
const INVERSES: Readonly<Record<string, (value: number) => number>> = {
  asin: Math.sin,
  acos: Math.cos,
  atan: Math.tan,
  sinh: Math.asinh,
  tanh: Math.atanh,
  log1p: Math.expm1,
  expm1: Math.log1p,
};

/** Gives a value to each of the draw's open parameters, so that the model is of the size of y where that is open. */
export function drawFromFormula(draw: PartialDraw, { outline, absent }: ModelFeatures): void {
  const { points } = draw;
  const target: TargetScale = { level: () => points.farY, change: () => points.farY - points.nearY, isExact: true };
  const read = (): void => {
    assignNode(draw, outline.root, target);
    for (const other of outline.others) assignNode(draw, other, ANYTHING);
  };
  read();
  draw.isGuessing = true;
  read();
  for (const index of draw.values.keys()) if (draw.isOpen(index) && !absent.has(index)) draw.assign(index, NaN, false);
}

/** Gives the open parameters of a node values that meet a target, as far as the formula says how. */
export function assignNode(draw: PartialDraw, node: Node, target: TargetScale): void {
  if (!draw.hasOpen(node)) return;
  const visit = (operand: Node, wanted: TargetScale): void => assignNode(draw, operand, wanted);
  const { op, args } = node;
  if (op === "parameter") draw.assign(node.value, target.level?.() ?? NaN, target.isExact === true);
  else if (isSum(node)) assignSum(draw, termsOf(node), target, visit);
  else if (isProduct(node)) assignProduct(draw, node, target, visit);
  else if (op === "pow") assignPower(draw, node, target);
  else if (op === "select") args.forEach((arg, k) => visit(arg, k === 0 ? ANYTHING : target));
  else if (COMPARISONS.has(op) || op === "min" || op === "max") {
    if (draw.varies(node)) assignSum(draw, termsOf(node), "crossing", visit);
    for (const arg of args) visit(arg, COMPARISONS.has(op) ? ANYTHING : target);
  } else if (op === "hypot" || op === "atan2" || op === "voigt_profile") {
    const alike = args.map((arg): Operand => ({ node: arg, sign: 1 }));
    assignSum(draw, alike, "alike", visit);
    for (const arg of args) visit(arg, target);
  } else if (op.startsWith("bessel")) visit(args[1], ofOrderOne(draw));
  else if (op === "gammainc" || op === "betainc" || op === "mod") for (const arg of args) visit(arg, ofOrderOne(draw));
  else if (args.length === 1) visit(args[0], targetOfArgument(draw, node, target));
  else if (!isOperator(node)) for (const arg of args) visit(arg, ANYTHING);
}

function targetOfArgument(draw: PartialDraw, { op, args: [argument] }: Node, target: TargetScale): TargetScale {
  if (op === "abs") return { ...target, isExact: false };
  if (op === "sign") return ANYTHING;
  if (op === "sqrt") return { ...throughInverse(target, (value) => value ** 2, true), isNonZero: true };
  if (op === "exp") return targetOfExponent(draw, argument, target);
  if (op === "sin" || op === "cos" || op === "tan") return targetOfPhase(draw, argument, op === "tan" ? 2 : 1);
  if (op in INVERSES && target.level && !argument.hasColumns) return throughInverse(target, INVERSES[op], true);
  if (!(op in LOGARITHMS)) return ofOrderOne(draw);
  const isInverted = target.level && (!argument.hasColumns || draw.rng.chance(0.5));
  if (isInverted) return { ...throughInverse(target, (value) => LOGARITHMS[op] ** value, true), isNonZero: true };
  return targetOfRatio(draw, argument);
}

function assignPower(draw: PartialDraw, { args: [base, exponent] }: Node, target: TargetScale): void {
  const { rng, points } = draw;
  if (!base.hasColumns && !draw.hasOpen(base)) {
    const perUnit = 1 / Math.log(Math.abs(draw.value(base)));
    return assignNode(
      draw,
      exponent,
      scaled(targetOfExponent(draw, exponent, target), () => perUnit),
    );
  }
  const size = rng.scaleBetween(0.25, 5);
  assignNode(draw, exponent, { level: () => size, change: () => size / 2 });
  if (exponent.hasColumns && !base.hasColumns) {
    const growth = rng.aboutOne() * rng.oneOf([-1, 1]);
    const level = (): number => Math.exp(growth / (draw.value(exponent) - draw.value(exponent, points.near)));
    return assignNode(draw, base, { level, isExact: true });
  }
  const isWhole = exponent.op === "constant" && Number.isInteger(exponent.value);
  if (!target.level && !isWhole) return assignNode(draw, base, targetOfRatio(draw, base));
  const root = (value: number): number => Math.abs(value) ** (1 / draw.value(exponent, target.place));
  assignNode(draw, base, { ...throughInverse(target, root, !isWhole), isNonZero: !isWhole || exponent.value < 0 });
}

function ofOrderOne({ rng, points }: PartialDraw): TargetScale {
  points.moveFar();
  const size = rng.aboutOne();
  return { level: () => size, change: () => size };
}

function targetOfExponent(draw: PartialDraw, exponent: Node, target: TargetScale): TargetScale {
  const inverted = throughInverse(target, (value) => Math.log(Math.abs(value)), true);
  if (!draw.varies(exponent)) return inverted;
  const natural = ofOrderOne(draw);
  // Only a sum has a term to spare for the level. Otherwise the sign that makes a decay is the likelier.
  if (isSum(exponent) && target.level) return { ...inverted, change: natural.change };
  return natural;
}

/** Under a logarithm or a power stands a ratio that passes 1 somewhere in the data. */
function targetOfRatio({ points, rng }: PartialDraw, ratio: Node): TargetScale {
  if (isSum(ratio) || !ratio.hasColumns) return NOT_ZERO;
  points.move();
  const level = rng.chance(0.7) ? 1 : rng.aboutOne();
  return { level: () => level, place: points.near, isExact: true, isNonZero: true };
}

/** `cycles` is the number of periods of the function in 2π. */
function targetOfPhase(draw: PartialDraw, phase: Node, cycles: number): TargetScale {
  const { rng, points, residualFeatures } = draw;
  const angle = rng.between(-Math.PI, Math.PI);
  if (!phase.hasColumns) return { level: () => angle, isExact: true };
  const slow = ofOrderOne(draw);
  const isSlow = rng.chance(0.15);
  const change = (axis: Node | undefined): number => {
    const advance =
      axis &&
      !isSlow &&
      (residualFeatures.frequency(rng, axis) / cycles) * (draw.value(axis) - draw.value(axis, points.near));
    return advance || (slow.change?.(axis) as number);
  };
  return { level: () => angle, isExact: true, change, isPhase: true };
}
