import { suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import type { Graph, Node } from "../../formula/graph/graph.js";
import { lower, type Scope } from "../../formula/graph/lower.js";
import { parse } from "../../formula/syntax/parse.js";
import { namesIn } from "../../formula/syntax/scope.js";

/** `{ name: formula of other parameters }` */
export type Ties = Readonly<Record<string, string>>;

/** The names, then all those that their ties bring in. */
export function followTies(names: readonly string[], ties: Ties): string[] {
  const found = new Set(names);
  const finished = new Set<string>();
  const visit = (name: string, path: readonly string[]): void => {
    found.add(name);
    if (!Object.hasOwn(ties, name) || finished.has(name)) return;
    if (path.includes(name)) {
      const circle = [...path.slice(path.indexOf(name)), name].join(" → ");
      throw new HippofitError(
        "circular-tie",
        `The ties are circular: ${circle}. Leave one of these parameters untied.`,
      );
    }
    for (const other of namesIn(parse(ties[name]))) visit(other, [...path, name]);
    finished.add(name);
  };
  for (const name of names) visit(name, []);
  return [...found];
}

/** A scope in which `names[k]` is the graph's parameter k, and a tied name is its formula. */
export function parameterScope(graph: Graph, names: readonly string[], ties: Ties): Scope {
  const tied = new Map<string, Node>();
  const value = (name: string): Node => {
    if (names.includes(name)) return graph.parameter(names.indexOf(name));
    if (!Object.hasOwn(ties, name)) {
      const remedy = suggest(name, [...names, ...Object.keys(ties)], "parameters");
      throw new HippofitError("unknown-parameter", `"${name}" is not a parameter of the model. ${remedy}`);
    }
    const node = tied.get(name) ?? lower(graph, parse(ties[name]), { value });
    tied.set(name, node);
    return node;
  };
  return { value };
}
