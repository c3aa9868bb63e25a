// From the statements of a formula to one syntax tree.
import { type Equation, type EquationSide, systemOf, withStatesResolved } from "./equations.js";
import { errorAt, formatName, type SourceSpan, type Syntax, syntaxError } from "./syntax.js";

/** `name = …`, `name ~ …` or `name(variables) = …` */
export interface LeftSide extends SourceSpan {
  readonly kind: "definition";
  readonly name: string;
  readonly variables: readonly string[];
  readonly sign: "=" | "~";
}

export interface Statement {
  readonly left?: LeftSide | EquationSide;
  readonly formula: Syntax;
}

const MAX_STATEMENTS = 500;
/** In levels of the tree with its local names written out. It keeps recursive walks from overflowing the stack. */
const MAX_DEPTH = 1000;

export function programOf(statements: readonly Statement[]): Syntax {
  const { left: last, formula: result } = statements[statements.length - 1];
  if (last !== undefined && last.kind !== "definition")
    throw syntaxError(
      last,
      "The last statement must be the curve.",
      `Add what was measured, as in "; ${last.name.replaceAll("'", "")}".`,
    );
  if (statements.length > MAX_STATEMENTS)
    throw errorAt(
      result,
      "formula-too-long",
      `The formula has more than ${MAX_STATEMENTS} statements.`,
      "Write repeated terms with sum(f, k, first, last).",
    );
  const definitions = new Map<string, Syntax>();
  const equations: Equation[] = [];
  for (const { left, formula } of statements.slice(0, -1)) {
    if (left !== undefined && left.kind !== "definition") {
      equations.push({ left, formula });
      continue;
    }
    if (left === undefined)
      throw syntaxError(
        formula,
        "Only the last statement can stand without a name.",
        "Write name = … to define a name, [f, g] for several responses, and commas between arguments.",
      );
    if (left.variables.length > 0 || left.sign === "~")
      throw syntaxError(
        left,
        "Only the last statement, the curve, can be written like this.",
        `Write ${formatName(left.name)} = … for a local name. A function with arguments goes in define, and an initial value stands at a number: ${left.name}(0) = ….`,
      );
    if (definitions.has(left.name))
      throw syntaxError(left, `"${left.name}" is defined twice.`, "Give each formula a name of its own.");
    definitions.set(left.name, formula);
  }
  const system = equations.length > 0 ? systemOf(equations, definitions) : undefined;
  const curve = withStatesResolved(result, system);
  if (definitions.size === 0) return curve;
  for (const [name, formula] of definitions) definitions.set(name, withStatesResolved(formula, system));
  checkDefinitions(definitions, curve);
  const { source, end } = curve;
  const [locals, args] = [[...definitions.keys()], [...definitions.values(), curve]];
  return { source, start: 0, end, kind: "program", locals, args, system };
}

/** No name may be defined by itself, or so deeply by others that it could not be compiled. */
function checkDefinitions(definitions: ReadonlyMap<string, Syntax>, result: Syntax): void {
  const depths = new Map<string, number>();
  const depthOf = (part: Syntax, path: readonly string[], bound: readonly string[], above: number): number => {
    if (above > MAX_DEPTH) {
      const cause = `With its local names written out, the formula is nested more than ${MAX_DEPTH} levels deep.`;
      throw errorAt(part, "formula-too-deep", cause, "Put fewer of them inside one another.");
    }
    if (part.kind === "number") return 1;
    if (part.kind !== "name") {
      const inFirst = part.kind === "functional" && part.variable ? [...bound, part.variable] : bound;
      return (
        1 +
        part.args.reduce((most, arg, k) => Math.max(most, depthOf(arg, path, k === 0 ? inFirst : bound, above + 1)), 0)
      );
    }
    const { name } = part;
    const definition = definitions.get(name);
    if (definition === undefined || bound.includes(name)) return 1;
    if (path.includes(name)) {
      const circle = [...path.slice(path.indexOf(name)), name].join(" → ");
      throw syntaxError(
        part,
        `The definitions are circular: ${circle}.`,
        "Give the new quantity another name. For an implicit equation, write solve(left == right, u).",
      );
    }
    const depth = depths.get(name) ?? 1 + depthOf(definition, [...path, name], [], above + 1);
    depths.set(name, depth);
    return above + depth > MAX_DEPTH ? depthOf(part, path, bound, above + depth) : depth;
  };
  for (const [name, definition] of definitions)
    if (!depths.has(name)) depthOf({ ...definition, kind: "name", name }, [], [], 0);
  depthOf(result, [], [], 0);
}
