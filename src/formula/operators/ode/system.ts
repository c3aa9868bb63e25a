// Takes differential equations out of a model's graph. Their parameters and inputs become arguments, so that the
// responses and groups of a fit have one system, which is compiled once.
import { BoundedCache } from "../../../bounded-cache.js";
import { Graph, type Node } from "../../graph/graph.js";
import type { EquationSystem } from "../../graph/node.js";
import { reachable, substituteAll } from "../../graph/traverse.js";

/** A state at some x, as a node of the model's graph. */
export type StateBuilder = (state: number, x: Node) => Node;

const systems = new BoundedCache<EquationSystem>(32);
const serialNumbers = new WeakMap<object, number>();
let serialCount = 0;

/** `written` is in terms of the `variables`: the states, and then x. */
export function solutionOf(
  graph: Graph,
  written: Omit<EquationSystem, "parameterCount" | "inputCount">,
  variables: readonly Node[],
  isRough: boolean,
): StateBuilder {
  const { names, rates, initial, doses, origin } = written;
  const roots = [...rates, ...initial, ...doses.map(({ amount }) => amount)];
  const nodes = reachable(roots);
  const parameters = nodes.filter(({ op }) => op === "parameter").sort((a, b) => a.value - b.value);
  const inputs = nodes.filter(({ op, args }) => op === "input" && args[2] === variables[names.length]);
  const own = new Graph();
  const replacements = new Map([
    ...[...parameters, ...inputs].map((node, j) => [node, own.parameter(j)] as const),
    ...variables.map((node, i) => [node, own.add(own.column(i), own.constant(i < names.length ? 0 : origin))] as const),
  ]);
  const parts = substituteAll(own, roots, replacements);
  const counts = { parameterCount: parameters.length, inputCount: inputs.length };
  const key = JSON.stringify([names, origin, counts, doses.map(({ state }) => state), listing(parts)]);
  const system = systems.get(key, () => ({
    ...{ names, origin, ...counts },
    rates: parts.slice(0, names.length),
    initial: parts.slice(names.length, 2 * names.length),
    doses: doses.map(({ state }, k) => ({ state, amount: parts[2 * names.length + k] })),
  }));
  const given = [
    graph.tuple(parameters),
    graph.tuple(inputs.map(({ args }) => args[1])),
    graph.constant(Number(isRough)),
  ];
  return (state, x) => graph.operator("state", graph.tuple([graph.constant(state)]), graph.system(system), x, ...given);
}

/** Text that is equal for equal expressions. */
function listing(roots: readonly Node[]): string {
  const nodes = reachable(roots).map(
    ({ id, op, args, value, samples }) =>
      `${id} ${op} ${samples ? serialNumberOf(samples) : value} ${args.map((arg) => arg.id).join()}`,
  );
  return [...nodes, ...roots.map(({ id }) => id)].join(";");
}

function serialNumberOf(object: object): number {
  if (!serialNumbers.has(object)) serialNumbers.set(object, serialCount++);
  return serialNumbers.get(object) as number;
}
