import { HippofitError } from "../error.js";
import { FUNCTIONS } from "../formula/operations/functions.js";
import { type CallSyntax, errorAt, formatName } from "../formula/syntax/syntax.js";
import { BUILT_INS } from "./built-in/catalogue.js";
import { polynomial } from "./built-in/trends.js";
import type { Definitions, ModelDefinition } from "./definition.js";
import { Template } from "./template.js";

const HIGHEST_DEGREE = 100;

/** What someone who calls these models with one argument is likely to want. */
const PLAIN_FUNCTIONS = new Map([
  ["gamma", "exp(lgamma(x))"],
  ["sine", "sin(x)"],
  ["exponential", "exp(x)"],
  ["logistic", "1/(1 + exp(-x))"],
]);

const parsedBuiltIns = new Map<string, Template>();

function builtIn(name: string, define: () => ModelDefinition, key = name): Template {
  const template = parsedBuiltIns.get(key) ?? new Template(name, define());
  parsedBuiltIns.set(key, template);
  return template;
}

/** The models that one formula can call: the user's definitions, then the built-in ones. */
export class Library {
  private readonly own = new Map<string, Template>();

  constructor(definitions: Definitions = {}) {
    for (const [name, definition] of Object.entries(definitions)) {
      if (formatName(name) !== name || FUNCTIONS.has(name) || name === "ln" || name === "pdf") {
        const remedy = "Choose a name of letters, digits and underscores that is not a function already.";
        throw new HippofitError("bad-definition", `A model cannot be called "${name}". ${remedy}`);
      }
      this.own.set(name, new Template(name, definition));
    }
  }

  get names(): string[] {
    return [...this.own.keys(), ...BUILT_INS.keys()];
  }

  /** The model that a call names, if any. */
  find(call: CallSyntax): Template | undefined {
    const { name } = call;
    const definition = BUILT_INS.get(name);
    if (this.own.has(name) || !definition) return this.own.get(name);
    if (name !== "polynomial") return builtIn(name, () => definition);
    const degree = degreeOf(call);
    return builtIn(name, () => polynomial(degree), `${name} ${degree}`);
  }

  /** Whether a call of a model leaves it to bring its own arguments. */
  isOpen({ name, args }: CallSyntax): boolean {
    return args.length === (name === "polynomial" && !this.own.has(name) ? 1 : 0);
  }
}

function degreeOf(call: CallSyntax): number {
  const [first, ...coefficients] = call.args;
  const degree = coefficients.length === 0 && first?.kind === "number" ? first.value : coefficients.length - 1;
  if (Number.isInteger(degree) && degree >= 0 && degree <= HIGHEST_DEGREE) return degree;
  const cause = `polynomial needs a whole degree from 0 to ${HIGHEST_DEGREE}.`;
  throw errorAt(call, "wrong-arguments", cause, "For a cubic, write polynomial(3) or polynomial(x, c0, c1, c2, c3).");
}

/** Throws unless the call gives every argument of the model. */
export function checkArguments(call: CallSyntax, template: Template, isInDefinition: boolean): void {
  const wanted = template.arguments.length;
  if (call.args.length === wanted) return;
  const plain = call.args.length === 1 && PLAIN_FUNCTIONS.get(call.name);
  const open = isInDefinition ? " in full inside a definition" : `, or ${call.name}() for parameters of its own`;
  const remedy = `Write ${template.signature}${open}.${plain ? ` For the plain function, write ${plain}.` : ""}`;
  const cause = `The model ${call.name} takes ${wanted} argument${wanted === 1 ? "" : "s"}, not ${call.args.length}.`;
  throw errorAt(call, "wrong-arguments", cause, remedy);
}
