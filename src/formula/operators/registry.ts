import { isOperator, type Node, type OperatorName } from "../graph/node.js";
import { reachable } from "../graph/traverse.js";
import { CONVOLUTION } from "./convolve/convolution.js";
import { INTEGRAL, MAXIMUM } from "./integral/integral.js";
import { JUMPS } from "./integral/jumps.js";
import { CORRECTION, POLYLINE, SPLINE } from "./interp/interp.js";
import { INPUT } from "./ode/input.js";
import { STATE } from "./ode/state.js";
import type { Operator } from "./operator.js";
import { ARGMIN } from "./solve/argmin.js";
import { ROOT } from "./solve/root.js";

const OPERATORS: Readonly<Record<OperatorName, Operator>> = {
  integral: INTEGRAL,
  jumps: JUMPS,
  maximum: MAXIMUM,
  root: ROOT,
  argmin: ARGMIN,
  convolution: CONVOLUTION,
  spline: SPLINE,
  polyline: POLYLINE,
  correction: CORRECTION,
  input: INPUT,
  state: STATE,
};

export function operatorOf({ op }: Node): Operator {
  return OPERATORS[op as OperatorName];
}

/** The relative error of an expression's values: that of its least precise operator, or of rounding. */
export function precisionOf(root: Node): number {
  return reachable([root])
    .filter(isOperator)
    .reduce((worst, node) => Math.max(worst, operatorOf(node).precision(node)), Number.EPSILON);
}

/** Roughly the operations that one row of an expression takes. */
export function rowWorkOf(root: Node): number {
  const nodes = reachable([root]);
  const perRow = reachable([root], isOperator).filter((node) => isOperator(node) && node.hasColumns);
  return perRow.reduce((sum, node) => sum + operatorOf(node).work(node) * rowWorkOf(node.args[0]), nodes.length);
}
