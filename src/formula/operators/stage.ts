// Operators are evaluated in a stage of their own, and the results are passed to a kernel for the rest of the
// expression: as extra parameters if they are uniform (the same for all rows), and otherwise as extra columns.

import { gradient } from "../graph/derivative.js";
import { Graph } from "../graph/graph.js";
import { isOperator, type Node } from "../graph/node.js";
import { reachable, substituteAll } from "../graph/traverse.js";
import { ONE_ROW, SEGMENT_ROWS } from "../kernel/blocks.js";
import type { Kernel, Rows } from "../kernel/kernel.js";
import type { OperatorEvaluator } from "./operator.js";
import { operatorOf } from "./registry.js";
import type { Compiler } from "./sampler.js";

export function hasOperators(roots: readonly Node[]): boolean {
  return reachable(roots).some(isOperator);
}

/**
 * A kernel for `roots`, which contain operators. `compileRest` compiles the roots once one layer of operators has been
 * replaced by inputs, and `compilePart` compiles their arguments. `accumulate` writes `totalCount` numbers.
 */
export function withOperators(
  roots: readonly Node[],
  totalCount: number,
  compileRest: (nodes: Node[]) => Kernel,
  compilePart: Compiler,
): Kernel {
  const all = reachable(roots);
  const uniform = innermostClosed(all.filter((node) => !node.hasColumns));
  const leaf = uniform.length > 0 ? "parameter" : "column";
  const groups = groupAlike(uniform.length > 0 ? uniform : innermostClosed(all));
  const firstExtraInput = all.reduce((free, { op, value }) => (op === leaf ? Math.max(free, value + 1) : free), 0);
  const graph = new Graph();
  const rest = compileRest(
    substituteAll(graph, roots, new Map(groups.flat().map((node, i) => [node, graph[leaf](firstExtraInput + i)]))),
  );
  const evaluators = groups.map((group) => operatorOf(group[0]).prepare(group, compilePart, gradient));
  const evaluate: OperatorEvaluator = (parameters, rows) => evaluators.flatMap((each) => each(parameters, rows));
  return leaf === "parameter"
    ? withParameters(rest, evaluate, firstExtraInput)
    : withColumns(rest, evaluate, firstExtraInput, roots.length, totalCount);
}

/** The operators that depend on no enclosing operator's variable, and contain no other such operator. */
function innermostClosed(order: readonly Node[]): Node[] {
  const found = new Set<Node>();
  for (const node of order.filter(isOperator)) {
    const parts = reachable([node]);
    const bound = new Set(parts.filter(isOperator).map(({ args }) => args[1]));
    if (parts.every((part) => !found.has(part) && (part.op !== "variable" || bound.has(part)))) found.add(node);
  }
  return [...found];
}

/** Groups the nodes that differ only in their first argument, so that they can be evaluated at the same points. */
function groupAlike(nodes: readonly Node[]): Node[][] {
  const groups = new Map<string, Node[]>();
  for (const node of nodes) {
    const key = [node.op, ...node.args.slice(1).map(({ id }) => id)].join();
    groups.set(key, [...(groups.get(key) ?? []), node]);
  }
  return [...groups.values()];
}

function withParameters(rest: Kernel, evaluate: OperatorEvaluator, firstExtraInput: number): Kernel {
  const extend = (parameters: Float64Array): Float64Array =>
    Float64Array.from([
      ...parameters.subarray(0, firstExtraInput),
      ...evaluate(parameters, ONE_ROW).map(([value]) => value),
    ]);
  return {
    backend: rest.backend,
    evaluate: (parameters, rows, from, to, out) => rest.evaluate(extend(parameters), rows, from, to, out),
    accumulate: (parameters, rows, out) => rest.accumulate(extend(parameters), rows, out),
  };
}

function withColumns(
  rest: Kernel,
  evaluate: OperatorEvaluator,
  firstExtraInput: number,
  outputCount: number,
  totalCount: number,
): Kernel {
  const segment = (parameters: Float64Array, rows: Rows, from: number, to: number): Rows => {
    const length = Math.min(SEGMENT_ROWS, to - from);
    const columns = rows.columns.slice(0, firstExtraInput).map((column) => column.subarray(from, from + length));
    return { columns: [...columns, ...evaluate(parameters, { columns, length })], length };
  };
  return {
    backend: rest.backend,
    evaluate(parameters, rows, from, to, out) {
      for (let start = from; start < to; start += SEGMENT_ROWS) {
        const part = segment(parameters, rows, start, to);
        const values = new Float64Array(outputCount * part.length);
        rest.evaluate(parameters, part, 0, part.length, values);
        for (let k = 0; k < outputCount; k++)
          out.set(values.subarray(k * part.length, (k + 1) * part.length), k * (to - from) + start - from);
      }
    },
    accumulate(parameters, rows, out) {
      const totals = new Float64Array(totalCount);
      out.fill(0, 0, totalCount);
      for (let start = 0; start < rows.length; start += SEGMENT_ROWS) {
        rest.accumulate(parameters, segment(parameters, rows, start, rows.length), totals);
        for (let k = 0; k < totalCount; k++) out[k] += totals[k];
      }
    },
  };
}
