import { operation } from "../operations/functions.js";
import type { NodeBuilder } from "./builder.js";
import {
  type EquationSystem,
  isConstant,
  isOperator,
  type Node,
  type OpaqueFunction,
  type OperatorName,
  type Samples,
} from "./node.js";
import { simplify } from "./simplify.js";

export type { Node } from "./node.js";

const COMMUTATIVE = new Set(["add", "multiply", "chain"]);
const NOTHING = {};

/**
 * An expression DAG with hash-consing: each new node is simplified, and equal expressions are the same object. Nodes of
 * different graphs must not be mixed.
 */
export class Graph implements NodeBuilder {
  private readonly nodes = new Map<string, Node>();
  /** The functions, samples and systems of its nodes, which are told apart by identity. */
  private readonly attachments: object[] = [];
  private variableCount = 0;

  constant(value: number): Node {
    return this.intern("constant", [], value);
  }

  parameter(index: number): Node {
    return this.intern("parameter", [], index);
  }

  column(index: number): Node {
    return this.intern("column", [], index);
  }

  /** A new variable, for an operator to bind. */
  variable(): Node {
    return this.intern("variable", [], this.variableCount++);
  }

  /** A function or comparison, named as in formulas, or `select(condition, whenTrue, whenFalse)`. */
  apply(op: string, ...args: Node[]): Node {
    if (args.length !== operation(op).arity) throw new TypeError(`"${op}" does not take ${args.length} arguments.`);
    return simplify(this, op, args) ?? this.intern(op, args);
  }

  add(a: Node, b: Node): Node {
    return this.apply("add", a, b);
  }

  subtract(a: Node, b: Node): Node {
    return this.apply("subtract", a, b);
  }

  multiply(a: Node, b: Node): Node {
    return this.apply("multiply", a, b);
  }

  divide(a: Node, b: Node): Node {
    return this.apply("divide", a, b);
  }

  negate(a: Node): Node {
    return this.apply("negate", a);
  }

  /**
   * A product that is 0 if either factor is 0, even if the other is infinite or NaN: for the chain rule, or y·log(y).
   */
  multiplyNoNaN(a: Node, b: Node): Node {
    return this.apply("chain", a, b);
  }

  sum(terms: readonly Node[]): Node {
    return terms.reduce((total, term) => this.add(total, term), this.constant(0));
  }

  samples(samples: Samples): Node {
    return this.intern("samples", [], 0, { samples });
  }

  system(system: EquationSystem): Node {
    return this.intern("system", [], 0, { system });
  }

  /** Some expressions as one argument of an operator. It has no value itself. */
  tuple(entries: readonly Node[]): Node {
    return this.intern("tuple", entries);
  }

  /** The limits of an operator's variable, and any expressions of it that show where to look. */
  range(low: Node, high: Node, ...guides: Node[]): Node {
    return this.tuple([low, high, ...guides]);
  }

  operator(op: OperatorName, ...args: Node[]): Node {
    return this.intern(op, args);
  }

  /** An operator that is linear in its first argument, and so is 0 if that is. */
  linearOperator(op: OperatorName, first: Node, ...rest: Node[]): Node {
    return isConstant(first, 0) ? first : this.intern(op, [first, ...rest]);
  }

  /** The integral of `integrand` over `variable`. The limits may be infinite. */
  integral(integrand: Node, variable: Node, low: Node, high: Node): Node {
    return this.linearOperator("integral", integrand, variable, this.range(low, high));
  }

  /** A call of a JavaScript function, differentiated by finite differences. `steps` may fix each argument's step. */
  call(fn: OpaqueFunction["fn"], args: readonly Node[], options: Partial<Omit<OpaqueFunction, "fn">> = {}): Node {
    return this.intern("call", args, 0, { opaque: { fn, steps: options.steps ?? [], wrt: options.wrt ?? [] } });
  }

  /** A node with the same operation as `original`, which may belong to another graph, applied to `args`. */
  rebuild(original: Node, args: readonly Node[]): Node {
    const { op, value, opaque } = original;
    if (op === "variable") this.variableCount = Math.max(this.variableCount, value + 1);
    const isOperation = args.length > 0 && !opaque && !isOperator(original) && op !== "tuple";
    return isOperation ? this.apply(op, ...args) : this.intern(op, args, value, original);
  }

  private intern(
    op: string,
    args: readonly Node[],
    value = 0,
    attached: Pick<Node, "opaque" | "samples" | "system"> = NOTHING,
  ): Node {
    const { opaque, samples, system } = attached;
    const data = samples ?? system;
    const ids = args.map((arg) => arg.id);
    if (COMMUTATIVE.has(op) && ids[0] > ids[1]) ids.reverse();
    const detail = opaque
      ? `${this.numberOf(opaque.fn)} ${opaque.steps.join()} ${opaque.wrt.join()}`
      : data && this.numberOf(data);
    const key = `${op} ${ids.join()} ${detail ?? (Object.is(value, -0) ? "-0" : value)}`;
    let node = this.nodes.get(key);
    if (!node) {
      const hasParameters = op === "parameter" || args.some((arg) => arg.hasParameters);
      const hasColumns = op === "column" || args.some((arg) => arg.hasColumns);
      node = { id: this.nodes.size, op, args, value, hasParameters, hasColumns, opaque, samples, system };
      this.nodes.set(key, node);
    }
    return node;
  }

  private numberOf(attachment: object): number {
    if (!this.attachments.includes(attachment)) this.attachments.push(attachment);
    return this.attachments.indexOf(attachment);
  }
}
