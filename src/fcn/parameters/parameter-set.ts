import { rule } from "../../check.js";
import { listNames, suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { mapped } from "../../mapped.js";
import { vectorOf } from "../../math/vector.js";
import type { Model } from "../../models/model.js";
import type { Bounds } from "../../optimize/solver.js";
import type { NoiseParameters } from "../curve/curve.js";
import type { Problem } from "../problem.js";
import { effectiveValue, isFree, newParameter, type Parameter } from "./parameter.js";

/** What has been set for each parameter, by name. It outlives any one table or cut. */
export type ParameterStates = Map<string, Parameter>;

/** The independent parameters of a problem in order, as live views of their states. */
export class ParameterSet {
  private constructor(
    readonly all: readonly Parameter[],
    private readonly problem?: Problem,
  ) {}

  static of(problem: Problem, states: ParameterStates): ParameterSet {
    const all: Parameter[] = [];
    for (const { curve, parameterNames } of problem.dataSets) {
      problem.indicesOf(parameterNames).forEach((index, k) => {
        all[index] ??= stateOf(states, parameterNames[k], curve.parameters[k], curve.model, curve.noise);
      });
    }
    return new ParameterSet(all, problem);
  }

  /** Before there are data, every name of the model but the `others` is taken for a parameter. */
  static ofModel(model: Model, others: readonly string[], states: ParameterStates): ParameterSet {
    return new ParameterSet(
      model.names.filter((name) => !others.includes(name)).map((name) => stateOf(states, name, name, model)),
    );
  }

  /** The parameters that a name or an index stands for. `where` tells a message what was being set. */
  select(which: string | number, where: string): Parameter[] {
    const names = typeof which === "number" ? [this.all[which]?.name] : (this.problem?.named(which, where) ?? [which]);
    return mapped(names, (name) => {
      const parameter = this.all.find((each) => each.name === name);
      if (parameter) return parameter;
      const tie = this.problem?.ties[name];
      const remedy =
        tie === undefined
          ? suggest(String(which), namesOf(this.all), "parameters")
          : `It is tied to ${tie}; remove the tie, or use a constraint.`;
      throw new HippofitError(
        "unknown-parameter",
        `In ${where}: ${JSON.stringify(which)} is not an independent parameter. ${remedy}`,
      );
    });
  }

  setFixedFlags(flags: readonly (boolean | number)[] | Readonly<Record<string, boolean>>): void {
    rule("a list, or an object by name", (value) => typeof value === "object" && value !== null)(
      flags,
      "The fixed flags",
    );
    if (Array.isArray(flags)) requireOneEach(flags, this.all, "fixed flags");
    for (const [key, flag] of Array.isArray(flags) ? flags.entries() : Object.entries(flags)) {
      for (const parameter of this.select(key, "the fixed flags")) parameter.fixed = Boolean(flag);
    }
  }

  setLimits(which: string | number, lower: number, upper: number): void {
    for (const parameter of this.select(which, "limits")) {
      if (!(lower <= upper && lower < Infinity && upper > -Infinity)) {
        const cause = `The limits of "${parameter.name}", ${lower} to ${upper}, are reversed or hold no number.`;
        throw new HippofitError("reversed-limits", `${cause} Give the lower limit first.`);
      }
      parameter.lower = lower;
      parameter.upper = upper;
    }
  }

  setStepSize(which: string | number, size: number): void {
    for (const parameter of this.select(which, "the step sizes")) {
      if (!(size > 0 && size < Infinity)) {
        throw new HippofitError(
          "bad-step",
          `The step size of "${parameter.name}" is ${size}. It must be a positive number.`,
        );
      }
      parameter.stepSize = size;
    }
  }

  setFreeValues(values: ArrayLike<number>): void {
    const free = this.free();
    requireOneEach(values, free, "values");
    for (let k = 0; k < free.length; k++) free[k].value = values[k];
  }

  /** The values that the cost sees, free or not. */
  values(): number[] {
    return mapped(this.all, effectiveValue);
  }

  free(): Parameter[] {
    return this.all.filter(isFree);
  }

  freeIndices(): number[] {
    return mapped(this.all, (_, index) => index).filter((index) => isFree(this.all[index]));
  }

  /** The free values. A linear fit needs none, and starts from zero. */
  start(isLinear: boolean): Float64Array {
    const missing = this.all.filter((parameter) => Number.isNaN(effectiveValue(parameter)));
    if (missing.length > 0 && !(isLinear && missing.every(isFree))) {
      const cause = `There is no starting value for ${listNames(namesOf(missing))}.`;
      throw new HippofitError("no-start", `${cause} Give a start, or let fit() search for one.`);
    }
    for (const parameter of missing) parameter.value = 0;
    return vectorOf(this.free(), effectiveValue);
  }

  bounds(): Bounds {
    const free = this.free();
    return { lower: vectorOf(free, ({ lower }) => lower), upper: vectorOf(free, ({ upper }) => upper) };
  }
}

/** A group's parameter begins as a copy of `own`, the one that it is named after. */
function stateOf(states: ParameterStates, name: string, own: string, model: Model, noise?: NoiseParameters): Parameter {
  const known = states.get(name);
  if (known) return known;
  const general = states.get(own);
  const parameter = general ? { ...general, name } : newParameter(name, own, model);
  if (!general && noise?.nonNegative.includes(own)) parameter.lower = 0;
  states.set(name, parameter);
  return parameter;
}

function namesOf(parameters: readonly Parameter[]): string[] {
  return parameters.map(({ name }) => name);
}

function requireOneEach(given: ArrayLike<unknown>, parameters: readonly Parameter[], what: string): void {
  if (given.length === parameters.length) return;
  const cause = `${given.length} ${what} were given for ${parameters.length} parameters.`;
  throw new HippofitError("bad-length", `${cause} Give one for each of ${listNames(namesOf(parameters))}.`);
}
