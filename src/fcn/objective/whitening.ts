import { HippofitError } from "../../error.js";
import type { Kernel, Rows } from "../../formula/kernel/kernel.js";
import { cholesky, solveUpperTransposed } from "../../math/cholesky.js";
import { dot } from "../../math/vector.js";
import type { CompiledPass } from "./cost-kernels.js";

/** The Cholesky factor of the covariance of the `used` rows of a table of `rows`. */
export function whiteningFactor(
  matrix: readonly ArrayLike<number>[],
  rows: number,
  used: Int32Array | undefined,
): Float64Array {
  if (matrix.length !== rows || matrix.some((row) => row.length !== rows)) {
    throw badCovariance(
      `It must be ${rows} by ${rows}, with a row and a column for every row of the table, cut or not.`,
    );
  }
  const kept = used ?? Int32Array.from(matrix.keys());
  const n = kept.length;
  const factor = new Float64Array(n * n);
  kept.forEach((i, a) => {
    if (!(matrix[i][i] > 0))
      throw badCovariance(
        `It is not positive definite: diagonal entry ${i + 1} is ${matrix[i][i]}, and a variance must be positive.`,
      );
    kept.subarray(0, a + 1).forEach((j, b) => {
      if (!(Math.abs(matrix[i][j] - matrix[j][i]) <= 1e-8 * Math.sqrt(matrix[i][i] * matrix[j][j]))) {
        throw badCovariance(
          `It must be finite and symmetric, but entry (${i + 1}, ${j + 1}) is ${matrix[i][j]} and its mirror image is ${matrix[j][i]}.`,
        );
      }
      factor[b * n + a] = matrix[i][j];
    });
  });
  if (cholesky(factor, n, factor) > n * Number.EPSILON) return factor;
  throw badCovariance(
    "It is not positive definite. Check that no correlation reaches 1, and that the entries were not rounded too far.",
  );
}

function badCovariance(cause: string): HippofitError {
  return new HippofitError("bad-covariance", `yCovariance cannot be used. ${cause}`);
}

/**
 * Generalised least squares: every output is whitened by the factor, and each of the sums is then multiplied by the
 * whitened residual, which is the pass's last output. Whitening couples the rows, so they go through all at once.
 */
export function whitenedKernel({ kernel, sums, products }: CompiledPass, factor: Float64Array): Kernel {
  const whitened = (parameters: Float64Array, rows: Rows): Float64Array[] => {
    const n = rows.length;
    const all = new Float64Array((sums + products + 1) * n);
    kernel.evaluate(parameters, rows, 0, n, all);
    return Array.from({ length: sums + products + 1 }, (_, k) => {
      const output = all.subarray(k * n, (k + 1) * n);
      solveUpperTransposed(factor, n, output);
      return output;
    });
  };
  return {
    backend: kernel.backend,
    evaluate(parameters, rows, from, to, out) {
      const outputs = whitened(parameters, rows).slice(0, -1);
      outputs.forEach((output, k) => out.set(output.subarray(from, to), k * (to - from)));
    },
    accumulate(parameters, rows, out) {
      const outputs = whitened(parameters, rows);
      let next = 0;
      for (const output of outputs.slice(0, sums)) out[next++] = dot(output, outputs[sums + products]);
      for (let i = 0; i < products; i++)
        for (let j = 0; j <= i; j++) out[next++] = dot(outputs[sums + i], outputs[sums + j]);
    },
  };
}
