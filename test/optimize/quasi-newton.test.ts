import { describe, expect, it } from "vitest";
import { Random } from "../../src/math/random.js";
import { dot } from "../../src/math/vector.js";
import { noBounds } from "../../src/optimize/bounds.js";
import { boundedStep } from "../../src/optimize/limited-memory/bounded-step.js";
import { Memory } from "../../src/optimize/limited-memory/memory.js";
import { BFGS } from "../../src/optimize/quasi-newton/bfgs.js";
import { complete } from "../../src/optimize/quasi-newton/completion.js";
import { quadraticStep } from "../../src/optimize/quasi-newton/quadratic-program.js";
import { QuasiHessian } from "../../src/optimize/quasi-newton/quasi-hessian.js";

const random = new Random(7);
const normals = (n) => Float64Array.from({ length: n }, () => random.normal());
const times = (matrix, v) => Float64Array.from(matrix, (row) => dot(row, v));
const flat = (matrix) => Float64Array.from(matrix.flatMap((row) => [...row]));

function definite(n) {
  const rows = Array.from({ length: n }, () => normals(n + 2));
  return rows.map((a) => Float64Array.from(rows, (b) => dot(a, b)));
}

function expectClose(got, want, digits = 9) {
  expect([...got]).toEqual([...want].map((entry) => expect.closeTo(entry, digits)));
}

describe("QuasiHessian", () => {
  it("updates as the inverse formula (Nocedal and Wright, 6.17) does", () => {
    const h = definite(5);
    const s = normals(5);
    const y = times(definite(5), s);
    const hessian = QuasiHessian.fromInverse(flat(h), 5);
    expectClose(flat(hessian.inverse()), flat(h));
    hessian.update(s, y);
    const [rho, hy] = [1 / dot(s, y), times(h, y)];
    const expected = h.map((row, i) =>
      row.map((entry, j) => entry - rho * (s[i] * hy[j] + hy[i] * s[j]) + (rho + rho ** 2 * dot(y, hy)) * s[i] * s[j]),
    );
    expectClose(flat(hessian.inverse()), flat(expected));
  });

  it("damps negative curvature to the share asked for", () => {
    const hessian = QuasiHessian.fromMatrix(flat(definite(4)), 4);
    const s = normals(4);
    const before = hessian.length(s) ** 2;
    hessian.update(
      s,
      s.map((entry) => -entry),
      0.2,
    );
    expect(hessian.length(s) ** 2).toBeCloseTo(0.2 * before, 10);
  });
});

describe("complete", () => {
  function completed(matrix) {
    const objective = {
      value: (x) => 1 + dot(x, times(matrix, x)) / 2,
      gradient: (x, out) => (out.set(times(matrix, x)), objective.value(x)),
    };
    const solver = new BFGS(objective, new Float64Array(matrix.length), noBounds(matrix.length));
    return { doubts: complete(solver.hessian, solver.neighborhood(), solver.tangent()), hessian: solver.hessian };
  }

  it("is exact on a quadratic", () => {
    const matrix = definite(6);
    const { doubts, hessian } = completed(matrix);
    expect(doubts).toEqual([]);
    for (const [i, row] of hessian.inverse().entries()) expectClose(times(matrix, row), new Float64Array(6).with(i, 1));
  });

  it("finds the saddle of x·y, which no axis shows", () => {
    const [{ step, curvature }] = completed([Float64Array.of(0, 1), Float64Array.of(1, 0)]).doubts;
    expect(curvature).toBeLessThan(0);
    expect(step[0] / step[1]).toBeCloseTo(-1, 9);
  });
});

describe("quadraticStep", () => {
  it("meets the Karush-Kuhn-Tucker conditions of random programs", () => {
    for (let trial = 0; trial < 200; trial++) {
      const n = 2 + (trial % 5);
      const [matrix, gradient, inside] = [definite(n), normals(n).map((g) => 20 * g), normals(n)];
      const bounds = { lower: inside.map((at) => at - 0.5), upper: inside.map((at) => at + 1) };
      const rows = Array.from({ length: trial % 9 }, (_, i) => {
        const normal = normals(n);
        return {
          normal,
          isEquality: i === 2,
          value: (i === 2 ? 0 : Math.abs(random.normal())) - dot(normal, inside),
          slack: 0,
        };
      });
      const { step, multipliers } = quadraticStep(
        QuasiHessian.fromMatrix(flat(matrix), n),
        gradient,
        new Float64Array(n),
        bounds,
        rows,
      );
      for (const [i, { normal, value, isEquality }] of rows.entries()) {
        const margin = value + dot(normal, step);
        expect(Math.min(margin, isEquality ? -margin : multipliers[i])).toBeCloseTo(0, 8);
      }
      for (const [j, curved] of times(matrix, step).entries()) {
        const rest = rows.reduce((sum, { normal }, i) => sum - multipliers[i] * normal[j], gradient[j] + curved);
        expect(Math.min(Math.max(step[j] - rest, bounds.lower[j]), bounds.upper[j])).toBeCloseTo(step[j], 8);
      }
    }
  });

  it("passes over a repeated equality, and refuses a contradictory one", () => {
    const row = (value) => ({ normal: Float64Array.of(1, 1), value, isEquality: true, slack: 1e-12 });
    const solve = (rows) =>
      quadraticStep(
        QuasiHessian.fromRoots(Float64Array.of(1, 1)),
        new Float64Array(2),
        new Float64Array(2),
        noBounds(2),
        rows,
      );
    expectClose(solve([row(-2), row(-2)]).step, [1, 1]);
    expect(solve([row(-2), row(-3)])).toBeUndefined();
  });
});

describe("limited memory", () => {
  function remembered(n, steps, capacity) {
    const [matrix, memory] = [definite(n), new Memory(capacity, 1)];
    const pairs = Array.from({ length: steps }, () => normals(n)).map((s) => [s, times(matrix, s)]);
    for (const [s, y] of pairs) memory.remember(s, y);
    const dense = QuasiHessian.fromRoots(new Float64Array(n).fill(Math.sqrt(memory.theta)));
    for (const [s, y] of pairs.slice(-capacity)) dense.update(s, y);
    return { memory, dense };
  }

  it("is the dense matrix of the latest steps", () => {
    const { memory, dense } = remembered(8, 6, 4);
    const gradient = normals(8);
    expectClose(memory.solve(gradient.slice()), times(dense.inverse(), gradient));
  });

  it("steps to the dense model's minimiser when it is plain which bounds hold", () => {
    const { memory, dense } = remembered(8, 6, 4);
    const gradient = normals(8).with(0, 50).with(3, -50);
    const room = { lower: noBounds(8).lower.with(0, -0.01), upper: noBounds(8).upper.with(3, 0) };
    expectClose(boundedStep(memory, gradient, room), quadraticStep(dense, gradient, new Float64Array(8), room).step);
  });
});
