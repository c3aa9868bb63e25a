import { operation } from "../operations/functions.js";
import type { NodeBuilder } from "./builder.js";
import { bindsVariable, isConstant, type Node, type OpaqueFunction } from "./node.js";
import { simplify } from "./simplify.js";

export type { Node } from "./node.js";

const COMMUTATIVE = new Set(["add", "multiply", "chain"]);

/**
 * An expression DAG with hash-consing: each new node is simplified, and equal expressions are the same object. Nodes of
 * different graphs must not be mixed.
 */
export class Graph implements NodeBuilder {
  private readonly nodes = new Map<string, Node>();
  private readonly functions: OpaqueFunction["fn"][] = [];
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

  /** A new variable of integration. */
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

  /** The integral of `integrand` over `variable`. The limits may be infinite. */
  integral(integrand: Node, variable: Node, low: Node, high: Node): Node {
    return isConstant(integrand, 0) ? integrand : this.intern("integral", [integrand, variable, low, high]);
  }

  /**
   * The greatest finite value of `term` at the points where a quadrature between the limits begins, or 0 if there is
   * none. It serves as a scale that cancels, so it has no derivative.
   */
  maximum(term: Node, variable: Node, low: Node, high: Node): Node {
    return this.intern("maximum", [term, variable, low, high]);
  }

  /**
   * The sum of the jumps of `term` at the points between the limits where the last of `switches` changes sign and no
   * other does. A jump is `term` on the switch's positive side minus `term` on its negative side. Such sums appear in
   * the derivative of an integral whose integrand is discontinuous.
   */
  jumps(term: Node, variable: Node, low: Node, high: Node, switches: readonly Node[]): Node {
    return isConstant(term, 0) ? term : this.intern("jumps", [term, variable, low, high, ...switches]);
  }

  /** A call of a JavaScript function, differentiated by finite differences. `steps` may fix each argument's step. */
  call(fn: OpaqueFunction["fn"], args: readonly Node[], options: Partial<Omit<OpaqueFunction, "fn">> = {}): Node {
    return this.intern("call", args, 0, { fn, steps: options.steps ?? [], wrt: options.wrt ?? [] });
  }

  /** A node with the same operation as `original`, which may belong to another graph, applied to `args`. */
  rebuild(original: Node, args: readonly Node[]): Node {
    const { op, value, opaque } = original;
    if (op === "variable") this.variableCount = Math.max(this.variableCount, value + 1);
    const isOperation = args.length > 0 && !opaque && !bindsVariable(original);
    return isOperation ? this.apply(op, ...args) : this.intern(op, args, value, opaque);
  }

  private intern(op: string, args: readonly Node[], value = 0, opaque?: OpaqueFunction): Node {
    const ids = args.map((arg) => arg.id);
    if (COMMUTATIVE.has(op) && ids[0] > ids[1]) ids.reverse();
    const key = `${op} ${ids.join()} ${opaque ? this.keyOf(opaque) : Object.is(value, -0) ? "-0" : value}`;
    let node = this.nodes.get(key);
    if (!node) {
      const hasParameters = op === "parameter" || args.some((arg) => arg.hasParameters);
      const hasColumns = op === "column" || args.some((arg) => arg.hasColumns);
      node = { id: this.nodes.size, op, args, value, hasParameters, hasColumns, opaque };
      this.nodes.set(key, node);
    }
    return node;
  }

  private keyOf({ fn, steps, wrt }: OpaqueFunction): string {
    if (!this.functions.includes(fn)) this.functions.push(fn);
    return `${this.functions.indexOf(fn)} ${steps.join()} ${wrt.join()}`;
  }
}
