import { notComputed } from "../../findings/catalogue/after-fit.js";
import { searchCutShort } from "../../findings/catalogue/convergence.js";
import { phrase, specKey } from "../../findings/message.js";
import type { Warning } from "../../findings/warning.js";
import { Random } from "../../math/random.js";
import { clamp } from "../../math/vector.js";
import type { Allowance } from "../allowance.js";
import { type LocalRun, runLocally } from "../local-run.js";
import type { MinimizeOptions } from "../options.js";
import type { MinimizeProblem } from "../problem.js";
import type { Variables } from "../variables.js";
import { evolve } from "./differential-evolution.js";
import { drawPoints } from "./draw.js";
import { comparePoints, evaluatePoint, type SearchPoint } from "./search-point.js";
import { hopFrom, separatedStarts } from "./starts.js";

/** The search stops at this fraction of a cap, and leaves the rest for the last run and the errors. */
const SEARCH_FRACTION = 0.8;
/** Runs from drawn points have this cap on iterations, unless one is given. */
const MAX_ITERATIONS = 1000;
const HOPS = 25;
/** Minima whose values agree to this fraction are equally low. */
const TIE = 1e-9;

/** The work of each stage for n free variables. */
function effortFor(n: number): { points: number; starts: number; members: number; generations: number } {
  return {
    points: Math.min(500 * n, 3000),
    starts: Math.min(20 * n, 60),
    members: clamp(10 * n, 40, 100),
    generations: Math.min(200 + 80 * n, 2000),
  };
}

/** The runs of a search, with the one to report. */
export interface SearchedMinimum {
  readonly best: LocalRun;
  readonly runs: readonly LocalRun[];
  readonly warnings: readonly Warning[];
}

/**
 * Seeks the lowest minimum by local runs: from the start, from the best of many drawn points, from where
 * differential evolution leads, and from beside the lowest minimum so far. Drawn points find narrow basins, and the
 * evolution a trend under many small ones.
 */
export function findLowestMinimum(
  problem: MinimizeProblem,
  variables: Variables,
  options: MinimizeOptions,
  allowance: Allowance,
): SearchedMinimum {
  const [runs, random] = [[] as LocalRun[], new Random(options.seed ?? 0)];
  const effort = effortFor(variables.free.length);
  const sample: SearchPoint[] = [];
  const drawnOptions = {
    ...options,
    maxIterations: options.maxIterations ?? MAX_ITERATIONS,
    inverseHessian: undefined,
  };
  const descend = (x?: Float64Array): void => {
    const settings = { ...(x ? drawnOptions : options), ...allowance.remaining() };
    const run = runLocally(problem, x ? variables.startingAt(x) : variables, settings);
    allowance.evaluations += run.solver.evaluations;
    runs.push(run);
  };
  const explore = (work: (evaluate: (x: Float64Array) => SearchPoint) => void): void => {
    const sign = options.maximize ? -1 : 1;
    allowance.spend(problem, (counted) => work((x) => evaluatePoint(counted, variables, sign, x)), SEARCH_FRACTION);
  };
  const mayGoOn = (fraction = SEARCH_FRACTION): boolean => !runs.some(endsSearch) && !allowance.reached(fraction);

  descend();
  if (mayGoOn())
    explore((evaluate) => {
      for (const x of drawPoints(variables, effort.points, random)) sample.push(evaluate(x));
    });
  for (const { x } of separatedStarts(sample, effort.starts)) if (mayGoOn()) descend(x);
  const population = sample.toSorted(comparePoints).slice(0, effort.members);
  if (mayGoOn() && !problem.conditions.some(({ isEquality }) => isEquality))
    explore((evaluate) => evolve(population, evaluate, variables.bounds, effort.generations, random));
  for (const { x } of separatedStarts(population, 3)) if (mayGoOn(1)) descend(x);
  for (let hop = 0; hop < HOPS && mayGoOn(); hop++)
    descend(hopFrom(runs.reduce(betterRun).outcome.x, sample, variables.bounds, random));
  const cap = runs.some(endsSearch) ? undefined : allowance.reached(SEARCH_FRACTION);

  const best = runs.find(({ outcome }) => outcome.termination.reason === "target-reached") ?? runs.reduce(betterRun);
  const reason = phrase`A lower minimum may have been missed: raise ${specKey("maxEvaluations")}.`;
  const wasStopped = runs.some(({ outcome }) => outcome.termination.reason === "stopped");
  const warnings = [
    ...(cap === "timeLimit" ? [searchCutShort()] : []),
    ...(cap === "maxEvaluations" ? [notComputed("The rest of the search", reason)] : []),
  ];
  return { best: wasStopped ? stopped(best, runs) : best, runs, warnings };
}

function endsSearch({ outcome, solver }: LocalRun): boolean {
  return solver.x.length === 0 || ["stopped", "target-reached"].includes(outcome.termination.reason);
}

/** The best point so far, with the verdict of the run that the callback stopped. */
function stopped(best: LocalRun, runs: readonly LocalRun[]): LocalRun {
  const { termination } = runs[runs.length - 1].outcome;
  return { ...best, outcome: { ...best.outcome, converged: false, termination } };
}

/** A run that failed still wins if it went clearly lower, since the other is then not the lowest. Ties go to the first. */
function betterRun(first: LocalRun, second: LocalRun): LocalRun {
  const [a, b] = [first, second].map(({ outcome, solver }) =>
    solver.isFeasible() && outcome.value < Infinity ? outcome.value : Infinity,
  );
  const isTie = a === b || Math.abs(a - b) <= TIE * Math.min(Math.abs(a), Math.abs(b));
  if (isTie) return second.outcome.converged && !first.outcome.converged ? second : first;
  return b < a ? second : first;
}
