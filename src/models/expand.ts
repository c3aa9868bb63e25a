import { nearestName } from "../did-you-mean.js";
import { Locals, writtenIn } from "../formula/syntax/scope.js";
import { type CallSyntax, errorAt, type Syntax } from "../formula/syntax/syntax.js";
import type { Library } from "./library.js";
import { numberClashes, numbered } from "./numbering.js";
import type { Template } from "./template.js";

/** A formula in which every model has its arguments. */
export interface Expansion {
  readonly syntax: Syntax;
  /** The parameters that models brought with them. */
  readonly brought: ReadonlySet<string>;
  /** The numbers given to the calls whose parameters clashed. */
  readonly numbers: ReadonlyMap<Syntax, number | undefined>;
}

interface OpenCall {
  readonly call: CallSyntax;
  readonly template: Template;
  /** Its parameters, less an amplitude that `pdf` would cancel. */
  readonly names: readonly string[];
}

/** Shorter names are too often meant as a constant to be taken for misspelt models. */
const SHORTEST_MISSPELLING = 5;

/** Fills in empty brackets, with `x` for the variables if it is given. */
export function expand(written: Syntax, library: Library, x: readonly string[] = ["x"]): Expansion {
  const root = callIfBare(written, library);
  const open = findOpenCalls(root, library, false);
  const given = numberClashes(open, [
    ...writtenIn(root),
    ...(root.kind === "program" ? root.locals : []),
    ...(new Locals(root).system?.states.map(({ name }) => name) ?? []),
    ...x,
  ]);
  const filled = new Map<Syntax, Syntax>(open.map((one, k) => [one.call, fill(one, given[k], x)]));
  const rebuild = (part: Syntax): Syntax =>
    filled.get(part) ?? ("args" in part ? { ...part, args: part.args.map(rebuild) } : part);
  return {
    syntax: open.length === 0 ? root : rebuild(root),
    brought: new Set(open.flatMap(({ names }, k) => names.map((name) => numbered(name, given[k])))),
    numbers: new Map([...filled.values()].map((call, k) => [call, given[k]])),
  };
}

/** A model's name is that model only as the whole formula. Anywhere else it is a name like any other. */
function callIfBare(syntax: Syntax, library: Library): Syntax {
  if (syntax.kind !== "name" || syntax.source[syntax.start] === "`") return syntax;
  const { name } = syntax;
  if (library.names.includes(name)) return { ...syntax, kind: "call", args: [] };
  const nearest = name.length < SHORTEST_MISSPELLING ? undefined : nearestName(name, library.names);
  if (nearest === undefined || nearest === "constant") return syntax;
  const remedy = `Did you mean "${nearest}"? For a constant with this name, write constant(x, ${name}).`;
  throw errorAt(syntax, "unknown-model", `There is no model "${name}".`, remedy);
}

function findOpenCalls(syntax: Syntax, library: Library, isNormalised: boolean): OpenCall[] {
  if (!("args" in syntax)) return [];
  const template = syntax.kind === "call" && library.find(syntax);
  if (template && library.isOpen(syntax)) {
    const names = template.parameters.filter((name) => !isNormalised || name !== template.amplitude);
    return [{ call: syntax, template, names }];
  }
  return syntax.args.flatMap((arg) => findOpenCalls(arg, library, syntax.kind === "call" && syntax.name === "pdf"));
}

function fill({ call, template, names }: OpenCall, number: number | undefined, x: readonly string[]): CallSyntax {
  const count = template.variables.length;
  if (count > x.length) {
    const remedy = `Give ${count} columns as x, or write all of ${template.signature}.`;
    throw errorAt(call, "wrong-arguments", `The model ${call.name} has ${count} variables.`, remedy);
  }
  const place = { source: call.source, start: call.start, end: call.end };
  const named = (name: string): Syntax => ({ ...place, kind: "name", name });
  const parameters = template.parameters.map(
    (name): Syntax => (names.includes(name) ? named(numbered(name, number)) : { ...place, kind: "number", value: 1 }),
  );
  return { ...call, args: [...x.slice(0, count).map(named), ...parameters] };
}
