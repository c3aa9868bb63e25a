// Sums and products as flat lists, and other questions about the shape of an expression.
import { Graph, type Node } from "../graph/graph.js";
import { parametersOf, substitute } from "../graph/traverse.js";

/** A term with its sign, or a factor with its power. */
export interface Operand {
  readonly node: Node;
  readonly sign: number;
}

export const COMPARISONS = new Set(["<", "<=", ">", ">="]);

function remembered<Answer>(ask: (node: Node) => Answer): (node: Node) => Answer {
  const answers = new WeakMap<Node, Answer>();
  return (node) => {
    if (!answers.has(node)) answers.set(node, ask(node));
    return answers.get(node) as Answer;
  };
}

export const parametersIn = remembered((node): readonly number[] => parametersOf([node]));

/** The terms of a sum, or of the difference of two things that are compared. */
export const termsOf = remembered((node): readonly Operand[] => {
  const [left, right] = node.args;
  const operands =
    isSum(node) || node.op === "negate"
      ? [{ node, sign: 1 }]
      : [
          { node: left, sign: 1 },
          { node: right, sign: -1 },
        ];
  return flatten(operands, ({ op }) => ({ add: [1, 1], subtract: [1, -1], negate: [-1] })[op]);
});

/** The factors of a product, but for its sign. */
export const factorsOf = remembered((node): readonly Operand[] =>
  flatten([{ node, sign: 1 }], ({ op }) => ({ multiply: [1, 1], divide: [1, -1], negate: [1] })[op]),
);

/** The sign that `factorsOf` leaves out. */
export const signOfProduct = remembered((node): number => {
  if (!isProduct(node)) return 1;
  return node.args.reduce((sign, arg) => sign * signOfProduct(arg), node.op === "negate" ? -1 : 1);
});

/** Whether a node is never negative, given that widths and the like are not. */
export const isNonNegative = remembered((node): boolean => {
  const { op, args } = node;
  if (op === "constant") return node.value >= 0;
  if (op === "pow") return args[1].op !== "constant" || Math.abs(args[1].value % 2) !== 1;
  if (op === "multiply" && args[0] === args[1]) return true;
  if (op === "multiply" || op === "divide") return args.every(isNonNegative);
  return op === "exp" || op === "abs" || op === "sqrt" || op === "cosh";
});

/**
 * The expression of the data alone along which a rate or a frequency within a node is measured: x in w·(x − t), and
 * L/E in 1.27·m·L/E. It may be a node of another graph.
 */
export const axisOf = remembered((node): Node | undefined => {
  if (!node.hasColumns) return undefined;
  if (!node.hasParameters) return node;
  if (!isProduct(node)) return node.args.map(axisOf).find(Boolean);
  const varying = factorsOf(node).filter((factor) => factor.node.hasColumns);
  if (varying.length === 1 && varying[0].sign > 0) return axisOf(varying[0].node);
  const graph = new Graph();
  return varying.reduce((product, { node: factor, sign }) => {
    const axis = substitute(graph, axisOf(factor) as Node, new Map());
    return sign > 0 ? graph.multiply(product, axis) : graph.divide(product, axis);
  }, graph.constant(1));
});

export function isSum({ op }: Node): boolean {
  return op === "add" || op === "subtract";
}

export function isProduct({ op }: Node): boolean {
  return op === "multiply" || op === "divide" || op === "negate";
}

function flatten(operands: readonly Operand[], signsOfArgs: (node: Node) => number[] | undefined): Operand[] {
  const flat: Operand[] = [];
  const pending = operands.toReversed();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, sign } = next;
    const signs = signsOfArgs(node);
    if (signs) pending.push(...signs.map((each, k) => ({ node: node.args[k], sign: sign * each })).reverse());
    else flat.push(next);
  }
  return flat;
}
