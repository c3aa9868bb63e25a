// The statements of differential equations: `A' = …` or `dA/dt = …`, `A(0) = …` and `A += …`.
import { suggest } from "../../did-you-mean.js";
import { formatName, type SourceSpan, type Syntax, syntaxError, type SystemNames } from "./syntax.js";

/** The left side of such a statement. The name of a rate is that of the derivative, with its primes. */
export type EquationSide = SourceSpan & { readonly name: string } & (
    | { readonly kind: "rate"; readonly variable?: string }
    | { readonly kind: "initial"; readonly at: number }
    | { readonly kind: "dose" }
  );

export interface Equation {
  readonly left: EquationSide;
  readonly formula: Syntax;
}

const MAX_STATES = 200;

const withoutPrimes = (name: string): string => name.replace(/'+$/, "");

/** Checks that the equations make a whole system, and adds the formula of each to the `definitions`. */
export function systemOf(equations: readonly Equation[], definitions: Map<string, Syntax>): SystemNames {
  const names = stateNames(equations, definitions);
  const [origin] = equations.flatMap(({ left }) => (left.kind === "initial" ? [left.at] : []));
  const [variable] = equations.flatMap(({ left }) => (left.kind === "rate" && left.variable) || []);
  const heads = new Map<string, string>();
  const doses: SystemNames["doses"][number][] = [];
  for (const { left, formula } of equations) {
    const define = (local: string, head: string): void => {
      definitions.set(local, formula);
      heads.set(local, head);
    };
    const { name } = left;
    if (left.kind === "rate") {
      if (left.variable !== undefined && left.variable !== variable)
        throw syntaxError(left, `Another rate is in "${variable}".`, "Write all rates in one variable.");
      define(name, left.variable ? `d${withoutPrimes(name)}/d${variable} =` : `${name} =`);
    } else if (!names.has(name)) {
      throw syntaxError(left, `"${name}" is not a state.`, notStateRemedy(name, names));
    } else if (left.kind === "dose") {
      const amount = `${name} += ${doses.length}`;
      doses.push({ state: [...names.keys()].indexOf(name), amount });
      define(amount, `${name} +=`);
    } else if (left.at !== origin) {
      const remedy = `All must stand at one x. Write ${name}(${origin}) = …, with a parameter if the value there is unknown.`;
      throw syntaxError(left, `This initial value is at ${left.at}, and another at ${origin}.`, remedy);
    } else if (heads.has(`${name}(${origin})`)) {
      throw syntaxError(left, `The initial value of "${name}" is given twice.`, "Keep one of them.");
    } else define(`${name}(${origin})`, `${name}(${origin}) =`);
  }
  const states = Array.from(names, ([name, left]) => {
    const initial = `${name}(${origin ?? 0})`;
    if (heads.has(initial)) return { name, rate: `${name}'`, initial };
    const fitted = name.includes("'") ? "v0" : `${name}0`;
    const remedy = `Add ${initial} = ${fitted} to fit it, or ${initial} = 0 if it is known.`;
    throw syntaxError(left, `The state "${name}" has no initial value.`, remedy);
  });
  return { states, doses, origin, variable, heads };
}

/** Each state, with the equation that brings it. */
function stateNames(
  equations: readonly Equation[],
  definitions: ReadonlyMap<string, Syntax>,
): Map<string, EquationSide> {
  const names = new Map<string, EquationSide>();
  for (const { left } of equations.filter((each) => each.left.kind === "rate")) {
    const base = withoutPrimes(left.name);
    if (names.has(base))
      throw syntaxError(left, `The equation of "${base}" is given twice.`, "Add the terms up in one equation.");
    if (definitions.has(base))
      throw syntaxError(left, `"${base}" has both a formula and a rate.`, "Give one of them another name.");
    for (let name = base; name !== left.name; name += "'") names.set(name, left);
    if (names.size > MAX_STATES)
      throw syntaxError(left, `The equations have more than ${MAX_STATES} states.`, "Combine some of them.");
  }
  return names;
}

function notStateRemedy(name: string, states: ReadonlyMap<string, unknown>): string {
  if (states.has(name.slice(0, -1)) && name.endsWith("'")) return "It follows from its equation, so leave this out.";
  return `Give its rate as ${name}' = …${states.size > 0 ? `. ${suggest(name, [...states.keys()], "states")}` : "."}`;
}

/** A formula in which `A(0)` is the initial value, and every derivative is that of a state. */
export function withStatesResolved(syntax: Syntax, system: SystemNames | undefined): Syntax {
  if (syntax.kind === "number") return syntax;
  const states = system?.states ?? [];
  if (syntax.kind === "name") {
    const { name } = syntax;
    if (syntax.isVerbatim && !states.some(({ rate }) => rate === name)) {
      const remedy = `Give the equation ${withoutPrimes(name)}' = … first. A column with this name goes in backticks: ${formatName(name)}.`;
      throw syntaxError(syntax, `No differential equation gives "${name}".`, remedy);
    }
    if (system?.variable !== undefined && name === `d${system.variable}`)
      throw syntaxError(syntax, `"${name}" can stand only on the left of an equation.`, "Write A' for dA/dt here.");
    return syntax;
  }
  const state = syntax.kind === "call" ? states.find(({ name }) => name === syntax.name) : undefined;
  if (state && syntax.args.length !== 1)
    throw syntaxError(
      syntax,
      `The state "${state.name}" takes one argument, its x.`,
      `To multiply, write ${state.name}*(…).`,
    );
  if (state && numberIn(syntax.args[0]) === system?.origin)
    return {
      source: syntax.source,
      start: syntax.start,
      end: syntax.end,
      kind: "name",
      name: state.initial,
      isVerbatim: true,
    };
  return { ...syntax, args: syntax.args.map((arg) => withStatesResolved(arg, system)) };
}

function numberIn(syntax: Syntax): number {
  if (syntax.kind === "negate") return -numberIn(syntax.args[0]);
  return syntax.kind === "number" && !syntax.isImaginary ? syntax.value : NaN;
}
