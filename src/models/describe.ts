import type { LimitPair, ModelDefinition } from "./definition.js";
import { Template } from "./template.js";

/** A definition in words and equations, for the command line and the manual. */
interface Description {
  readonly signature: string;
  readonly description: string;
  readonly formula: string;
  readonly where: readonly string[];
  readonly limits: readonly string[];
  readonly derived: readonly string[];
}

function equations(formulas: Readonly<Record<string, string>> = {}): string[] {
  return Object.entries(formulas).map(([name, formula]) => `${name} = ${formula}`);
}

function inequality([name, [lower, upper]]: [string, LimitPair]): string {
  if (upper === null) return `${name} ≥ ${lower}`;
  return `${lower === null ? "" : `${lower} ≤ `}${name} ≤ ${upper}`;
}

export function describeModel(name: string, definition: ModelDefinition): Description {
  return {
    signature: new Template(name, definition).signature,
    description: definition.description ?? "",
    formula: definition.formula,
    where: equations(definition.where),
    limits: Object.entries(definition.limits ?? {}).map(inequality),
    derived: equations(definition.derived),
  };
}
