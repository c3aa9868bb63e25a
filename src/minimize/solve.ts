import { wrongGradient } from "../findings/catalogue/set-up.js";
import type { Warning } from "../findings/warning.js";
import { SQP } from "../optimize/constrained/sqp.js";
import { wrongComponents } from "../optimize/differences/gradient-check.js";
import { DenseQuasiNewton } from "../optimize/quasi-newton/dense.js";
import { Allowance } from "./allowance.js";
import { describeComponents } from "./check-gradient.js";
import { checkErrorSize, checkSense } from "./check-options.js";
import { withErrors } from "./errors/with-errors.js";
import { type LocalRun, runLocally, signed } from "./local-run.js";
import type { MinimizeOptions } from "./options.js";
import type { MinimizeProblem } from "./problem.js";
import type { AnyResult, ConstraintState } from "./result.js";
import { findLowestMinimum, type SearchedMinimum } from "./search/lowest-minimum.js";
import { restrict } from "./solvers.js";
import { Variables } from "./variables.js";

/** A stalled run checks a user's gradient if it has no more variables than this. */
const MAX_CHECKED = 1000;
/** The most evaluations that checking one component takes. */
const CHECK_COST = 16;

/** One call of `minimize`, from options whose shape has been checked. */
export function solve(problem: MinimizeProblem, options: MinimizeOptions): AnyResult {
  checkSense(options);
  const { search, errorDef } = options;
  const allowance = new Allowance(options);
  const variables = new Variables(problem.names, options);
  if (errorDef !== undefined) checkErrorSize(variables.free.length);
  const { best, runs, warnings } = (search === "always" ? findLowestMinimum : runOnce)(
    problem,
    variables,
    options,
    allowance,
  );
  const doubts = checkStall(problem, variables, options, best, allowance);
  const result = {
    ...describeRun(problem, variables, options, best),
    evaluations: allowance.evaluations,
    warnings: [...variables.warnings, ...warnings, ...doubts],
  };
  if (errorDef === undefined) return result;
  return withErrors(result, { problem, variables, options: { ...options, errorDef }, allowance, best, runs });
}

function runOnce(
  problem: MinimizeProblem,
  variables: Variables,
  options: MinimizeOptions,
  allowance: Allowance,
): SearchedMinimum {
  const best = runLocally(problem, variables, options);
  allowance.evaluations += best.solver.evaluations;
  return { best, runs: [best], warnings: [] };
}

function describeRun(
  problem: MinimizeProblem,
  variables: Variables,
  options: MinimizeOptions,
  { method, solver, outcome, trace }: LocalRun,
): Omit<AnyResult, "warnings"> {
  const values = Array.from(variables.expand(outcome.x));
  const { lower, upper } = variables.bounds;
  return {
    values: variables.keyed(values),
    minimum: signed(outcome.value, options),
    converged: outcome.converged,
    termination: outcome.termination,
    method,
    iterations: outcome.iterations,
    evaluations: solver.evaluations,
    gradientNorm: solver.iterationSummary().gradientNorm,
    names: values.map((_, j) => variables.label(j)),
    atLimit: variables.free
      .filter((j, k) => values[j] === lower[k] || values[j] === upper[k])
      .map((j) => variables.label(j)),
    constraints: solver instanceof SQP ? constraintStates(problem, solver, options) : [],
    violation: solver instanceof SQP ? solver.violation : 0,
    ...(solver instanceof DenseQuasiNewton && { inverseHessian: spread(solver.hessian.inverse(), variables) }),
    ...(trace && { trace }),
  };
}

function constraintStates({ conditions }: MinimizeProblem, solver: SQP, options: MinimizeOptions): ConstraintState[] {
  const active = solver.active();
  return conditions.map(({ text, isEquality }, i) => ({
    text,
    margin: solver.local.values[i],
    active: active[i],
    multiplier: isEquality ? signed(solver.multipliers[i], options) : solver.multipliers[i],
  }));
}

/** A matrix over the free variables as one over all. */
function spread(matrix: readonly Float64Array[], { free, count }: Variables): number[][] {
  const whole = Array.from({ length: count }, () => new Array<number>(count).fill(0));
  for (const [a, i] of free.entries()) for (const [b, j] of free.entries()) whole[i][j] = matrix[a][b];
  return whole;
}

/** The usual reason that no step goes downhill is a mistake in a gradient written by hand. */
function checkStall(
  problem: MinimizeProblem,
  variables: Variables,
  options: MinimizeOptions,
  { outcome: { termination, x }, solver }: LocalRun,
  allowance: Allowance,
): Warning[] {
  const isAffordable =
    x.length <= MAX_CHECKED && allowance.evaluations + CHECK_COST * x.length < (options.maxEvaluations ?? Infinity);
  if (termination.reason !== "no-progress" || !("gradient" in options && options.gradient) || !isAffordable) return [];
  const objective = restrict(problem.objective, variables);
  const counted = (point: Float64Array): number => {
    allowance.evaluations++;
    return objective.value(point);
  };
  const given = solver.gradient.map((slope) => signed(slope, options));
  const wrong = wrongComponents(counted, given, x, variables.bounds).map((each) => ({
    ...each,
    index: variables.free[each.index],
  }));
  if (wrong.length === 0) return [];
  const names = wrong.map(({ index }) => variables.label(index));
  return [wrongGradient(describeComponents(wrong), names)];
}
