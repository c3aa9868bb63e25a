// A model that is a formula.
import { listNames } from "../did-you-mean.js";
import { Graph } from "../formula/graph/graph.js";
import { lowerValue } from "../formula/graph/lower.js";
import type { Node, Samples } from "../formula/graph/node.js";
import { isComplex, requireReal, type Value, ValueAlgebra } from "../formula/graph/values.js";
import { parseModel } from "../formula/syntax/parse.js";
import { Locals, namesIn } from "../formula/syntax/scope.js";
import type { LeftSide } from "../formula/syntax/statements.js";
import { formatHead, formatName, formatSyntax, type Syntax, syntaxError } from "../formula/syntax/syntax.js";
import type { Body, EquationNames, ModelOutput, ModelScope, Term } from "./body.js";
import { derivedIn, naturalLimits, rolesIn } from "./components.js";
import { expand } from "./expand.js";
import { type Component, Inliner } from "./inline.js";
import type { Library } from "./library.js";

/** Stands for a column's samples until there are data. */
export const NO_SAMPLES: Samples = { x: Float64Array.of(0, 1), y: Float64Array.of(1, 1) };

/** A formula whose models have been inlined, as a value of the graph. */
function valueOf(graph: Graph, inlined: Syntax, library: Library, scope: ModelScope): Value {
  const call = (name: string, args: Node[]): Node | undefined => {
    if (name === "pdf") return scope.normalise(args[0]);
    return name === "range_fraction" && args.length === 1 ? scope.fractionOfRange(args[0]) : undefined;
  };
  return lowerValue(graph, inlined, {
    ...scope,
    variable: scope.variables.at(0),
    call,
    functionNames: ["pdf", ...library.names],
  });
}

/** Builds a formula once and discards it, so that its mistakes are reported before there are any data. */
export function trialValue(inlined: Syntax, library: Library): Value {
  const graph = new Graph();
  const same = (node: Node): Node => node;
  const scope = {
    value: () => graph.parameter(0),
    variables: [],
    samples: () => NO_SAMPLES,
    normalise: same,
    fractionOfRange: same,
  };
  return valueOf(graph, inlined, library, scope);
}

function termsOf(syntax: Syntax): Syntax[] {
  if (syntax.kind !== "operators" || !["+", "-"].includes(syntax.operators[0])) return [syntax];
  return syntax.args.map((term, k) =>
    syntax.operators[k - 1] === "-" ? { ...term, kind: "negate", args: [term] } : term,
  );
}

function entriesOf(locals: Locals): readonly Syntax[] {
  return locals.result.kind === "list" ? locals.result.args : [locals.result];
}

/** `written` and `inlined` are the same formula before and after its models are written out. */
function outputsOf(written: Locals, inlined: Locals, library: Library, left: string | undefined): ModelOutput[] {
  return entriesOf(written).flatMap((entry, k) => {
    const curve = inlined.around(entriesOf(inlined)[k]);
    const parts = isComplex(trialValue(curve, library)) ? (["re", "im"] as const) : [undefined];
    const name =
      entry === written.result && left !== undefined
        ? left
        : entry.kind === "name" && (written.definitions.has(entry.name) || written.isState(entry.name))
          ? entry.name
          : undefined;
    return parts.map((part): ModelOutput => {
      const builder =
        (syntax: Syntax): Term["build"] =>
        (graph, scope) =>
          new ValueAlgebra(graph, scope.isOutline === true).part(part ?? "re", valueOf(graph, syntax, library, scope));
      const asTerm = (term: Syntax): Term => ({
        label: formatSyntax(term),
        build: builder(new Inliner(library).inline(written.around(term))),
      });
      return {
        part,
        name: part ? undefined : name,
        build: builder(curve),
        terms: () => termsOf(written.resolve(entry)).map(asTerm),
      };
    });
  });
}

export function formulaBody(formula: string, library: Library, x: readonly string[] | undefined): Body {
  const { syntax: parsed, left } = parseModel(formula, library.defined);
  const declaredVariables = declaredIn(left, new Locals(parsed));
  const expansion = expand(parsed, library, declaredVariables ?? x);
  const { syntax, brought } = expansion;
  const inliner = new Inliner(library);
  const components: Component[] = [];
  const [written, inlined] = [new Locals(syntax), new Locals(inliner.inline(syntax, components))];
  if (inlined.system && !inlined.usesIn(inlined.result).hasStates)
    throw syntaxError(
      written.result,
      "The curve uses no state of the equations.",
      `Write what was measured in terms of ${listNames(inlined.system.states.map(({ name }) => name))}.`,
    );
  const outputs = outputsOf(written, inlined, library, left?.name);
  const derived = derivedIn(components, inliner, expansion, inlined);
  for (const quantity of derived.values()) trialValue(quantity, library);
  const { values, columns } = inlined.allUsesIn(inlined.result);
  const names = namesIn(syntax).filter(
    (name) => values.has(name) || !columns.some((use) => name === use.x || name === use.y),
  );
  if (left && names.includes(left.name)) {
    const remedy =
      'For an implicit equation, write solve(left == right, u). A statement that begins with a sign needs a ";" before it.';
    throw syntaxError(left, `"${left.name}" is the curve, and cannot also stand in its formula.`, remedy);
  }
  const isExpression = left === undefined && syntax.kind !== "program";
  const quantities = quantitiesOf(inlined, library);
  const needed = new Locals(written.around(written.result)).definitions;
  return {
    label: expansion.numbers.size === 0 && isExpression && !formula.includes("#") ? formula : labelOf(written, left),
    outputs,
    isExpression,
    declaredVariables,
    columnUses: columns,
    equations: equationNames(inlined),
    quantities,
    unusedLocals: [...written.definitions.keys()].filter((name) => !needed.has(name) && !quantities?.has(name)),
    names,
    hasNames: true,
    writtenNames: names.filter((name) => !brought.has(name)),
    limits: naturalLimits(components),
    derived: new Map([...derived].map(([name, quantity]) => [name, inliner.format(quantity)])),
    roles: rolesIn(components, inliner),
  };
}

function declaredIn(left: LeftSide | undefined, { system }: Locals): readonly string[] | undefined {
  if (left?.variables.length) return left.variables;
  return system?.variable === undefined ? undefined : [system.variable];
}

function equationNames(locals: Locals): EquationNames | undefined {
  const { system, result } = locals;
  if (system === undefined) return undefined;
  const namesOf = (local: string): string[] => (locals.isState(local) ? [] : [...locals.usesOf(local).values]);
  const initial = system.states.flatMap((state) => namesOf(state.initial));
  return {
    states: system.states.map(({ name }) => name),
    origin: system.origin,
    continuous: [...system.states.flatMap(({ rate }) => namesOf(rate)), ...initial, ...locals.usesIn(result).values],
    initial,
    doses: system.doses.map(({ state, amount }) => ({ state: system.states[state].name, names: namesOf(amount) })),
  };
}

/** The states, their rates, and the local names that depend on them and on nothing that the curve lacks. */
function quantitiesOf(locals: Locals, library: Library): Map<string, Term> | undefined {
  const { system, formula, result } = locals;
  if (system === undefined) return undefined;
  const known = locals.allUsesIn(result).values;
  const isUsable = (name: string): boolean =>
    locals.usesOf(name).hasStates && [...locals.usesOf(name).values].every((used) => known.has(used));
  const names = [...system.states.map(({ name }) => name), ...[...locals.definitions.keys()].filter(isUsable)];
  const termOf = (name: string): Term => ({
    label: name,
    build(graph, scope) {
      const syntax: Syntax = { source: formula.source, start: 0, end: 0, kind: "name", name };
      return requireReal(valueOf(graph, locals.around(syntax), library, scope), syntax, `"${name}" is complex.`);
    },
  });
  return new Map(names.map((name) => [name, termOf(name)]));
}

/** The formula on one line, without its comments. */
function labelOf({ definitions, result, system }: Locals, left: LeftSide | undefined): string {
  const variables = left?.variables.length ? `(${left.variables.map(formatName).join(", ")})` : "";
  const curve = (left ? `${formatName(left.name)}${variables} ${left.sign} ` : "") + formatSyntax(result);
  return [
    ...Array.from(definitions, ([name, formula]) => `${formatHead(name, system)} ${formatSyntax(formula)}`),
    curve,
  ].join("; ");
}
