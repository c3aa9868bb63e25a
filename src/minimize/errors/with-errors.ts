import { covarianceMatrix } from "../../covariance/covariance.js";
import { HippofitError } from "../../error.js";
import { notComputed } from "../../findings/catalogue/after-fit.js";
import { rivalMinimum } from "../../findings/catalogue/convergence.js";
import { heldByConstraint } from "../../findings/catalogue/parameters.js";
import { phrase, specKey } from "../../findings/message.js";
import type { Warning } from "../../findings/warning.js";
import { findContour } from "../../inference/profile/contour.js";
import { findInterval } from "../../inference/profile/interval.js";
import { createProfiler } from "../../inference/profile/profile.js";
import type { Quantity } from "../../inference/profile/quantity.js";
import { clamp } from "../../math/vector.js";
import type { Allowance } from "../allowance.js";
import type { LocalRun } from "../local-run.js";
import type { MinimizeOptions } from "../options.js";
import type { MinimizeProblem } from "../problem.js";
import type { AnyResult, MinimizeErrors, VariableQuantity } from "../result.js";
import { overFree } from "../solvers.js";
import type { Variables } from "../variables.js";
import { ProfiledObjective } from "./profiled-objective.js";
import { variableQuantity } from "./quantity.js";
import { measureShape, type MinimumShape } from "./shape.js";
import { type StandardErrors, standardErrors } from "./standard-errors.js";

/** A minimum this much higher, in units of `errorDef`, is still a twentieth as likely. */
const RIVAL_MARGIN = 6;
/** A minimum is a separate one if a variable differs by this many standard errors. Nearer, the errors cover it. */
const SEPARATION = 4;

/** All that one call of `minimize` did. */
export interface Minimization {
  readonly problem: MinimizeProblem;
  readonly variables: Variables;
  readonly options: MinimizeOptions & { readonly errorDef: number };
  readonly allowance: Allowance;
  readonly best: LocalRun;
  readonly runs: readonly LocalRun[];
}

type Profiles = Pick<MinimizeErrors<unknown, VariableQuantity>, "interval" | "profile" | "contour">;

/** Adds the errors to a result. Its methods are not enumerable, so that it can still be copied as plain data. */
export function withErrors(result: AnyResult, minimization: Minimization): AnyResult {
  const { variables, allowance } = minimization;
  const { free } = variables;
  const { shape, factor, undetermined, warnings } = measure(minimization);
  const covariance = covarianceMatrix(factor, free.length, undetermined);
  const errors = Float64Array.from(covariance, (row, k) => Math.sqrt(row[k]));
  const held = result.constraints.filter(({ active }, i) => active && !minimization.problem.conditions[i].isEquality);
  const extended = {
    ...result,
    evaluations: allowance.evaluations,
    errors: variables.keyed(result.names.map((_, j) => errors[free.indexOf(j)] ?? 0)),
    free: free.map((j) => variables.label(j)),
    covariance,
    correlation: covariance.map((row, i) =>
      row.map((entry, j) => (i === j && entry > 0 ? 1 : clamp(entry / errors[i] / errors[j], -1, 1))),
    ),
    valid: result.converged && undetermined.length === 0,
    warnings: [
      ...result.warnings,
      ...warnings,
      ...(shape ? held.map(({ text }) => heldByConstraint(text)) : []),
      ...rivals(minimization, errors),
    ],
  };
  for (const [name, value] of Object.entries(profilesOf(minimization, shape)))
    Object.defineProperty(extended, name, { value });
  return extended;
}

function measure(minimization: Minimization): StandardErrors & { readonly shape?: MinimumShape } {
  const { problem, variables, options, allowance, best } = minimization;
  const without = (reason: Parameters<typeof notComputed>[1]): StandardErrors => ({
    factor: [],
    undetermined: [...variables.free.keys()],
    warnings: [notComputed("The error analysis", reason)],
  });
  if (!best.outcome.converged) return without({ message: "The run did not converge: see why it stopped." });
  const found = allowance.spend(problem, (counted) => {
    const reduced = overFree(counted, variables, options);
    const shape = measureShape(reduced, best, variables.bounds, options.errorDef);
    const profiled = new ProfiledObjective(shape, reduced, variables, options);
    if (!profiled.isBelowRounding(options.errorDef)) return { shape, ...standardErrors(shape, profiled, variables) };
    return without({ message: lostInNoise(shape, options.errorDef) });
  });
  return found ?? without(phrase`Raise ${specKey(allowance.reached() ?? "maxEvaluations")}.`);
}

function lostInNoise({ origin }: MinimumShape, errorDef: number): string {
  const cause = `A rise of ${errorDef} is too small beside the objective's noise or rounding error, about ${origin.noise.toPrecision(1)}`;
  return `${cause}. Check errorDef, take any large constant out of the objective, or compute it more precisely.`;
}

function profilesOf({ problem, variables, options, best }: Minimization, measured: MinimumShape | undefined): Profiles {
  const { x, value, termination } = best.outcome;
  let shape = measured;
  const profiled = (): ProfiledObjective => {
    if (!Number.isFinite(value) || !best.solver.isFeasible() || termination.reason === "unbounded")
      throw new HippofitError(
        "not-converged",
        `There is no minimum to take a profile from. ${termination.message} Mend that first.`,
      );
    const reduced = overFree(problem, variables, options);
    shape ??= measureShape(reduced, best, variables.bounds, options.errorDef);
    const found = new ProfiledObjective(shape, reduced, variables, options);
    if (found.isBelowRounding(options.errorDef))
      throw new HippofitError("bad-option", lostInNoise(shape, options.errorDef));
    return found;
  };
  const quantity = (wanted: VariableQuantity): Quantity => variableQuantity(problem, variables, x, wanted);
  return {
    interval: (name, settings) => findInterval(profiled(), quantity(name), settings),
    contour: (first, second, settings) => findContour(profiled(), quantity(first), quantity(second), settings),
    profile(name, settings = {}) {
      const profiler = createProfiler(profiled(), quantity(name), settings);
      return profiler.finish([profiler.scan(profiler.values)]);
    },
  };
}

/** A warning of the lowest other minimum that the search found, if it is nearly as low and the errors do not cover it. */
function rivals({ variables, options, best, runs }: Minimization, errors: Float64Array): Warning[] {
  const [rival] = runs
    .map(({ outcome }) => ({ ...outcome, excess: (outcome.value - best.outcome.value) / options.errorDef }))
    .filter(({ converged, excess }) => converged && excess < RIVAL_MARGIN)
    .filter(({ x }) =>
      x.some((entry, j) => errors[j] > 0 && Math.abs(entry - best.outcome.x[j]) > SEPARATION * errors[j]),
    )
    .sort((a, b) => a.excess - b.excess);
  if (!rival) return [];
  return [
    rivalMinimum(rival.excess, Object.fromEntries(variables.free.map((j, k) => [variables.label(j), rival.x[k]]))),
  ];
}
