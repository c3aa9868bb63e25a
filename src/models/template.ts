import { suggest } from "../did-you-mean.js";
import { HippofitError } from "../error.js";
import { parse } from "../formula/syntax/parse.js";
import { Locals, namesIn } from "../formula/syntax/scope.js";
import { errorAt, formatName, type Syntax } from "../formula/syntax/syntax.js";
import type { ModelDefinition } from "./definition.js";

type Formulas = readonly (readonly [name: string, formula: Syntax])[];

/** A definition, parsed, with all of its names accounted for. */
export class Template {
  readonly name: string;
  readonly definition: ModelDefinition;
  readonly variables: readonly string[];
  readonly parameters: readonly string[];
  /** The variables, then the parameters. */
  readonly arguments: readonly string[];
  readonly body: Syntax;
  readonly where: Formulas;
  readonly derived: Formulas;

  /** `defined` are the names of the user's definitions. */
  constructor(name: string, definition: ModelDefinition, defined: readonly string[] = []) {
    const parseAll = (formulas: Readonly<Record<string, string>> = {}): Formulas =>
      Object.entries(formulas).map(([key, text]) => [key, parse(text, defined)]);
    this.name = name;
    this.definition = definition;
    const { result, definitions } = new Locals(parse(definition.formula, defined));
    this.body = result;
    // The formula's own statements are abbreviations too.
    this.where = [...parseAll(definition.where), ...definitions];
    this.derived = parseAll(definition.derived);
    this.variables = definition.variables ?? ["x"];
    this.parameters = definition.parameters ?? this.namesBehind(this.body).filter((n) => !this.variables.includes(n));
    this.arguments = [...this.variables, ...this.parameters];
    this.checkFormulas();
    this.checkHints();
  }

  /** How it is called: `gaussian(x, area, mean, sigma)`. */
  get signature(): string {
    return `${this.name}(${this.arguments.map(formatName).join(", ")})`;
  }

  /** The parameter that multiplies the whole model, if the roles name one. */
  get amplitude(): string | undefined {
    return Object.entries(this.definition.roles ?? {}).find(([, role]) => role === "amplitude")?.[0];
  }

  /** The names in one of its formulas, with each abbreviation replaced by the names that it uses. */
  namesBehind(formula: Syntax): string[] {
    const behind = new Map<string, string[]>();
    const resolve = (syntax: Syntax): string[] => [...new Set(namesIn(syntax).flatMap((n) => behind.get(n) ?? n))];
    for (const [name, meaning] of this.where) behind.set(name, resolve(meaning));
    return resolve(formula);
  }

  private checkFormulas(): void {
    const known: string[] = [];
    const declare = (name: string): void => {
      if (known.includes(name)) throw this.mistake(`has the name "${name}" twice. Give each its own.`);
      known.push(name);
    };
    const check = (formula: Syntax): void => {
      const stray = namesIn(formula).find((name) => !known.includes(name));
      if (stray === undefined) return;
      const cause = `The definition of "${this.name}" uses "${stray}", which is no argument or earlier abbreviation.`;
      throw errorAt(formula, "bad-definition", cause, suggest(stray, known, "names"));
    };
    this.arguments.forEach(declare);
    for (const [name, meaning] of this.where) {
      check(meaning);
      declare(name);
    }
    check(this.body);
    for (const [name, formula] of this.derived) {
      check(formula);
      const variable = this.namesBehind(formula).find((used) => this.variables.includes(used));
      if (variable) throw this.mistake(`derives "${name}" from the variable "${variable}". Use only its parameters.`);
    }
  }

  private checkHints(): void {
    const { limits = {}, roles = {} } = this.definition;
    for (const name of [...Object.keys(limits), ...Object.keys(roles)]) {
      if (this.parameters.includes(name)) continue;
      throw this.mistake(`has no parameter "${name}". ${suggest(name, this.parameters, "parameters")}`);
    }
    for (const role of Object.values(roles)) {
      if (typeof role === "string" || !("along" in role) || this.variables.includes(role.along)) continue;
      throw this.mistake(`has no variable "${role.along}". ${suggest(role.along, this.variables, "variables")}`);
    }
  }

  private mistake(fault: string): HippofitError {
    return new HippofitError("bad-definition", `The definition of "${this.name}" ${fault}`);
  }
}
