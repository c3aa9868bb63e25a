import type { Command } from "commander";
import { suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { BUILT_INS, FAMILIES } from "../../models/built-in/catalogue.js";
import type { ModelDefinition } from "../../models/definition.js";
import { describeModel } from "../../models/describe.js";
import { printableJSON } from "../../report/escape.js";
import { wrap } from "../../report/terminal.js";
import { print } from "../io/print.js";

const DESCRIPTION_WIDTH = 76;
const USAGE = `Call a model with your own names, as in "gaussian(t, A, mu, s) + c", or let it bring its own:
"gaussian() + gaussian() + linear()". For limits and derived quantities, run: hippofit models NAME`;

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function summary(name: string, definition: ModelDefinition): string[] {
  const { signature, description, formula, where } = describeModel(name, definition);
  return [
    signature,
    ...indent([
      ...wrap(description, DESCRIPTION_WIDTH),
      `= ${formula}`,
      ...indent(where.map((line) => `where ${line}`)),
    ]),
  ];
}

function details(name: string, definition: ModelDefinition): string[] {
  const { limits, derived } = describeModel(name, definition);
  const section = (heading: string, lines: readonly string[]): string[] =>
    lines.length === 0 ? [] : indent([heading, ...indent(lines)]);
  return [...summary(name, definition), ...section("Limits", limits), ...section("Derived", derived)];
}

function listing(): string[] {
  const families = Object.entries(FAMILIES).flatMap(([heading, models]) => [
    heading,
    ...indent(Object.entries(models).flatMap(([name, definition]) => summary(name, definition))),
    "",
  ]);
  return [...families, USAGE];
}

function find(name: string): ModelDefinition {
  const definition = BUILT_INS.get(name);
  if (definition) return definition;
  const remedy = suggest(name, [...BUILT_INS.keys()], "models");
  throw new HippofitError("unknown-model", `There is no model ${JSON.stringify(name)}. ${remedy}`);
}

/** Adds `hippofit models [NAME]`. */
export function addModelsCommand(program: Command): void {
  program
    .command("models")
    .description("list the built-in models with their formulas")
    .argument("[name]", "one model, to show with its limits and derived quantities")
    .option("--json", "print the definitions, in the form that the spec's define takes")
    .action(async (name: string | undefined, { json }: { json?: boolean }) => {
      if (json) await print(printableJSON(name ? { [name]: find(name) } : Object.fromEntries(BUILT_INS)));
      else await print((name ? details(name, find(name)) : listing()).join("\n"));
    });
}
