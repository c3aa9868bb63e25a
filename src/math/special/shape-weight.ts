// A derivative of the beta density by its shapes a and b is the density times a polynomial in two scores,
//   ln x + ψ(a + b + 1) − ψ(a + 1)   and   ln(1 − x) + ψ(a + b + 1) − ψ(b + 1).
// To find it, 1/B(a, b) is split into r = ab/(a + b) and exp(h) = Γ(a + b + 1)/(Γ(a + 1)·Γ(b + 1)). That keeps the poles
// of ψ at 0 out of the scores, where they would cancel for small shapes. The gamma density is the case b = ∞.
import { polygamma, polygammaDifference, tgamma } from "./gamma.js";

/** A function's derivative of order i by a and j by b. */
type Derivatives = (i: number, j: number) => number;

function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k;
}

/** Leibniz's rule for the derivative of a product. */
function leibniz(f: Derivatives, g: Derivatives, i: number, j: number): number {
  let sum = 0;
  for (let k = 0; k <= i; k++) {
    for (let l = 0; l <= j; l++) sum += binomial(i, k) * binomial(j, l) * f(k, l) * g(i - k, j - l);
  }
  return sum;
}

/** The derivatives of r, divided by r. */
function rationalPart(a: number, b: number): Derivatives {
  return (i, j) => {
    const order = i + j;
    if (order === 0) return 1;
    if (order === 1) return i === 1 ? 1 / (a * (1 + a / b)) : 1 / (b * (1 + b / a));
    if (b === Infinity) return 0;
    const numerator = 2 * i * j - (i * (i - 1) * b) / a - (j * (j - 1) * a) / b;
    return (tgamma(order - 1) * numerator) / (-a - b) ** order;
  };
}

/** The derivatives of exp(h), divided by it, without the first derivatives of h, which are in the scores. */
function exponentialPart(a: number, b: number): Derivatives {
  const h: Derivatives = (i, j) => {
    if (i + j === 1) return 0;
    if (j === 0) return polygammaDifference(i - 1, a + 1, b);
    return i === 0 ? polygammaDifference(j - 1, b + 1, a) : polygamma(i + j - 1, a + b + 1);
  };
  const part: Derivatives = (i, j) => {
    if (i > 0) return leibniz((k, l) => h(k + 1, l), part, i - 1, j);
    return j > 0 ? leibniz((k, l) => h(k, l + 1), part, 0, j - 1) : 1;
  };
  return part;
}

/** The polynomial for one derivative at one pair of shapes. */
export class ShapeWeight {
  /** ψ(a + b + 1) − ψ(a + 1) − ln((a + b + 1)/(a + 1)): what the first score holds beside a logarithm. */
  readonly offsetA: number;
  readonly offsetB: number;
  /** By falling powers of the first score, and within each by falling powers of the second. */
  private readonly coefficients: number[] = [];

  constructor(
    readonly byA: number,
    readonly byB: number,
    readonly a: number,
    readonly b: number,
  ) {
    this.offsetA = byA > 0 ? polygammaDifference(0, a + 1, b) : 0;
    this.offsetB = byB > 0 ? polygammaDifference(0, b + 1, a) : 0;
    const [rational, exponential] = [rationalPart(a, b), exponentialPart(a, b)];
    for (let i = 0; i <= byA; i++) {
      for (let j = 0; j <= byB; j++) {
        this.coefficients.push(binomial(byA, i) * binomial(byB, j) * leibniz(rational, exponential, i, j));
      }
    }
  }

  /** Horner's rule. It never multiplies a score by 0, since one is infinite at each end of the range. */
  at(scoreA: number, scoreB: number): number {
    const { byA, byB, coefficients } = this;
    let sum = 0;
    for (let i = 0, k = 0; i <= byA; i++) {
      let inner = coefficients[k++];
      for (let j = 0; j < byB; j++) inner = inner * scoreB + coefficients[k++];
      sum = i === 0 ? inner : sum * scoreA + inner;
    }
    return sum;
  }
}

/** The latest weight for each pair of orders. Shapes are mostly parameters, and so the same in every row. */
const LATEST: ShapeWeight[][] = [];

/** The weight for the derivative of order `byA` by a and `byB` by b. */
export function shapeWeight(byA: number, byB: number, a: number, b: number): ShapeWeight {
  const row = (LATEST[byA] ??= []);
  if (row[byB]?.a !== a || row[byB].b !== b) row[byB] = new ShapeWeight(byA, byB, a, b);
  return row[byB];
}
