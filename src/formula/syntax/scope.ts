// Which names of a formula are free. A local name stands for its formula, wherever it is defined. A functional binds its
// variable in its first argument, and so also in the formulas of the local names that are used there.
import type { Syntax, SystemNames } from "./syntax.js";

/** How a free name is used: for its value in a row, or as a whole column by `convolve` or `interp`. */
export interface NameUses {
  readonly values: Set<string>;
  readonly columns: ColumnUse[];
  /** Whether it uses a state of the differential equations. Their own names are not listed for that. */
  hasStates: boolean;
}

/** A column `y` as a function of the column `x`, or of the fit's variable. */
export interface ColumnUse {
  readonly x?: string;
  readonly y: string;
}

/** The local names of a formula. */
export class Locals {
  /** The formula without its definitions. */
  readonly result: Syntax;
  readonly definitions: ReadonlyMap<string, Syntax>;
  readonly system: SystemNames | undefined;
  readonly #uses = new Map<string, NameUses>();
  readonly #reached = new Set<string>();

  constructor(readonly formula: Syntax) {
    const isProgram = formula.kind === "program";
    this.result = isProgram ? formula.args[formula.locals.length] : formula;
    this.system = isProgram ? formula.system : undefined;
    this.definitions = new Map(isProgram ? formula.locals.map((name, k) => [name, formula.args[k]]) : []);
  }

  /** A part of the formula as a formula of its own, with the definitions that it needs. */
  around(part: Syntax): Syntax {
    if (this.formula.kind !== "program") return part;
    const fresh = new Locals(this.formula);
    const { hasStates } = fresh.allUsesIn(part);
    const locals = this.formula.locals.filter((name) => fresh.#reached.has(name));
    const args = [...locals.map((name) => this.definitions.get(name) as Syntax), part];
    return locals.length === 0 ? part : { ...this.formula, locals, args, system: hasStates ? this.system : undefined };
  }

  isState(name: string): boolean {
    return this.system?.states.some((state) => state.name === name) === true;
  }

  /** The free names of a part, and of the differential equations if it uses their states. */
  allUsesIn(part: Syntax): NameUses {
    const own = this.usesIn(part);
    if (!own.hasStates) return own;
    const { source, start, end } = part;
    const heads = Array.from(
      this.system?.heads.keys() ?? [],
      (name): Syntax => ({ source, start, end, kind: "name", name }),
    );
    return this.usesIn({ source, start, end, kind: "list", args: [...heads, part] });
  }

  /** What a part stands for, if it is only a local name. */
  resolve(part: Syntax): Syntax {
    const definition = part.kind === "name" && this.definitions.get(part.name);
    return definition ? this.resolve(definition) : part;
  }

  /** The name that a part comes down to, if it is nothing more. */
  bareName(part: Syntax): string | undefined {
    const resolved = this.resolve(part);
    return resolved.kind === "name" && !this.isState(resolved.name) ? resolved.name : undefined;
  }

  /** The free names of a local name's formula. */
  usesOf(local: string): NameUses {
    const uses = this.#uses.get(local) ?? this.usesIn(this.definitions.get(local) as Syntax);
    this.#uses.set(local, uses);
    this.#reached.add(local);
    return uses;
  }

  usesIn(part: Syntax): NameUses {
    const found: NameUses = { values: new Set(), columns: [], hasStates: false };
    const addColumn = (use: ColumnUse): unknown =>
      found.columns.some(({ x, y }) => x === use.x && y === use.y) || found.columns.push(use);
    const visit = (syntax: Syntax, bound: readonly string[]): void => {
      if (syntax.kind === "number" || (syntax.kind === "name" && bound.includes(syntax.name))) return;
      const isState = (syntax.kind === "name" || syntax.kind === "call") && this.isState(syntax.name);
      found.hasStates ||= isState;
      if (syntax.kind === "name" && isState) return;
      if (syntax.kind === "name" && !this.definitions.has(syntax.name)) found.values.add(syntax.name);
      else if (syntax.kind === "name") {
        const { values, columns, hasStates } = this.usesOf(syntax.name);
        found.hasStates ||= hasStates;
        for (const name of values) if (!bound.includes(name)) found.values.add(name);
        columns.forEach(addColumn);
      } else if (syntax.kind !== "functional") for (const arg of syntax.args) visit(arg, bound);
      else {
        const [first, ...rest] = syntax.args;
        visit(first, syntax.variable === undefined ? bound : [...bound, syntax.variable]);
        const column = this.columnUse(syntax);
        if (column) addColumn(column);
        for (const arg of rest) if (!column) visit(arg, bound);
        for (const arg of rest) if (column && arg.kind === "name") this.#reach(arg.name);
      }
    };
    visit(part, []);
    return found;
  }

  /** The columns that a functional reads whole. */
  columnUse({ name, args }: Syntax & { kind: "functional" }): ColumnUse | undefined {
    const [first, second] = args.slice(1).map((arg) => this.bareName(arg));
    if (name === "interp") return first !== undefined && second !== undefined ? { x: first, y: second } : undefined;
    return name === "convolve" && first !== undefined ? { y: first } : undefined;
  }

  #reach(name: string): void {
    if (this.definitions.has(name)) this.usesOf(name);
  }
}

/** Every name as it is written, local and bound ones too, in order of first appearance. */
export function writtenIn(syntax: Syntax, names = new Set<string>()): Set<string> {
  if (syntax.kind === "name") names.add(syntax.name);
  else if (syntax.kind !== "number") for (const arg of syntax.args) writtenIn(arg, names);
  return names;
}

/** The free names, in order of first appearance. */
export function namesIn(syntax: Syntax): string[] {
  const locals = new Locals(syntax);
  const { values, columns } = locals.allUsesIn(locals.result);
  const isFree = (name: string): boolean => values.has(name) || columns.some(({ x, y }) => name === x || name === y);
  return [...writtenIn(syntax)].filter(isFree);
}
