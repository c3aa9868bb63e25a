// Complex numbers as pairs of real nodes, so that derivatives and kernels know nothing of them. All branches are principal.
import type { Graph, Node } from "./graph.js";
import { isConstant } from "./node.js";

export interface ComplexNode {
  readonly re: Node;
  readonly im: Node;
}

/** Whole powers up to this are multiplied out, which is exact where the polar form would round. */
const MAX_EXPANDED_EXPONENT = 32;

/** Arithmetic and elementary functions. A part that is the constant 0 is left out of every product. */
export class ComplexAlgebra {
  private readonly zero: Node;
  private readonly one: ComplexNode;

  constructor(private readonly graph: Graph) {
    this.zero = graph.constant(0);
    this.one = this.real(graph.constant(1));
  }

  real(re: Node): ComplexNode {
    return { re, im: this.zero };
  }

  /** A function or an arithmetic operation by its name in the graph. Undefined if it has no meaning for complex numbers. */
  apply(op: string, z: ComplexNode, w: ComplexNode): ComplexNode | undefined {
    const { graph, one } = this;
    const rules: Readonly<Record<string, (() => ComplexNode) | undefined>> = {
      add: () => this.add(z, w),
      subtract: () => this.add(z, this.negate(w)),
      multiply: () => this.multiply(z, w),
      divide: () => this.divide(z, w),
      negate: () => this.negate(z),
      conj: () => ({ re: z.re, im: this.minus(z.im) }),
      pow: () => this.power(z, w),
      sqrt: () => this.sqrt(z),
      exp: () => this.polar(graph.apply("exp", z.re), z.im),
      expm1: () =>
        this.multiply(
          this.polar(this.times(graph.constant(2), graph.apply("exp", this.half(z).re)), this.half(z).im),
          this.sinh(this.half(z)),
        ),
      log: () => this.log(z),
      log1p: () => this.log(this.add(one, z)),
      log10: () => this.scale(Math.LOG10E, this.log(z)),
      log2: () => this.scale(Math.LOG2E, this.log(z)),
      sinh: () => this.sinh(z),
      cosh: () => this.cosh(z),
      tanh: () => this.tanh(z),
      coth: () => this.divide(one, this.tanh(z)),
      sech: () => this.divide(one, this.cosh(z)),
      sin: () => this.rotated((iz) => this.sinh(iz), z),
      cos: () => this.cosh(this.timesI(z)),
      tan: () => this.rotated((iz) => this.tanh(iz), z),
      sinc: () => this.divide(this.sinh(this.timesI(z)), this.timesI(z)),
      asinh: () => this.asinh(z),
      acosh: () =>
        this.log(this.add(z, this.multiply(this.sqrt(this.add(z, one)), this.sqrt(this.add(z, this.negate(one)))))),
      atanh: () => this.atanh(z),
      asin: () => this.rotated((iz) => this.asinh(iz), z),
      acos: () =>
        this.add(this.real(graph.constant(Math.PI / 2)), this.negate(this.rotated((iz) => this.asinh(iz), z))),
      atan: () => this.rotated((iz) => this.atanh(iz), z),
    };
    return Object.hasOwn(rules, op) ? rules[op]?.() : undefined;
  }

  modulus({ re, im }: ComplexNode): Node {
    return this.graph.apply("hypot", re, im);
  }

  /** On the negative real axis it is +π, also if the imaginary part is the constant −0. */
  argument({ re, im }: ComplexNode): Node {
    return this.graph.apply("atan2", isConstant(im, 0) ? this.zero : im, re);
  }

  private times(a: Node, b: Node): Node {
    return isConstant(a, 0) || isConstant(b, 0) ? this.zero : this.graph.multiply(a, b);
  }

  private over(a: Node, b: Node): Node {
    return isConstant(a, 0) ? this.zero : this.graph.divide(a, b);
  }

  private minus(a: Node): Node {
    return isConstant(a, 0) ? this.zero : this.graph.negate(a);
  }

  private add(z: ComplexNode, w: ComplexNode): ComplexNode {
    return { re: this.graph.add(z.re, w.re), im: this.graph.add(z.im, w.im) };
  }

  private negate({ re, im }: ComplexNode): ComplexNode {
    return { re: this.minus(re), im: this.minus(im) };
  }

  private scale(factor: number, z: ComplexNode): ComplexNode {
    return this.multiply(this.real(this.graph.constant(factor)), z);
  }

  private half(z: ComplexNode): ComplexNode {
    return this.scale(0.5, z);
  }

  private timesI({ re, im }: ComplexNode): ComplexNode {
    return { re: this.minus(im), im: re };
  }

  /** −i·f(iz), which turns a hyperbolic function into its circular one. */
  private rotated(f: (iz: ComplexNode) => ComplexNode, z: ComplexNode): ComplexNode {
    return this.negate(this.timesI(f(this.timesI(z))));
  }

  private multiply(z: ComplexNode, w: ComplexNode): ComplexNode {
    return {
      re: this.graph.subtract(this.times(z.re, w.re), this.times(z.im, w.im)),
      im: this.graph.add(this.times(z.re, w.im), this.times(z.im, w.re)),
    };
  }

  private divide(z: ComplexNode, { re, im }: ComplexNode): ComplexNode {
    if (isConstant(im, 0)) return { re: this.over(z.re, re), im: this.over(z.im, re) };
    if (isConstant(re, 0)) return { re: this.over(z.im, im), im: this.minus(this.over(z.re, im)) };
    // The parts are scaled first, or their squares would overflow, as in cosh(z)/sinh(z). The scale cancels.
    const { graph } = this;
    const size = [re, this.minus(re), im, this.minus(im)].reduce((a, b) => graph.apply("commonExponent", a, b));
    const scale = graph.divide(this.one.re, size);
    const [a, b] = [this.times(re, scale), this.times(im, scale)];
    const factor = graph.divide(scale, graph.add(this.times(a, a), this.times(b, b)));
    return this.multiply(z, { re: this.times(a, factor), im: this.minus(this.times(b, factor)) });
  }

  private polar(modulus: Node, angle: Node): ComplexNode {
    return {
      re: this.times(modulus, this.graph.apply("cos", angle)),
      im: this.times(modulus, this.graph.apply("sin", angle)),
    };
  }

  private log(z: ComplexNode): ComplexNode {
    return { re: this.graph.apply("log", this.modulus(z)), im: this.argument(z) };
  }

  private sqrt(z: ComplexNode): ComplexNode {
    return this.power(z, this.real(this.graph.constant(0.5)));
  }

  private power(z: ComplexNode, w: ComplexNode): ComplexNode {
    const { graph } = this;
    if (!isConstant(w.im, 0)) {
      const { re, im } = this.multiply(w, this.log(z));
      return this.polar(graph.apply("exp", re), im);
    }
    const { op, value } = w.re;
    if (op === "constant" && Number.isInteger(value) && Math.abs(value) <= MAX_EXPANDED_EXPONENT)
      return this.wholePower(z, value);
    return this.polar(graph.apply("pow", this.modulus(z), w.re), this.times(w.re, this.argument(z)));
  }

  private wholePower(z: ComplexNode, exponent: number): ComplexNode {
    if (exponent <= 0) return exponent === 0 ? this.one : this.divide(this.one, this.wholePower(z, -exponent));
    const root = this.wholePower(z, exponent >> 1);
    return this.multiply(this.multiply(root, root), exponent % 2 === 0 ? this.one : z);
  }

  private sinh({ re, im }: ComplexNode): ComplexNode {
    const { graph } = this;
    return {
      re: this.times(graph.apply("sinh", re), graph.apply("cos", im)),
      im: this.times(graph.apply("cosh", re), graph.apply("sin", im)),
    };
  }

  private cosh({ re, im }: ComplexNode): ComplexNode {
    const { graph } = this;
    return {
      re: this.times(graph.apply("cosh", re), graph.apply("cos", im)),
      im: this.times(graph.apply("sinh", re), graph.apply("sin", im)),
    };
  }

  /** (sinh a·cosh a + i·sin b·cos b)/(sinh² a + cos² b), divided through by cosh² a so that nothing overflows. */
  private tanh({ re, im }: ComplexNode): ComplexNode {
    const { graph } = this;
    const [tanh, cos] = [graph.apply("tanh", re), graph.apply("cos", im)];
    const damped = this.times(cos, this.times(graph.subtract(this.one.re, tanh), graph.add(this.one.re, tanh)));
    const norm = graph.add(this.times(tanh, tanh), this.times(cos, damped));
    return { re: this.over(tanh, norm), im: this.over(this.times(graph.apply("sin", im), damped), norm) };
  }

  private asinh(z: ComplexNode): ComplexNode {
    return this.log(this.add(z, this.sqrt(this.add(this.one, this.multiply(z, z)))));
  }

  private atanh(z: ComplexNode): ComplexNode {
    return this.half(
      this.add(this.log(this.add(this.one, z)), this.negate(this.log(this.add(this.one, this.negate(z))))),
    );
  }
}
