/** The LU factors, with partial pivoting, of λI − J for a real n by n matrix J and a complex λ. */
export class ShiftedLU {
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly pivots: Int32Array;

  constructor(private readonly n: number) {
    this.re = new Float64Array(n * n);
    this.im = new Float64Array(n * n);
    this.pivots = new Int32Array(n);
  }

  /** The diagonal is kept as its reciprocal. A singular matrix gives solutions that are not finite. */
  factor(matrix: Float64Array, shiftRe: number, shiftIm: number): void {
    const { n, re, im } = this;
    for (let at = 0; at < n * n; at++) {
      re[at] = -matrix[at];
      im[at] = 0;
    }
    for (let at = 0; at < n * n; at += n + 1) {
      re[at] += shiftRe;
      im[at] = shiftIm;
    }
    for (let k = 0; k < n; k++) {
      this.pivot(k);
      const diagonal = k * n + k;
      const square = re[diagonal] ** 2 + im[diagonal] ** 2;
      re[diagonal] /= square;
      im[diagonal] /= -square;
      for (let i = k + 1; i < n; i++) {
        const at = i * n + k;
        if (re[at] === 0 && im[at] === 0) continue;
        const a = re[at] * re[diagonal] - im[at] * im[diagonal];
        const b = re[at] * im[diagonal] + im[at] * re[diagonal];
        re[at] = a;
        im[at] = b;
        for (let j = 1; j < n - k; j++) {
          re[at + j] -= a * re[diagonal + j] - b * im[diagonal + j];
          im[at + j] -= a * im[diagonal + j] + b * re[diagonal + j];
        }
      }
    }
  }

  /** Solves in place for the n entries from `offset`. */
  solve(x: Float64Array, y: Float64Array, offset: number): void {
    const { n, re, im, pivots } = this;
    for (let i = 0; i < n; i++) {
      const other = offset + pivots[i];
      let a = x[other];
      let b = y[other];
      x[other] = x[offset + i];
      y[other] = y[offset + i];
      for (let j = 0, at = i * n; j < i; j++, at++) {
        a -= re[at] * x[offset + j] - im[at] * y[offset + j];
        b -= re[at] * y[offset + j] + im[at] * x[offset + j];
      }
      x[offset + i] = a;
      y[offset + i] = b;
    }
    for (let i = n - 1; i >= 0; i--) {
      let a = x[offset + i];
      let b = y[offset + i];
      for (let j = i + 1, at = i * n + j; j < n; j++, at++) {
        a -= re[at] * x[offset + j] - im[at] * y[offset + j];
        b -= re[at] * y[offset + j] + im[at] * x[offset + j];
      }
      x[offset + i] = a * re[i * n + i] - b * im[i * n + i];
      y[offset + i] = a * im[i * n + i] + b * re[i * n + i];
    }
  }

  /** Exchanges row k with the row below it whose entry in column k is largest. */
  private pivot(k: number): void {
    const { n, re, im } = this;
    let best = k;
    for (let i = k + 1; i < n; i++)
      if (Math.abs(re[i * n + k]) + Math.abs(im[i * n + k]) > Math.abs(re[best * n + k]) + Math.abs(im[best * n + k]))
        best = i;
    this.pivots[k] = best;
    if (best === k) return;
    for (const part of [re, im]) {
      for (let j = 0; j < n; j++) {
        const kept = part[k * n + j];
        part[k * n + j] = part[best * n + j];
        part[best * n + j] = kept;
      }
    }
  }
}
