// Where a sigmoid is within rounding of 1, the difference from 1 has no digits. So a sum with one saturating function is
// put over a common denominator, in a form in which the constants cancel exactly: 1 − 1/(1 + e) becomes e/(1 + e), and
// 1 + erf(u) becomes erfc(−u).
import type { Graph } from "../graph/graph.js";
import { isConstant, type Node } from "../graph/node.js";
import { dependents, reachable } from "../graph/traverse.js";
import { isProduct, isSum } from "../structure/terms.js";

/** A number times a product of nodes, which are in the order of their ids. */
interface Monomial {
  readonly coefficient: number;
  readonly factors: readonly Node[];
}

type Polynomial = readonly Monomial[];

interface Rational {
  readonly numerator: Polynomial;
  readonly denominator: Polynomial;
}

/** A function of u as a number plus a multiple of another function. */
type Identity = (graph: Graph, u: Node) => [number: number, multiple: number, other: Node];

const IDENTITIES: Readonly<Record<string, readonly Identity[]>> = {
  erf: [(g, u) => [1, -1, g.apply("erfc", u)], (g, u) => [-1, 1, g.apply("erfc", g.negate(u))]],
  erfc: [(g, u) => [2, -1, g.apply("erfc", g.negate(u))]],
  exp: [(g, u) => [1, 1, g.apply("expm1", u)]],
  expm1: [(g, u) => [-1, 1, g.apply("exp", u)]],
  tanh: [(g, u) => [1, -2, logistic(g, g.negate(u))], (g, u) => [-1, 2, logistic(g, u)]],
  expit: [(g, u) => [1, -1, g.apply("expit", g.negate(u))]],
  normal_cdf: [(g, u) => [1, -1, g.apply("normal_cdf", g.negate(u))]],
  sech: [(g, u) => [1, -1, g.multiply(g.apply("tanh", u), g.apply("tanh", g.multiply(g.constant(0.5), u)))]],
  pow: [],
};
/** A larger sum is left as it is. */
const MAX_NODES = 24;
const ONE: Polynomial = [{ coefficient: 1, factors: [] }];

/** 1/(1 + exp(−2u)) */
function logistic(graph: Graph, u: Node): Node {
  const one = graph.constant(1);
  return graph.divide(one, graph.add(one, graph.apply("exp", graph.multiply(graph.constant(-2), u))));
}

/** An equal expression in which constants no longer cancel, or else the sum itself. */
export function withoutCancellation(graph: Graph, sum: Node): Node {
  const outer = reachable([sum], (node) => !isArithmetic(node));
  const [saturating, another] = outer.filter((node) => node.hasColumns && !isArithmetic(node) && node.op in IDENTITIES);
  // A difference of two exponentials has no constant to cancel, and would lose digits in any other form.
  if (!saturating || another || outer.length > MAX_NODES) return sum;
  const expanded = dependents(outer, [saturating]);
  const forms = [undefined, ...IDENTITIES[saturating.op]].flatMap((identity) => {
    const form = new RationalForm(graph, expanded, saturating, identity);
    const rational = form.of(sum);
    return form.hasCancelled ? [rational] : [];
  });
  const constants = ({ numerator }: Rational): number => numerator.filter(isUniform).length;
  const [best] = forms.sort((a, b) => constants(a) - constants(b));
  return best ? graph.divide(nodeOf(graph, best.numerator), nodeOf(graph, best.denominator)) : sum;
}

function isArithmetic(node: Node): boolean {
  return isSum(node) || isProduct(node) || (node.op === "pow" && isConstant(node.args[1], -1));
}

function isUniform({ factors }: Monomial): boolean {
  return !factors.some(({ hasColumns }) => hasColumns);
}

function nodeOf(graph: Graph, polynomial: Polynomial): Node {
  return graph.sum(
    polynomial.map(({ coefficient, factors }) =>
      factors.reduce((a, b) => graph.multiply(a, b), graph.constant(coefficient)),
    ),
  );
}

/** Multiplies an expression out, as far as it depends on the saturating function or on no column. */
class RationalForm {
  /** Whether any term has cancelled exactly. */
  hasCancelled = false;

  constructor(
    private readonly graph: Graph,
    private readonly expanded: ReadonlySet<Node>,
    private readonly saturating: Node,
    private readonly identity: Identity | undefined,
  ) {}

  of(node: Node): Rational {
    const { op, args } = node;
    const whole = (numerator: Polynomial): Rational => ({ numerator, denominator: ONE });
    if (op === "constant") return whole([{ coefficient: node.value, factors: [] }]);
    if (node === this.saturating && this.identity) {
      const [number, multiple, other] = this.identity(this.graph, args[0]);
      return whole([
        { coefficient: number, factors: [] },
        { coefficient: multiple, factors: [other] },
      ]);
    }
    if (!isArithmetic(node) || (node.hasColumns && !this.expanded.has(node)))
      return whole([{ coefficient: 1, factors: [node] }]);
    const [a, b] = args.map((arg) => this.of(arg));
    if (op === "negate") return { ...a, numerator: this.times(a.numerator, [{ coefficient: -1, factors: [] }]) };
    if (op === "pow") return { numerator: a.denominator, denominator: a.numerator };
    if (op === "multiply") return this.product(a, b);
    if (op === "divide") {
      const reciprocal = this.graph.divide(this.graph.constant(1), args[1]);
      if (this.expanded.has(args[1])) return this.product(a, { numerator: b.denominator, denominator: b.numerator });
      return this.product(
        a,
        reciprocal.op === "constant" ? this.of(reciprocal) : whole([{ coefficient: 1, factors: [reciprocal] }]),
      );
    }
    const signed = this.times(b.numerator, [{ coefficient: op === "add" ? 1 : -1, factors: [] }]);
    return {
      numerator: this.collect([...this.times(a.numerator, b.denominator), ...this.times(signed, a.denominator)]),
      denominator: this.times(a.denominator, b.denominator),
    };
  }

  private product(a: Rational, b: Rational): Rational {
    return { numerator: this.times(a.numerator, b.numerator), denominator: this.times(a.denominator, b.denominator) };
  }

  private times(left: Polynomial, right: Polynomial): Polynomial {
    return this.collect(
      left.flatMap((a) =>
        right.map((b) => ({
          coefficient: a.coefficient * b.coefficient,
          factors: [...a.factors, ...b.factors].sort((p, q) => p.id - q.id),
        })),
      ),
    );
  }

  private collect(terms: Polynomial): Polynomial {
    const byFactors = new Map<string, Monomial>();
    for (const { coefficient, factors } of terms) {
      const key = factors.map(({ id }) => id).join();
      byFactors.set(key, { coefficient: coefficient + (byFactors.get(key)?.coefficient ?? 0), factors });
    }
    const kept = [...byFactors.values()].filter(({ coefficient }) => coefficient !== 0);
    this.hasCancelled ||= kept.length < byFactors.size;
    return kept;
  }
}
