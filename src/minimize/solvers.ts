import { HippofitError } from "../error.js";
import { SQP } from "../optimize/constrained/sqp.js";
import { type DifferenceOptions, Differences } from "../optimize/differences/differences.js";
import { LBFGSB } from "../optimize/limited-memory/lbfgsb.js";
import { BFGS } from "../optimize/quasi-newton/bfgs.js";
import { Dogleg } from "../optimize/quasi-newton/dogleg.js";
import { QuasiHessian } from "../optimize/quasi-newton/quasi-hessian.js";
import type { QuasiNewtonSolver } from "../optimize/quasi-newton/quasi-newton-solver.js";
import type { Constraints, Objective } from "../optimize/solver.js";
import type { FunctionOptions, Method, MinimizeOptions } from "./options.js";
import type { StatedConstraint, MinimizeProblem, SmoothFunction } from "./problem.js";
import type { Variables } from "./variables.js";

/** A matrix that came from an earlier run may have been rounded to just short of positive definite. */
const RIDGE = 1e-12;

export function createSolver(
  method: Method,
  problem: MinimizeProblem,
  variables: Variables,
  options: MinimizeOptions,
): QuasiNewtonSolver {
  const { start, bounds, scale } = variables;
  const { lineSearch, radius, history, constraintTolerance, inverseHessian, upperBound } = options;
  const objective = restrict(
    problem.objective,
    variables,
    options.maximize ? -1 : 1,
    (options as FunctionOptions).differences,
  );
  const settings = {
    tolerances: withoutGaps({
      gradient: options.gradientTolerance,
      step: options.stepTolerance,
      value: options.valueTolerance,
    }),
    lineSearch: withoutGaps(lineSearch ?? {}),
    lowerBound: upperBound === undefined ? options.lowerBound : -upperBound,
    hessian: inverseHessian && seed(inverseHessian, variables),
    scale,
    radius,
    history,
    constraintTolerance,
  };
  if (method === "sqp") return new SQP(objective, gather(problem.conditions, variables), start, bounds, settings);
  return new { bfgs: BFGS, dogleg: Dogleg, lbfgsb: LBFGSB }[method](objective, start, bounds, settings);
}

function withoutGaps<Options extends object>(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
}

/** A function times `sign`, over the free variables alone. */
export function restrict(
  smooth: SmoothFunction,
  variables: Variables,
  sign = 1,
  differences?: DifferenceOptions,
): Objective {
  const { gradient, hessian } = smooth;
  const { free, count, start, bounds, scale } = variables;
  const value = (x: Float64Array): number => sign * smooth.value(variables.expand(x));
  if (!gradient) return new Differences(value, start, bounds, { ...differences, scale });
  const slopes = new Float64Array(count);
  return {
    value,
    gradient(x, out) {
      const found = gradient(variables.expand(x), slopes);
      for (let k = 0; k < out.length; k++) out[k] = sign * slopes[free[k]];
      return sign * found;
    },
    hessian:
      hessian &&
      ((x, out) => {
        const whole = new Float64Array(count ** 2);
        hessian(variables.expand(x), whole);
        out.set(free.flatMap((i) => free.map((j) => sign * whole[i * count + j])));
      }),
  };
}

/** The problem over the free variables alone, with its objective negated for a maximum. */
export function overFree(
  problem: MinimizeProblem,
  variables: Variables,
  { maximize }: MinimizeOptions,
): MinimizeProblem {
  const reduce = (smooth: SmoothFunction, sign = 1): SmoothFunction =>
    smooth.gradient ? restrict(smooth, variables, sign) : { value: (x) => sign * smooth.value(variables.expand(x)) };
  return {
    objective: reduce(problem.objective, maximize ? -1 : 1),
    conditions: problem.conditions.map((condition) => ({ ...condition, margin: reduce(condition.margin) })),
  };
}

function gather(conditions: readonly StatedConstraint[], variables: Variables): Constraints {
  const margins = conditions.map(({ margin }) => restrict(margin, variables, 1, { scheme: "central" }));
  return {
    isEquality: conditions.map(({ isEquality }) => isEquality),
    precision: margins.reduce((worst, { precision = 0 }) => Math.max(worst, precision), 0),
    evaluate(x, values, jacobian) {
      for (const [i, margin] of margins.entries()) {
        values[i] = jacobian
          ? margin.gradient(x, jacobian.subarray(i * x.length, (i + 1) * x.length))
          : margin.value(x);
      }
    },
  };
}

function seed(matrix: readonly ArrayLike<number>[], { free, count }: Variables): QuasiHessian {
  const refusal = (fault: string): HippofitError =>
    new HippofitError("bad-option", `inverseHessian is not ${fault}. Give that of an earlier result, or leave it out.`);
  if (matrix.length !== count || matrix.some((row) => row.length !== count)) throw refusal(`${count} by ${count}`);
  const isMirrored = (i: number, j: number): boolean =>
    !(Math.abs(matrix[i][j] - matrix[j][i]) > 1e-8 * Math.sqrt(matrix[i][i] * matrix[j][j]));
  if (!free.every((i) => free.every((j) => isMirrored(i, j)))) throw refusal("symmetric");
  for (const ridge of [0, RIDGE]) {
    const entries = free.flatMap((i) => free.map((j) => matrix[i][j] * (i === j ? 1 + ridge : 1)));
    const hessian = QuasiHessian.fromInverse(Float64Array.from(entries), free.length);
    if (hessian) return hessian;
  }
  throw refusal("positive definite over the free variables");
}
