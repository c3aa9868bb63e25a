// From a syntax tree to nodes of a graph.
import { convolveWithColumn, convolveWithFormula } from "../operators/convolve/convolve.js";
import { definiteIntegral } from "../operators/integral/definite.js";
import { type StateBuilder, solutionOf } from "../operators/ode/system.js";
import { type ColumnUse, Locals } from "../syntax/scope.js";
import {
  type BinaryOperator,
  errorAt,
  FUNCTIONALS,
  type FunctionalSyntax,
  type Syntax,
  syntaxError,
  type SystemNames,
} from "../syntax/syntax.js";
import type { Graph } from "./graph.js";
import { lowerCall } from "./lower-call.js";
import { isOperator, type Node, type Samples } from "./node.js";
import { dependents, reachable } from "./traverse.js";
import { isComplex, requireReal, type Value, ValueAlgebra } from "./values.js";

/** What the names in a formula stand for. */
export interface Scope {
  value(name: string): Node;
  /** Resolves extra functions of real values, before the language's own are tried. Returns undefined for a name it does not know. */
  call?(name: string, args: Node[]): Node | undefined;
  /** The names that `call` knows, to suggest for a misspelling. */
  readonly functionNames?: readonly string[];
  /** The whole columns of a fit's table. Only a model has them. */
  samples?(this: void, use: ColumnUse): Samples;
  /** The fit's variable, once it is known. */
  readonly variable?: Node;
  /** The names that stand for it. */
  readonly variableNames?: readonly string[];
  /** The cells of a name in a dose statement, if it is a column. */
  doseCells?(this: void, name: string, dose: number): Node | undefined;
  /** Allows differential equations to be solved less accurately, and to be given up sooner. */
  readonly isRough?: boolean;
  /** Asks for a short, real formula with the same scales, from which starting values can be read. */
  readonly isOutline?: boolean;
}

type Bindings = ReadonlyMap<string, Node>;

const ARITHMETIC: Partial<Record<BinaryOperator, string>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
};
/** The most terms that the sums of one formula come to, as each is written out. */
const MAX_TERMS = 2000;
/** The most parts of a formula, with its sums written out. */
const MAX_PARTS = 1_000_000;
/** Each level multiplies the work for a row by a hundred or more. */
const MAX_OPERATOR_DEPTH = 3;
const OUTLINE_TERMS = 2;

/** Lowers a formula that must be real to a node of `graph`. */
export function lower(graph: Graph, syntax: Syntax, scope: Scope): Node {
  return requireReal(lowerValue(graph, syntax, scope), syntax, "This formula is complex, and only a model can be.");
}

export function lowerValue(graph: Graph, syntax: Syntax, scope: Scope): Value {
  const locals = new Locals(syntax);
  return new Lowering(graph, scope, locals).visit(locals.result, new Map());
}

class Lowering {
  private readonly algebra: ValueAlgebra;
  /** The value of each local name, for each meaning of the bound names in its formula. */
  private readonly known = new Map<string, Value>();
  private solution: StateBuilder | undefined;
  private terms = 0;
  private parts = 0;

  constructor(
    private readonly graph: Graph,
    private readonly scope: Scope,
    private readonly locals: Locals,
    /** What the states stand for within their own equations. An initial value or a dose has none. */
    private readonly states?: readonly Node[],
  ) {
    this.algebra = new ValueAlgebra(graph, scope.isOutline === true);
  }

  visit(syntax: Syntax, bound: Bindings): Value {
    const { graph, algebra, scope } = this;
    if (++this.parts > MAX_PARTS)
      throw errorAt(
        syntax,
        "formula-too-long",
        `With its sums written out, the formula has more than ${MAX_PARTS} parts.`,
        "Take fewer terms.",
      );
    if (syntax.kind === "number")
      return syntax.isImaginary ? algebra.imaginary(syntax.value) : graph.constant(syntax.value);
    if (syntax.kind === "name")
      return (
        bound.get(syntax.name) ??
        (this.locals.isState(syntax.name) ? this.state(syntax, bound) : this.named(syntax.name, bound))
      );
    if (syntax.kind === "call" && this.locals.isState(syntax.name)) return this.state(syntax, bound);
    if (syntax.kind === "functional") return this.functional(syntax, bound);
    if (syntax.kind === "list" || syntax.kind === "program") {
      const remedy = "Write [f, g] as the whole last statement of a model, and round brackets within a formula.";
      throw errorAt(syntax, "formula-syntax", "A list of responses cannot stand here.", remedy);
    }
    const args = syntax.args.map((arg) => this.visit(arg, bound));
    if (syntax.kind === "operators") return this.operators(syntax, args);
    if (syntax.kind !== "call")
      return algebra.apply({ negate: "negate", power: "pow", conditional: "select" }[syntax.kind], args, syntax);
    const own = args.some(isComplex) ? undefined : scope.call?.(syntax.name, args as Node[]);
    if (syntax.name === "pdf") requireReal(args[0] ?? graph.constant(0), syntax, "A density cannot be complex.");
    return own ?? lowerCall(algebra, syntax, args, graph.constant(1), scope.functionNames ?? []);
  }

  private named(name: string, bound: Bindings): Value {
    const definition = this.locals.definitions.get(name);
    if (definition === undefined) return this.scope.value(name);
    const { values, hasStates } = this.locals.usesOf(name);
    const captured = [...bound].filter(([each]) => values.has(each) || (hasStates && this.isVariable(each)));
    const key = JSON.stringify([name, captured.map(([each, { id }]) => [each, id])]);
    const value = this.known.get(key) ?? this.visit(definition, new Map(captured));
    this.known.set(key, value);
    return value;
  }

  private isVariable(name: string): boolean {
    return this.scope.variableNames?.includes(name) === true;
  }

  /** A state at the x in its brackets, or else at the fit's variable, which an integral may have bound. */
  private state(syntax: Syntax & { kind: "name" | "call" }, bound: Bindings): Node {
    const { graph, scope, locals, states } = this;
    const system = locals.system as SystemNames;
    const index = system.states.findIndex(({ name }) => name === syntax.name);
    const elsewhere =
      syntax.kind === "call"
        ? requireReal(this.visit(syntax.args[0], bound), syntax, "The x of a state cannot be complex.")
        : [...bound].findLast(([name]) => this.isVariable(name))?.[1];
    const x = scope.variable ?? graph.column(0);
    if (states)
      return stateInEquation(
        syntax,
        states.at(index),
        system,
        elsewhere === undefined || elsewhere === x || !scope.variable,
      );
    if (scope.samples === undefined)
      throw syntaxError(syntax, "Differential equations can stand only in a model.", "Write them into the model.");
    this.solution ??= this.solve(system, x);
    return this.solution(index, elsewhere ?? x);
  }

  private solve({ states, doses, origin }: SystemNames, x: Node): StateBuilder {
    const { graph, scope, locals } = this;
    const variables = states.map(() => graph.variable());
    const [inRates, inInitial] = [variables, []].map((own) => new Lowering(graph, scope, locals, own));
    const inDose = (dose: number): Lowering =>
      new Lowering(
        graph,
        { ...scope, value: (name) => scope.doseCells?.(name, dose) ?? scope.value(name) },
        locals,
        [],
      );
    const written = {
      names: states.map(({ name }) => name),
      rates: states.map(({ rate }) => inRates.partOfEquation(rate)),
      initial: states.map(({ initial }) => inInitial.partOfEquation(initial)),
      doses: doses.map(({ state, amount }, k) => ({ state, amount: inDose(k).partOfEquation(amount) })),
      origin,
    };
    return solutionOf(graph, written, [...variables, x], scope.isRough === true);
  }

  /** One of the local names that differential equations are made of. */
  partOfEquation(name: string): Node {
    const { source, start, end } = this.locals.definitions.get(name) ?? this.locals.formula;
    const syntax: Syntax = { source, start, end, kind: "name", name };
    return requireReal(this.visit(syntax, new Map()), syntax, "A differential equation cannot be complex.");
  }

  private operators(syntax: Syntax & { kind: "operators" }, args: readonly Value[]): Value {
    const { operators } = syntax;
    const apply = (operator: BinaryOperator, left: Value, right: Value): Value =>
      this.algebra.apply(ARITHMETIC[operator] ?? operator, [left, right], syntax);
    if (!/[<>=]/.test(operators[0])) return args.reduce((left, right, i) => apply(operators[i - 1], left, right));
    // As in mathematics, a < x < b holds when both comparisons do.
    return operators
      .map((operator, i) => apply(operator, args[i], args[i + 1]))
      .reduce((all, next) => apply("&&", all, next));
  }

  private functional(syntax: FunctionalSyntax, bound: Bindings): Value {
    if (syntax.name === "sum") return this.sum(syntax, bound);
    const value = syntax.variable === undefined ? this.ofColumns(syntax, bound) : this.ofVariable(syntax, bound);
    if (operatorDepth(isComplex(value) ? [value.re, value.im] : [value]) <= MAX_OPERATOR_DEPTH) return value;
    const cause = `More than ${MAX_OPERATOR_DEPTH} integrals, convolutions or equations depend on one another's variables.`;
    throw errorAt(syntax, "formula-too-deep", cause, "Solve the innermost one in closed form.");
  }

  private real(syntax: Syntax, bound: Bindings, { name }: FunctionalSyntax): Node {
    return requireReal(this.visit(syntax, bound), syntax, `This argument of ${name} cannot be complex.`);
  }

  /** An integral, or the root of an equation. */
  private ofVariable(syntax: FunctionalSyntax, bound: Bindings): Value {
    const { graph } = this;
    const [body, ...limits] = syntax.args;
    const variable = graph.variable();
    const inside = new Map(bound).set(syntax.variable as string, variable);
    const [low = graph.constant(-Infinity), high = graph.constant(Infinity)] = limits.map((limit) =>
      this.real(limit, bound, syntax),
    );
    if (syntax.name === "integral")
      return this.algebra.map(this.visit(body, inside), (part) => definiteIntegral(graph, part, variable, low, high));
    const [left, right] = "args" in body ? body.args.map((side) => this.real(side, inside, syntax)) : [];
    const equation = graph.subtract(left, right);
    if (reachable([equation]).includes(variable))
      return graph.operator("root", equation, variable, graph.range(low, high));
    throw errorAt(
      body,
      "wrong-arguments",
      `The equation does not contain "${syntax.variable}".`,
      `Write ${FUNCTIONALS.solve}, with u the unknown.`,
    );
  }

  /** A convolution or an interpolation. */
  private ofColumns(syntax: FunctionalSyntax, bound: Bindings): Value {
    const { graph, algebra } = this;
    const { samples, variable: x } = this.scope;
    const [use, [first, second]] = [this.locals.columnUse(syntax), syntax.args];
    if (samples === undefined)
      throw errorAt(syntax, "formula-syntax", `${syntax.name} can stand only in a model.`, "Write it into the model.");
    if (syntax.name === "interp") {
      if (use)
        return graph.operator(
          "spline",
          graph.constant(0),
          graph.samples(samples(use)),
          this.real(first, bound, syntax),
        );
      throw errorAt(
        syntax,
        "wrong-arguments",
        "The last two arguments of interp must be the names of columns.",
        `Write ${FUNCTIONALS.interp}.`,
      );
    }
    const [f, g] = [this.visit(first, bound), use ? undefined : this.real(second, bound, syntax)];
    if (x === undefined) return g ? algebra.apply("multiply", [f, g], syntax) : f;
    if (g && !reachable([g]).includes(x)) {
      const remedy = "Give the name of a column alone, or a formula of the variable such as exp(-x^2/(2*s^2)).";
      throw errorAt(
        second,
        "wrong-arguments",
        "The second argument of convolve does not vary with the fit's variable.",
        remedy,
      );
    }
    return algebra.map(f, (part) =>
      g ? convolveWithFormula(graph, part, g, x) : convolveWithColumn(graph, part, samples(use as ColumnUse), x),
    );
  }

  /** The terms are written out, and added in pairs, which keeps the graph shallow. */
  private sum(syntax: FunctionalSyntax, bound: Bindings): Value {
    const { graph, algebra } = this;
    const [body, ...ends] = syntax.args;
    const [first, last] = ends.map((end) => {
      const { op, value } = this.real(end, bound, syntax);
      if (op === "constant" && Number.isSafeInteger(value)) return value;
      throw errorAt(
        end,
        "wrong-arguments",
        "The ends of a sum must be whole numbers.",
        "Write a number, large enough for the last terms not to matter.",
      );
    });
    if ((this.terms += Math.max(0, last - first + 1)) > MAX_TERMS)
      throw errorAt(
        syntax,
        "formula-too-long",
        `The sums of the formula have more than ${MAX_TERMS} terms.`,
        "Take fewer terms, or write an integral.",
      );
    const total = (from: number, to: number): Value => {
      if (from === to) return this.visit(body, new Map(bound).set(syntax.variable as string, graph.constant(from)));
      const middle = from + Math.floor((to - from) / 2);
      return algebra.apply("add", [total(from, middle), total(middle + 1, to)], syntax);
    };
    return last < first
      ? graph.constant(0)
      : total(first, this.scope.isOutline ? Math.min(last, first + OUTLINE_TERMS - 1) : last);
  }
}

function stateInEquation(
  syntax: Syntax & { name: string },
  state: Node | undefined,
  { origin }: SystemNames,
  isAtX: boolean,
): Node {
  const { name } = syntax;
  if (state === undefined)
    throw syntaxError(
      syntax,
      "An initial value or a dose cannot depend on a state.",
      `For its initial value, write ${name}(${origin}).`,
    );
  if (isAtX) return state;
  throw syntaxError(
    syntax,
    "A rate cannot use a state at another x.",
    `To multiply, write ${name}*(…). For a delay, add a chain of states.`,
  );
}

/** The longest chain of operators in which each is computed anew for every value of the variable of the one before. */
function operatorDepth(roots: readonly Node[]): number {
  const bindsVariable = (node: Node): boolean => isOperator(node) && node.args[1].op === "variable";
  const depthOf = (node: Node): number => {
    const inside = reachable([node.args[0]]);
    const varying = dependents(inside, [node.args[1]]);
    return (
      1 +
      inside.reduce(
        (most, inner) => (bindsVariable(inner) && varying.has(inner) ? Math.max(most, depthOf(inner)) : most),
        0,
      )
    );
  };
  return reachable(roots, bindsVariable).reduce(
    (most, node) => (bindsVariable(node) ? Math.max(most, depthOf(node)) : most),
    0,
  );
}
