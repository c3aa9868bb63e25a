import { BoundedCache } from "../../../bounded-cache.js";
import type { Node } from "../../graph/graph.js";
import { type EquationSystem, isConstant, type Samples } from "../../graph/node.js";
import type { Rows } from "../../kernel/kernel.js";
import { valueAt } from "../../structure/value-at.js";
import type { Differentiator, Operator } from "../operator.js";
import { columnEvaluator, type Compiler } from "../sampler.js";
import { CompiledSystem } from "./compiled-system.js";
import { solutionAt } from "./dense-solution.js";
import { stopsOf } from "./schedule.js";
import { type Derivative, SensitivityEquations } from "./sensitivities.js";

/** The relative error allowed in one step, and the most steps. The rough solution serves the search for a start. */
const ACCURATE = { tolerance: 1e-8, maxSteps: 50_000 };
const ROUGH = { tolerance: 1e-6, maxSteps: 1500 };
const SECOND_ORDER_TOLERANCE = 1e-6;
/** The error of a solution is typically within this many times that of one step. */
const ERROR_GROWTH = 10;
/** In place of a parameter's number, a derivative in x. */
const BY_X = -1;

const compiledSystems = new WeakMap<EquationSystem, BoundedCache<CompiledSystem>>();

/**
 * `state(component, system, x, parameters, inputs, isRough)`: the solution of differential equations. The component is a
 * tuple of the state's number and of the numbers of the parameters that it is differentiated by.
 */
export const STATE: Operator = {
  gradient(graph, { args: [component, ...rest] }, wrt, differentiate) {
    const [, x, parameters] = rest;
    const [state, ...by] = component.args;
    const terms = [x, ...parameters.args].map((argument, k) => {
      const further = [...by, graph.constant(k === 0 ? BY_X : k - 1)].sort((a, b) => a.value - b.value);
      const partial = graph.operator("state", graph.tuple([state, ...further]), ...rest);
      return differentiate(graph, argument, wrt).map((change) => graph.multiplyNoNaN(change, partial));
    });
    return wrt.map((_, j) => graph.sum(terms.map((each) => each[j])));
  },

  prepare(nodes, compile, differentiate) {
    const solve = solver(nodes, compile, differentiate);
    return (parameters, rows) => solve(parameters, rows).columns;
  },

  failure: (node, parameters, rows, compile, differentiate) =>
    solver([node], compile, differentiate)(parameters, rows).failure,
  precision: (node) => ERROR_GROWTH * settingsOf(node).tolerance,
  work: () => 20,
  outline: ({ args: [component] }, outline) => outline.sizeOfState(component.args[0].value),
};

function settingsOf({ args }: Node): typeof ACCURATE {
  return isConstant(args[5], 0) ? ACCURATE : ROUGH;
}

function solver(
  nodes: readonly Node[],
  compile: Compiler,
  differentiate: Differentiator,
): (parameters: Float64Array, rows: Rows) => ReturnType<typeof solutionAt> {
  const [, leaf, x, given, tables] = nodes[0].args;
  const system = leaf.system as EquationSystem;
  const components = nodes.map(({ args }) => {
    const [state, ...by] = args[0].args.map(({ value }) => value);
    return { state, derivative: by.filter((j) => j !== BY_X), order: by.filter((j) => j === BY_X).length };
  });
  const derivatives = withAllParts(components.map(({ derivative }) => derivative));
  const cache = compiledSystems.get(system) ?? new BoundedCache<CompiledSystem>(32);
  compiledSystems.set(system, cache);
  const compiled = cache.get(
    JSON.stringify([derivatives, compile.backend]),
    () => new CompiledSystem(new SensitivityEquations(system, derivatives, differentiate), compile.scalars),
  );
  const inputs = tables.args.map(({ samples }) => samples as Samples);
  const { tolerance: own, maxSteps } = settingsOf(nodes[0]);
  // Second derivatives only correct JᵀJ, so they need fewer digits.
  const tolerance = derivatives.some(({ length }) => length > 1) ? Math.max(own, SECOND_ORDER_TOLERANCE) : own;
  const problem = { system, compiled, inputs, stops: stopsOf(inputs), tolerance, maxSteps };
  const wanted = components.map(({ state, derivative, order }) => ({
    index: compiled.equations.offsetOf(derivative) + state,
    order,
  }));
  const placesAt =
    x.op === "column" ? (_: Float64Array, rows: Rows) => [rows.columns[x.value]] : columnEvaluator([x], compile);
  return (parameters, rows) => {
    const values = given.args.map((node) => valueAt(node, [], parameters));
    return solutionAt(problem, values, placesAt(parameters, rows)[0], wanted);
  };
}

/** The derivatives with all the lower ones that their equations need, in order. */
function withAllParts(derivatives: readonly Derivative[]): Derivative[] {
  const found = new Map<string, Derivative>();
  const add = (derivative: Derivative): void => {
    if (found.has(derivative.join())) return;
    found.set(derivative.join(), derivative);
    derivative.forEach((_, k) => add(derivative.toSpliced(k, 1)));
  };
  derivatives.forEach(add);
  const compare = (a: Derivative, b: Derivative): number =>
    a.length - b.length || (a.map((j, k) => j - b[k]).find(Boolean) ?? 0);
  return [...found.values()].sort(compare);
}
