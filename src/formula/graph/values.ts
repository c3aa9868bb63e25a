// What a part of a formula comes to: a real node, or a complex pair of them.
import { errorAt, type SourceSpan } from "../syntax/syntax.js";
import { ComplexAlgebra, type ComplexNode } from "./complex.js";
import type { Graph, Node } from "./graph.js";
import { isConstant } from "./node.js";
import { reachable } from "./traverse.js";

export interface ComplexValue extends ComplexNode {
  /** The same formula with 1 in place of i: a real expression of about its size, in which its scales can be read. */
  readonly outline: Node;
}

export type Value = Node | ComplexValue;

export const isComplex = (value: Value): value is ComplexValue => "im" in value;

/** The functions of complex numbers that are real. */
export const COMPLEX_PARTS = ["re", "im", "abs", "arg"] as const;
export type ComplexPart = (typeof COMPLEX_PARTS)[number];

export function requireReal(value: Value, place: SourceSpan, cause: string): Node {
  if (!isComplex(value)) return value;
  throw errorAt(place, "complex-value", cause, "Take a real part of it with re, im, abs or arg.");
}

/** Operations on real and complex values alike. */
export class ValueAlgebra {
  private readonly complex: ComplexAlgebra;

  /** With `isOutline`, every real part of a complex value is replaced by that value's outline. */
  constructor(
    private readonly graph: Graph,
    private readonly isOutline: boolean,
  ) {
    this.complex = new ComplexAlgebra(graph);
  }

  imaginary(value: number): ComplexValue {
    const im = this.graph.constant(value);
    return { re: this.graph.constant(0), im, outline: im };
  }

  part(name: ComplexPart, value: Value): Node {
    if (!isComplex(value) && name === "abs") return this.graph.apply("abs", value);
    if (isComplex(value) && this.isOutline)
      return name === "arg" ? this.graph.apply("atan", value.outline) : value.outline;
    const z = this.promoted(value);
    return name === "abs" ? this.complex.modulus(z) : name === "arg" ? this.complex.argument(z) : z[name];
  }

  /** A linear map, such as an integral, applied to each part. */
  map(value: Value, linear: (part: Node) => Node): Value {
    return isComplex(value)
      ? { re: linear(value.re), im: linear(value.im), outline: linear(value.outline) }
      : linear(value);
  }

  /** An operation of the graph. `place` and `name` are how it was written. */
  apply(op: string, args: readonly Value[], place: SourceSpan, name = op): Value {
    const { graph } = this;
    if (!args.some(isComplex)) return op === "conj" ? args[0] : graph.apply(op, ...(args as Node[]));
    const [first, second, third] = args.map((arg) => this.promoted(arg));
    if (op === "select") {
      const condition = requireReal(args[0], place, "A condition cannot be complex.");
      const chosen = (part: keyof ComplexValue): Node => graph.apply(op, condition, second[part], third[part]);
      return { re: chosen("re"), im: chosen("im"), outline: chosen("outline") };
    }
    const result = this.complex.apply(op, first, second);
    if (result) return { ...result, outline: this.outlineOf(op, first, second) };
    return requireReal(args.find(isComplex) as Value, place, `"${name}" does not take a complex number.`);
  }

  private promoted(value: Value): ComplexValue {
    return isComplex(value) ? value : { ...this.complex.real(value), outline: value };
  }

  private outlineOf(op: string, z: ComplexValue, w: ComplexValue | undefined): Node {
    const { graph } = this;
    if (op === "conj" || !this.isOutline) return z.outline;
    // An exponent whose parts are written apart is a decay and a wave. Parts that come from a root or a power are not.
    const isWave = op === "exp" && (isConstant(z.re, 0) || !reachable([z.im]).some((node) => node.op === "atan2"));
    if (isWave) return graph.multiply(graph.apply("exp", z.re), graph.apply("cos", z.im));
    return w ? graph.apply(op, z.outline, w.outline) : graph.apply(op, z.outline);
  }
}
