import { HippofitError } from "../error.js";
import { FUNCTIONS } from "../formula/operations/functions.js";
import { type CallSyntax, errorAt, formatName } from "../formula/syntax/syntax.js";
import { BUILT_INS } from "./built-in/catalogue.js";
import { SIZED } from "./built-in/sized.js";
import type { Definitions, ModelDefinition, SizedModel } from "./definition.js";
import { Template } from "./template.js";

/** What someone who calls these models with one argument is likely to want. */
const PLAIN_FUNCTIONS = new Map([
  ["gamma", "tgamma(x)"],
  ["sine", "sin(x)"],
  ["exponential", "exp(x)"],
  ["logistic", "expit(x)"],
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
      if (
        formatName(name) !== name ||
        (FUNCTIONS.has(name) && !FUNCTIONS.get(name)?.isRedefinable) ||
        name === "ln" ||
        name === "pdf"
      ) {
        const remedy = "Choose a name of letters, digits and underscores that is not a function already.";
        throw new HippofitError("bad-definition", `A model cannot be called "${name}". ${remedy}`);
      }
      this.own.set(name, new Template(name, definition, Object.keys(definitions)));
    }
  }

  get names(): string[] {
    return [...this.own.keys(), ...BUILT_INS.keys()];
  }

  /** The names of the user's own definitions, which take the place of any newer function. */
  get defined(): string[] {
    return [...this.own.keys()];
  }

  isBuiltIn(template: Template): boolean {
    return this.own.get(template.name) !== template;
  }

  /** The model that a call names, if any. */
  find(call: CallSyntax): Template | undefined {
    const { name } = call;
    const definition = BUILT_INS.get(name);
    if (this.own.has(name) || !definition) return this.own.get(name);
    const sized = SIZED.get(name);
    if (!sized) return builtIn(name, () => definition);
    const size = sizeOf(call, sized);
    return builtIn(name, () => sized.define(size), `${name} ${size}`);
  }

  /** Whether a call of a model leaves it to bring its own arguments. */
  isOpen({ name, args }: CallSyntax): boolean {
    return args.length === (SIZED.has(name) && !this.own.has(name) ? 1 : 0);
  }
}

function sizeOf(call: CallSyntax, { what, least, most, extra, example }: SizedModel): number {
  const [first, ...coefficients] = call.args;
  const size = coefficients.length === 0 && first?.kind === "number" ? first.value : coefficients.length - extra;
  if (Number.isInteger(size) && size >= least && size <= most) return size;
  throw errorAt(call, "wrong-arguments", `${call.name} needs a whole ${what} from ${least} to ${most}.`, example);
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
