// From the statements of a formula to one syntax tree.
import { errorAt, formatName, type SourceSpan, type Syntax, syntaxError } from "./syntax.js";

/** `name = …`, `name ~ …` or `name(variables) = …` */
export interface LeftSide extends SourceSpan {
  readonly name: string;
  readonly variables: readonly string[];
  readonly sign: "=" | "~";
}

export interface Statement {
  readonly left?: LeftSide;
  readonly formula: Syntax;
}

const MAX_STATEMENTS = 500;
/** In levels of the tree with its local names written out. It keeps recursive walks from overflowing the stack. */
const MAX_DEPTH = 1000;

export function programOf(statements: readonly Statement[]): Syntax {
  const { formula: result } = statements[statements.length - 1];
  if (statements.length > MAX_STATEMENTS)
    throw errorAt(
      result,
      "formula-too-long",
      `The formula has more than ${MAX_STATEMENTS} statements.`,
      "Write repeated terms with sum(f, k, first, last).",
    );
  const definitions = new Map<string, Syntax>();
  for (const { left, formula } of statements.slice(0, -1)) {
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
        `Write ${formatName(left.name)} = … for a local name. A function with arguments goes in define.`,
      );
    if (definitions.has(left.name))
      throw syntaxError(left, `"${left.name}" is defined twice.`, "Give each formula a name of its own.");
    definitions.set(left.name, formula);
  }
  if (definitions.size === 0) return result;
  checkDefinitions(definitions, result);
  return {
    ...result,
    start: 0,
    kind: "program",
    locals: [...definitions.keys()],
    args: [...definitions.values(), result],
  };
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
