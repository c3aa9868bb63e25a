// Counts a fit's passes over the rows. This runs the sources, whose kernels can be watched, and is never timed.
import { SimdKernel } from "../../src/formula/kernel/simd/simd-kernel.js";
import { fit } from "../../src/index.js";
import type { Problem } from "./problems.js";
import type { Standing } from "./race.js";
import type { Row } from "./table.js";

/** A fit's time as a multiple of one fused pass, beside the passes that it makes. Part of the rows is part of a pass. */
export function passRow(problem: Problem, whole: Standing | undefined, pass: Standing | undefined): Row {
  const { summed, listed } = countPasses(problem);
  return {
    "one fused pass, ms": 1000 * (pass?.seconds ?? NaN),
    "fit / pass": (whole?.seconds ?? NaN) / (pass?.seconds ?? NaN),
    "passes that sum": summed,
    "passes that list rows": listed,
  };
}

function countPasses({ spec, columns, ys }: Problem): { summed: number; listed: number } {
  const { prototype } = SimdKernel;
  // oxlint-disable-next-line typescript/unbound-method -- each is called on its kernel below
  const { accumulate, evaluate } = prototype;
  let [summed, listed] = [0, 0];
  prototype.accumulate = function (parameters, rows, out) {
    summed += rows.length;
    accumulate.call(this, parameters, rows, out);
  };
  prototype.evaluate = function (parameters, rows, from, to, out) {
    listed += to - from;
    evaluate.call(this, parameters, rows, from, to, out);
  };
  try {
    const { rowsUsed } = fit(ys.length > 0 ? { ...columns, y: ys[0] } : columns, spec);
    return { summed: summed / rowsUsed, listed: listed / rowsUsed };
  } finally {
    Object.assign(prototype, { accumulate, evaluate });
  }
}
