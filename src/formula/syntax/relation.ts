import { gradient } from "../graph/derivative.js";
import type { Graph } from "../graph/graph.js";
import type { Node } from "../graph/node.js";
import { evaluateScalars } from "../kernel/compile.js";
import { parse } from "./parse.js";
import { errorAt, formatSyntax, type Syntax } from "./syntax.js";

/** One comparison in standard form: `margin` = 0, or `margin` ≥ 0. */
export interface Relation {
  readonly text: string;
  readonly isEquality: boolean;
  /** The greater side minus the smaller; for an equality, left minus right. */
  readonly margin: Syntax;
}

/** Reads a constraint such as "a + b <= 1". A chain such as "0 <= a + b <= 1" is one relation for each link. */
export function parseRelations(text: string): Relation[] {
  const singleEquals = /(?<![<>=!])=(?!=)/.exec(text.replace(/`[^`]*`/g, (name) => " ".repeat(name.length)));
  if (singleEquals) {
    const span = { source: text, start: singleEquals.index, end: singleEquals.index + 1 };
    throw errorAt(span, "bad-constraint", 'A constraint cannot use a single "=".', "Write ==, <= or >=.");
  }
  const syntax = parse(text);
  if (syntax.kind !== "operators" || !/[<>=]/.test(syntax.operators[0])) {
    const remedy = "Compare two formulas with <=, >= or ==, as in a + b <= 1, and give each constraint on its own.";
    throw errorAt(syntax, "bad-constraint", "This constraint is not a comparison.", remedy);
  }
  return syntax.operators.map((operator, i) => {
    const [left, right] = syntax.args.slice(i, i + 2);
    if (operator !== "<=" && operator !== ">=" && operator !== "==") {
      const remedy = operator === "!=" ? "Use <=, >= or ==." : `A minimum may lie on the edge, so write ${operator}=.`;
      throw errorAt(syntax, "bad-constraint", `A constraint cannot use "${operator}".`, remedy);
    }
    return {
      text: syntax.operators.length === 1 ? text.trim() : `${formatSyntax(left)} ${operator} ${formatSyntax(right)}`,
      isEquality: operator === "==",
      margin: { ...syntax, operators: ["-"], args: operator === "<=" ? [right, left] : [left, right] },
    };
  });
}

/** A function that writes the values of `nodes` and, if asked, their Jacobian with respect to `wrt`, row-major. */
export function evaluateWithJacobian(
  graph: Graph,
  nodes: readonly Node[],
  wrt: readonly Node[],
): (parameters: Float64Array, values: Float64Array, jacobian?: Float64Array) => void {
  const valuesOf = evaluateScalars(nodes);
  const jacobianOf = evaluateScalars(nodes.flatMap((node) => gradient(graph, node, wrt)));
  return (parameters, values, jacobian) => {
    valuesOf(parameters, values);
    if (jacobian) jacobianOf(parameters, jacobian);
  };
}
