import { callback, count, fields, listOf, oneOf, rule, type Rules, text } from "../../check.js";
import { HippofitError } from "../../error.js";
import { isAtLimit } from "../../fcn/parameters/parameter.js";
import { bootstrapAtLimit, fewReplicates, refitsFailed } from "../../findings/catalogue/after-fit.js";
import type { Warning } from "../../findings/warning.js";
import { formatName } from "../../formula/syntax/syntax.js";
import { ONE_SIGMA } from "../../math/distributions.js";
import { quantileOf } from "../../math/order-statistics.js";
import { compileFormulas, derive } from "../estimate.js";
import { type LevelOption, levelRule } from "../level.js";
import { type Optimum, requireErrors } from "../solution.js";
import { replicator } from "./replicates.js";
import { type BootstrapMethod, METHODS } from "./resample.js";

/** How to run a bootstrap. */
export interface BootstrapOptions extends LevelOption {
  /** How many times to fit again. Default 1000. */
  readonly replicates?: number;
  /** Default `rows`; `parametric` for counts and for correlated rows. */
  readonly method?: BootstrapMethod;
  /** The same seed gives the same replicates. Default 0. */
  readonly seed?: number;
  /** Further formulas of the parameters to follow. */
  readonly derive?: readonly string[];
  /** Called after each replicate. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** The spread of the parameters, the derived quantities and any further formulas over fits to resampled data. */
export interface Bootstrap {
  /** What was drawn anew. */
  readonly method: BootstrapMethod;
  /** The seed that gives these replicates. */
  readonly seed: number;
  /** How many refits were tried. */
  readonly replicates: number;
  /** How many of them did not converge or left a parameter undetermined. They are in no figure here. */
  readonly failed: number;
  /** The fraction of the replicates within each interval. */
  readonly level: number;
  /** Standard deviations over the replicates. */
  readonly errors: Readonly<Record<string, number>>;
  /** Percentile intervals. */
  readonly intervals: Readonly<Record<string, { readonly lower: number; readonly upper: number }>>;
  /** The value in each replicate that did not fail, in order. */
  readonly samples: Readonly<Record<string, readonly number[]>>;
  /** All warnings. Each message says what to do. */
  readonly warnings: readonly Warning[];
}

export type BootstrapPlan = Required<Omit<BootstrapOptions, "onProgress">>;

const RULES: Rules<BootstrapOptions> = {
  replicates: rule(
    "a whole number from 2 to 10,000,000",
    (value) => Number.isInteger(value) && (value as number) >= 2 && (value as number) <= 1e7,
  ),
  method: oneOf(METHODS),
  seed: count,
  level: levelRule,
  derive: listOf(text),
  onProgress: callback,
};
const optionsRule = fields(RULES);

/** An end of an interval with fewer replicates beyond it than this is mostly chance. */
const MIN_IN_TAIL = 5;

export function bootstrapOf(optimum: Optimum, options: BootstrapOptions = {}): Bootstrap {
  const plan = planBootstrap(optimum, options);
  const replicate = replicator(optimum, plan);
  const refits = Array.from({ length: plan.replicates }, (_, index) => {
    const x = replicate(index);
    options.onProgress?.(index + 1, plan.replicates);
    return x;
  });
  return summariseBootstrap(optimum, plan, refits);
}

/** Checks the options, and fills in their defaults. */
export function planBootstrap(optimum: Optimum, options: BootstrapOptions): BootstrapPlan {
  optionsRule(options, "options");
  requireErrors(optimum);
  if (!optimum.converged)
    throw new HippofitError(
      "not-converged",
      "A fit that did not converge cannot be bootstrapped. See its warnings first.",
    );
  const isScaled = optimum.errorScale === "scaled";
  const isSample = optimum.fcn.problem().dataSets.every((each) => each.likelihood.areRowsExchangeable(each, isScaled));
  const { replicates = 1000, method = isSample ? "rows" : "parametric", seed = 0, level = ONE_SIGMA } = options;
  // A mistake in a formula is to show before the refits, not after them.
  derive(optimum.estimate, options.derive ?? [], optimum.derived);
  return { replicates, method, seed, level, derive: options.derive ?? [] };
}

/** `refits` are what a `replicator` gave for each index. */
export function summariseBootstrap(
  { estimate, derived, fcn }: Optimum,
  { method, seed, replicates, level, derive: further }: BootstrapPlan,
  refits: readonly (Float64Array | undefined)[],
): Bootstrap {
  const named = [...estimate.names, ...Object.keys(estimate.ties), ...Object.keys(derived)];
  const [names, formulas] = [
    [...named, ...further],
    [...named.map(formatName), ...further],
  ];
  const evaluate = compileFormulas(estimate, formulas, derived);
  const good = refits.filter((x) => x !== undefined);
  const values = new Float64Array(names.length);
  const samples = names.map((): number[] => []);
  // What the data do not determine stays where each refit started, which says nothing of its spread.
  const isDetermined = derive(estimate, formulas, derived).map(({ error }) => !Number.isNaN(error));
  for (const x of good) {
    evaluate(x, values);
    values.forEach((value, k) => samples[k].push(isDetermined[k] ? value : NaN));
  }
  const byName = <Figure>(figure: (sample: number[]) => Figure): Record<string, Figure> =>
    Object.fromEntries(names.map((name, k) => [name, figure(samples[k])]));
  const [errors, intervals] = [byName(standardDeviation), byName((sample) => percentiles(sample, level))];
  const failed = replicates - good.length;
  // On a limit the bootstrap is not consistent (Andrews, 2000).
  const atLimit = fcn.freeParameters().filter(isAtLimit);
  const warnings = [
    ...replicateWarnings(replicates, failed, level),
    ...atLimit.map(({ name }) => bootstrapAtLimit(name)),
  ];
  return { method, seed, replicates, failed, level, errors, intervals, samples: byName((sample) => sample), warnings };
}

function standardDeviation(sample: readonly number[]): number {
  if (sample.length < 2) return NaN;
  const mean = sample[0] + sample.reduce((sum, value) => sum + (value - sample[0]), 0) / sample.length;
  return Math.sqrt(sample.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (sample.length - 1));
}

function percentiles(sample: readonly number[], level: number): { lower: number; upper: number } {
  const sorted = Float64Array.from(sample.some(Number.isNaN) ? [] : sample).sort();
  return { lower: quantileOf(sorted, (1 - level) / 2), upper: quantileOf(sorted, (1 + level) / 2) };
}

function replicateWarnings(replicates: number, failed: number, level: number): Warning[] {
  const warnings: Warning[] = [];
  const tail = (1 - level) / 2;
  if (failed > 0.2 * tail * replicates) warnings.push(refitsFailed(failed, replicates));
  if (tail * replicates < MIN_IN_TAIL) warnings.push(fewReplicates(replicates, Math.ceil(MIN_IN_TAIL / tail)));
  return warnings;
}
