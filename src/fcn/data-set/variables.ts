import type { DataSource } from "../../data/data-source.js";
import { listNames, suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { xGuessed } from "../../findings/catalogue/set-up.js";
import { phrase, specKey } from "../../findings/message.js";
import type { Warning } from "../../findings/warning.js";
import { mapped } from "../../mapped.js";
import type { Model } from "../../models/model.js";

/** One independent variable of a model. */
export interface Variable {
  readonly column: string;
  /** The names that stand for it in the formula. */
  readonly names: readonly string[];
}

export interface VariableHints {
  /** The columns that the user named as x. */
  readonly x: readonly string[] | undefined;
  /** Columns with another job, such as y and sigma. */
  readonly taken: readonly string[];
  /** Columns that the formula may name, but that are not x by default. */
  readonly unlikely: readonly string[];
  /** The first variable runs across each bin, so it need not be a column. */
  readonly binned: boolean;
}

/** Decides which of a model's names are columns; the rest are its parameters. */
export function findVariables(model: Model, data: DataSource, hints: VariableHints): Variable[] {
  const { x, taken, unlikely, binned } = hints;
  const names = model.writtenNames;
  if (model.body.equations) return [variableOfEquations(model, data, hints)];
  if (x) return givenVariables(model, x, (name, k) => (binned && k === 0 ? name : data.resolve(name)));

  const isFree = (column: string | undefined): column is string => column !== undefined && !taken.includes(column);
  const columns = names.filter((name) => name !== "x" && data.has(name) && isFree(name));
  const variables = mapped(columns, (name) => ({ column: name, names: [name] }));
  // `f(t) = …` makes t the variable, as x always is.
  const declared = model.body.declaredVariables?.filter((name) => data.find(name) === undefined) ?? [];
  const alias = declared.length === 1 && !model.names.includes("x") ? declared[0] : "x";
  if (model.formula === undefined || model.names.includes(alias)) {
    const column = binned ? "x" : columnForX(data, [...taken, ...unlikely]);
    const same = variables.find((variable) => variable.column === column);
    return [{ column, names: same ? [alias, column] : [alias] }, ...variables.filter((variable) => variable !== same)];
  }
  if (variables.length > 0) return variables;
  return names.flatMap((name) => {
    const column = data.find(name);
    return isFree(column) ? [{ column, names: [name] }] : [];
  });
}

/** Differential equations have one variable. The other columns that they name are inputs. */
function variableOfEquations(model: Model, data: DataSource, { x, taken, unlikely, binned }: VariableHints): Variable {
  const declared = model.body.declaredVariables?.at(0);
  const isTime = (name: string): boolean => /^(x|t|time)$/i.test(name) && !taken.includes(name);
  const given = x?.at(0) ?? (declared && data.find(declared)) ?? (binned ? (declared ?? "x") : data.names.find(isTime));
  const states = model.body.equations?.states ?? [];
  const column =
    given === undefined ? columnForX(data, [...taken, ...unlikely, ...states]) : binned ? given : data.resolve(given);
  const written = model.writtenNames.filter(
    (name) => name === column || name === given || (name === "x" && !data.has("x")),
  );
  const names = [...new Set([...(declared ? [declared] : []), ...written])];
  return { column, names: names.length > 0 ? names : [given === undefined ? "x" : column] };
}

/** The variables on the columns `x`. `resolve` gives the exact name of each column. */
export function givenVariables(
  model: Model,
  x: readonly string[],
  resolve: (name: string, k: number) => string = (name) => name,
): Variable[] {
  const [names, own] = [model.writtenNames, model.body.declaredVariables ?? model.x];
  const variables = mapped(x, (given, k) => {
    const column = resolve(given, k);
    // A model that names its own variables can be laid on columns of other names.
    const spelling = own?.length === x.length && !x.includes(own[k]) ? own[k] : names.includes(given) ? given : column;
    return { column, names: x.length === 1 && spelling !== "x" ? [spelling, "x"] : [spelling] };
  });
  if (variables.some((variable) => variable.names.some((name) => names.includes(name)))) return variables;
  return variables.map((variable) => {
    const alike = names.filter((name) => name.toLowerCase() === variable.column.toLowerCase());
    return alike.length === 1 ? { ...variable, names: [...variable.names, alike[0]] } : variable;
  });
}

function columnForX(data: DataSource, taken: readonly string[]): string {
  const column = data.find("x") ?? data.numericNames.find((name) => !taken.includes(name));
  if (column !== undefined) return column;
  throw new HippofitError(
    "no-x",
    `No numeric column is left to be x. The columns are ${listNames(data.names)}; name one as x.`,
  );
}

/** The column to fit when none is named and none is called "y". */
export function onlyColumnLeft(data: DataSource, used: readonly string[]): string {
  const left = data.numericNames.filter((name) => !used.includes(name) && data.kind(name) !== "date");
  if (left.length === 1) return left[0];
  const message =
    left.length === 0
      ? phrase`No numeric column is left to be y among ${listNames(data.names)}. If each row is one event, use ${specKey("cost", "extended")}, ${specKey("cost", "unbinned")} or ${specKey("bins")}.`
      : phrase`Any of ${listNames(left)} could be y. Name the one to fit with ${specKey("y")}.`;
  throw new HippofitError("no-y", message);
}

/** The warning when `x` fell on the first of several columns that it could have meant. */
export function guessedX(data: DataSource, [first]: readonly Variable[], used: readonly string[]): Warning[] {
  if (first?.names.length !== 1 || first.names[0] !== "x" || data.find("x") !== undefined) return [];
  const others = data.numericNames.filter((name) => !used.includes(name));
  return others.length === 0 ? [] : [xGuessed(first.column, others)];
}

/** Templates are variables, whatever x lists. */
export function withTemplates(
  variables: readonly Variable[],
  templates: readonly string[],
  model: Model,
  data: DataSource,
): Variable[] {
  const stray = templates.find((name) => model.formula !== undefined && !model.names.includes(name));
  if (stray !== undefined)
    throw new HippofitError(
      "unknown-column",
      `The template "${stray}" is not in the formula. ${suggest(stray, model.names, "names in the model")}`,
    );
  const missing = templates.filter((name) => variableIndex(variables, name) < 0);
  return [...variables, ...missing.map((name) => ({ column: data.resolve(name), names: [name] }))];
}

/** The index of the variable that a name stands for, as its column or in the formula. −1 if there is none. */
export function variableIndex(variables: readonly Variable[], name: string): number {
  return variables.findIndex(({ column, names }) => column === name || names.includes(name));
}
