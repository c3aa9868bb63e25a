import { type CallSyntax, errorAt, formatSyntax, type Syntax } from "../formula/syntax/syntax.js";
import { checkArguments, type Library } from "./library.js";
import type { Template } from "./template.js";

/** One call of a model. */
export interface Component {
  readonly call: CallSyntax;
  readonly template: Template;
  /** What its arguments and abbreviations stand for. */
  readonly meanings: ReadonlyMap<string, Syntax>;
  /** Whether the call is in the formula itself, and not inside a definition. */
  readonly isWritten: boolean;
  /** Whether it is inside `pdf()`. */
  readonly isNormalised: boolean;
}

interface Context {
  readonly meanings?: ReadonlyMap<string, Syntax>;
  /** The models whose definitions are being written out, outermost first. */
  readonly callers: readonly string[];
  /** Inside a built-in model, which calls no other. */
  readonly isBuiltIn?: boolean;
  readonly isNormalised: boolean;
  readonly components: Component[];
}

// Definitions that call each other twice double the formula at every level.
const MAX_PARTS = 500_000;
const DEEPEST = 1500;
const LEAF = { parts: 1, depth: 1 };

/** Replaces the calls of models by their formulas, within one budget of work. */
export class Inliner {
  private readonly library: Library;
  private readonly sizes = new Map<Syntax, typeof LEAF>();
  private renamed = 0;
  private work = 0;
  private depth = 0;

  constructor(library: Library) {
    this.library = library;
  }

  /** The formula in the functions of the language and `pdf` alone. The calls met are added to `components`. */
  inline(syntax: Syntax, components: Component[] = [], meanings?: Component["meanings"]): Syntax {
    const result = this.visit(syntax, { meanings, callers: [], isNormalised: false, components });
    this.spend(result, this.sizeOf(result).parts);
    return result;
  }

  /** The text of a result of `inline`. */
  format(syntax: Syntax): string {
    this.spend(syntax, this.sizeOf(syntax).parts);
    return formatSyntax(syntax);
  }

  private visit(syntax: Syntax, context: Context): Syntax {
    if (syntax.kind === "number") return syntax;
    if (syntax.kind === "name") return context.meanings?.get(syntax.name) ?? syntax;
    this.depth++;
    this.spend(syntax, syntax.args.length);
    const isPdf = syntax.kind === "call" && syntax.name === "pdf";
    if (isPdf && syntax.args.length !== 1) {
      const cause = `pdf takes 1 argument, not ${syntax.args.length}.`;
      throw errorAt(syntax, "wrong-arguments", cause, "Write pdf(f); the interval is given as range.");
    }
    const { part, inFirst } = this.withOwnVariable(syntax, context);
    const args = syntax.args.map((arg, k) =>
      this.visit(arg, isPdf ? { ...context, isNormalised: true } : k === 0 ? inFirst : context),
    );
    const template = syntax.kind === "call" && !context.isBuiltIn && this.library.find(syntax);
    const result = template
      ? this.enter(syntax, template, args, context)
      : this.measure({ ...part, args } as Syntax, args);
    this.depth--;
    return result;
  }

  /** A variable that is bound within a definition gets a name of its own, so that it cannot capture a name in an argument. */
  private withOwnVariable(syntax: Syntax, context: Context): { part: Syntax; inFirst: Context } {
    if (syntax.kind !== "functional" || syntax.variable === undefined || context.meanings === undefined)
      return { part: syntax, inFirst: context };
    const { source, start, end, variable: written } = syntax;
    const variable = `${written}#${++this.renamed}`;
    const meanings = new Map(context.meanings).set(written, { kind: "name", name: variable, source, start, end });
    return { part: { ...syntax, variable }, inFirst: { ...context, meanings } };
  }

  private enter(call: CallSyntax, template: Template, args: readonly Syntax[], context: Context): Syntax {
    const { callers, isNormalised, components } = context;
    checkArguments(call, template, callers.length > 0);
    if (callers.includes(call.name)) {
      const circle = [...callers.slice(callers.indexOf(call.name)), call.name].join(" → ");
      const remedy = "A model cannot call itself; give the new one another name.";
      throw errorAt(call, "bad-definition", `The definitions are circular: ${circle}.`, remedy);
    }
    const meanings = new Map(template.arguments.map((name, k) => [name, args[k]]));
    components.push({ call, template, meanings, isWritten: callers.length === 0, isNormalised });
    const inside = {
      ...context,
      meanings,
      callers: [...callers, call.name],
      isBuiltIn: this.library.isBuiltIn(template),
    };
    for (const [name, meaning] of template.where) meanings.set(name, this.visit(meaning, inside));
    return this.visit(template.body, inside);
  }

  private measure(syntax: Syntax, args: readonly Syntax[]): Syntax {
    const size = { ...LEAF };
    for (const arg of args) {
      const { parts, depth } = this.sizeOf(arg);
      size.parts += parts;
      size.depth = Math.max(size.depth, depth + 1);
    }
    checkSize(syntax, size.parts, size.depth);
    this.sizes.set(syntax, size);
    return syntax;
  }

  private spend(place: Syntax, parts: number): void {
    this.work += parts;
    checkSize(place, this.work, this.depth);
  }

  private sizeOf(syntax: Syntax): typeof LEAF {
    return this.sizes.get(syntax) ?? LEAF;
  }
}

function checkSize(place: Syntax, parts: number, depth: number): void {
  if (parts <= MAX_PARTS && depth <= DEEPEST) return;
  const excess = depth > DEEPEST ? `${DEEPEST} levels` : `${MAX_PARTS} parts`;
  const cause = `With its models written out, the formula has more than ${excess}.`;
  throw errorAt(
    place,
    "formula-too-long",
    cause,
    "Put fewer models inside one another, or give the model as a function.",
  );
}
