// A likelihood needs ln f where f itself underflows or overflows. So an expression is written as mantissa·exp(exponent),
// with every exponential taken into the exponent, and sums are added as in log-sum-exp.
import type { Graph } from "../graph/graph.js";
import { isOperator, type Node } from "../graph/node.js";
import { reachable, substitute } from "../graph/traverse.js";
import { isGuided } from "../operators/integral/ranges.js";
import { isSum, termsOf } from "../structure/terms.js";
import { withoutCancellation } from "./cancellation.js";

interface Scaled {
  readonly mantissa: Node;
  /** The constant 0 if the expression has no exponential factor. */
  readonly exponent: Node;
}

/** The exponent of a term that is zero. It is finite, so that its difference from itself is 0. */
const NO_EXPONENT = -1e300;
/** The index of a column that stands for a variable of integration while its integrand is rewritten. */
const FIRST_PLACEHOLDER = 2 ** 20;

/** Rewrites expressions of one graph so that they keep their digits beyond the range of doubles. */
export class ScaledForms {
  private readonly known = new Map<Node, Scaled>();
  private readonly zero: Node;

  constructor(private readonly graph: Graph) {
    this.zero = graph.constant(0);
  }

  log(node: Node): Node {
    const { mantissa, exponent } = this.split(node);
    return this.graph.add(this.graph.apply("log", mantissa), exponent);
  }

  /** The same value, computed from the same parts as its logarithm. */
  value(node: Node): Node {
    const scaled = this.split(node);
    const product = this.relativeTo(this.zero, scaled);
    this.known.set(product, scaled);
    return product;
  }

  /** The expression with each density, a quotient of a shape and its integral, safe where both would underflow. */
  withSafeDensities(root: Node): Node {
    const isDensity = ({ op, args }: Node): boolean =>
      op === "divide" && !args[1].hasColumns && termsIn(args[1]).every(isPlainIntegral);
    const densities = reachable([root], (node) => isDensity(node) || isOperator(node)).filter(isDensity);
    if (densities.length === 0) return root;
    return substitute(this.graph, root, new Map(densities.map((node) => [node, this.value(node)])));
  }

  private split(node: Node): Scaled {
    const scaled = this.known.get(node) ?? this.splitAnew(node);
    this.known.set(node, scaled);
    return scaled;
  }

  private splitAnew(node: Node): Scaled {
    const { graph, zero } = this;
    const { op, args } = node;
    const exponential = (exponent: Node): Scaled => ({ mantissa: graph.constant(1), exponent });
    switch (op) {
      case "exp":
        return exponential(args[0]);
      case "erfc":
        return exponential(graph.apply("logErfc", args[0]));
      case "cosh":
        return this.sum(
          [args[0], graph.negate(args[0])].map((exponent) => ({ mantissa: graph.constant(0.5), exponent })),
        );
      case "sech":
        return this.split(graph.divide(graph.constant(1), graph.apply("cosh", args[0])));
      case "expit": {
        const one = graph.constant(1);
        return this.split(graph.divide(one, graph.add(one, graph.apply("exp", graph.negate(args[0])))));
      }
      case "normal_cdf": {
        const exponent = graph.apply("logErfc", graph.multiply(graph.constant(-Math.SQRT1_2), args[0]));
        return { mantissa: graph.constant(0.5), exponent };
      }
      case "negate":
      case "multiply":
      case "chain":
      case "divide": {
        const [first, second] = args.map((arg) => this.split(arg));
        if (!second) return { ...first, mantissa: graph.negate(first.mantissa) };
        const exponent = graph.apply(op === "divide" ? "subtract" : "add", first.exponent, second.exponent);
        return { mantissa: graph.apply(op, first.mantissa, second.mantissa), exponent };
      }
      case "sqrt":
      case "pow": {
        const [base, power = graph.constant(0.5)] = args;
        if (!base.hasColumns && power.hasColumns)
          return exponential(graph.multiplyNoNaN(power, graph.apply("log", base)));
        const { mantissa, exponent } = this.split(base);
        return {
          mantissa: graph.apply(op, mantissa, ...args.slice(1)),
          exponent: graph.multiplyNoNaN(power, exponent),
        };
      }
      case "select": {
        const branches = args.slice(1).map((arg) => this.split(arg));
        const chosen = (part: keyof Scaled): Node =>
          graph.apply(op, args[0], ...branches.map((branch) => branch[part]));
        return { mantissa: chosen("mantissa"), exponent: chosen("exponent") };
      }
      case "add":
      case "subtract":
        return this.splitSum(node);
      case "integral":
        return isPlainIntegral(node) ? this.splitIntegral(node) : { mantissa: node, exponent: zero };
      default:
        return { mantissa: node, exponent: zero };
    }
  }

  private splitSum(sum: Node): Scaled {
    const node = withoutCancellation(this.graph, sum);
    if (!isSum(node)) return this.split(node);
    const terms = termsOf(node).map(({ node: term, sign }) => this.split(sign > 0 ? term : this.graph.negate(term)));
    return terms.every(({ exponent }) => exponent === this.zero)
      ? { mantissa: node, exponent: this.zero }
      : this.sum(terms);
  }

  private sum(terms: readonly Scaled[]): Scaled {
    const { graph } = this;
    const exponent = terms
      .map((term) => graph.apply("select", term.mantissa, term.exponent, graph.constant(NO_EXPONENT)))
      .reduce((a, b) => graph.apply("commonExponent", a, b), graph.constant(NO_EXPONENT));
    // Where every term is zero, so is the sum, but its derivatives must be those of the plain form.
    const common = graph.apply("select", graph.apply("==", exponent, graph.constant(NO_EXPONENT)), this.zero, exponent);
    return { mantissa: graph.sum(terms.map((term) => this.relativeTo(common, term))), exponent: common };
  }

  /** The integrand is divided by its greatest value. */
  private splitIntegral(integral: Node): Scaled {
    const { graph } = this;
    const [integrand, variable, range] = integral.args;
    const placeholder = graph.column(FIRST_PLACEHOLDER + variable.value);
    const scaled = this.split(substitute(graph, integrand, new Map([[variable, placeholder]])));
    if (scaled.exponent === this.zero) return { mantissa: integral, exponent: this.zero };
    const over = (bound: Node, node: Node): Node => substitute(graph, node, new Map([[placeholder, bound]]));
    const logSize = graph.add(graph.apply("log", graph.apply("abs", scaled.mantissa)), scaled.exponent);
    const scanned = graph.variable();
    const exponent = graph.operator("maximum", over(scanned, logSize), scanned, range);
    return {
      mantissa: graph.linearOperator("integral", over(variable, this.relativeTo(exponent, scaled)), variable, range),
      exponent,
    };
  }

  /** The value divided by exp(`common`). */
  private relativeTo(common: Node, { mantissa, exponent }: Scaled): Node {
    const { graph } = this;
    return graph.multiplyNoNaN(mantissa, graph.apply("exp", graph.subtract(exponent, common)));
  }
}

function termsIn(node: Node): Node[] {
  return isSum(node) ? termsOf(node).map((term) => term.node) : [node];
}

/** An integral over bins or over the domain, and not one that the formula itself asks for. */
function isPlainIntegral({ op, args }: Node): boolean {
  return op === "integral" && !isGuided(args[2]);
}
