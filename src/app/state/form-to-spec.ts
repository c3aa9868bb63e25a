import type { Selection } from "../../analysis/present/figures/data-figure.js";
import type { FitSpec } from "../../analysis/spec/spec.js";
import { parseDate } from "../../data/read/cells/dates.js";
import { hasTwoReadings, parseNumeral } from "../../data/read/cells/numbers.js";
import { HippofitError } from "../../error.js";
import { chooseVariables } from "../../fcn/data-set/choose-columns.js";
import { givenVariables } from "../../fcn/data-set/variables.js";
import { renameIn } from "../../formula/syntax/rename.js";
import { FormulaError } from "../../formula/syntax/syntax.js";
import { type Model, model } from "../../models/model.js";
import type { Limits } from "../../optimize/bounds.js";
import { attempt, FieldError, type FieldProblem } from "./field-error.js";
import { type Form, type PerRow, settingField, settingOf, uses } from "./form.js";
import { isDateColumn, numericNames, type TablePreview } from "./table-preview.js";

/** What the names of a formula stand for. */
export interface FormulaNames {
  readonly model: Model;
  readonly variables: readonly string[];
  readonly parameters: readonly string[];
}

/** What a form asks for, as far as that can be made out. It has a spec unless it has a problem or no formula. */
export interface FormSpec {
  readonly selection: Selection;
  readonly reading?: FormulaNames;
  readonly spec?: FitSpec;
  readonly problem?: FieldProblem;
}

export function planOf(form: Form, table: TablePreview): FormSpec {
  const read = attempt(() => (form.formula.trim() === "" ? undefined : readFormula(form, table)));
  const reading = read.value;
  const x = reading?.variables[0] ?? form.x;
  const range = attempt(() => rangeOf(form, isDateColumn(table, x)));
  const selection: Selection = {
    x,
    ...(uses(form, "y") && form.y !== "" && { y: form.y }),
    ...(uses(form, "sigma") && form.sigma.text.trim() !== "" && { sigma: rowSourceOf(form.sigma, table) }),
    ...(range.value && { range: range.value }),
  };
  const problem = read.problem ?? range.problem;
  if (problem || !reading) return { selection, reading, problem };
  const spec = attempt(() => specOf(form, table, selection, reading));
  return { selection, reading, spec: spec.value, problem: spec.problem };
}

/** As in `fit`, a name that is a column is a variable, unless that column is y or has some other job. */
function readFormula(form: Form, table: TablePreview): FormulaNames {
  const chosen = (["sigma", "trials"] as const).filter((field) => uses(form, field) && !form[field].isTyped);
  const jobs = [...(uses(form, "y") ? [form.y] : []), ...chosen.map((field) => form[field].text)];
  const candidates = numericNames(table).filter((name) => !jobs.includes(name));
  const written = modelOf(form.formula);
  const variables = chooseVariables(written, candidates, form.x);
  // Beside a second variable, "x" no longer stands for the first.
  const needsName = variables.length > 1 && written.writtenNames.includes("x") && form.x !== "x";
  const formula = needsName ? renameIn(form.formula, (name) => (name === "x" ? form.x : name)) : form.formula;
  const fitted = modelOf(formula, variables);
  const found = givenVariables(fitted, variables);
  const parameters = fitted.names.filter((name) => !found.some(({ names }) => names.includes(name)));
  return { model: fitted, variables, parameters };
}

function modelOf(formula: string, x?: readonly string[]): Model {
  try {
    return model(formula, { x });
  } catch (error) {
    if (!(error instanceof HippofitError)) throw error;
    if (!(error instanceof FormulaError)) throw new FieldError("formula", error.message);
    const { place, cause, remedy } = error.parts;
    const span = place.source === formula ? ([place.start, place.end] as const) : undefined;
    throw new FieldError("formula", `${cause} ${remedy}`, span);
  }
}

function specOf(form: Form, table: TablePreview, selection: Selection, reading: FormulaNames): FitSpec {
  const { variables } = reading;
  return {
    model: String(reading.model.formula).trim(),
    ...selection,
    ...(variables.length > 1 && { x: variables }),
    ...costOf(form, table),
    ...parametersOf(form, reading),
  };
}

function costOf(form: Form, table: TablePreview): Partial<FitSpec> {
  const { cost, trials, errorScale } = form;
  if (uses(form, "y") && form.y === "") throw new FieldError("y", "Choose the column to fit.");
  if (uses(form, "trials") && trials.text.trim() === "") throw new FieldError("trials", "Give the number of trials.");
  const loss = uses(form, "loss") && form.loss;
  const lossScale = loss ? numberFrom(form.lossScale, "lossScale") : undefined;
  return {
    ...(cost !== "chi2" && { cost }),
    ...(uses(form, "trials") && { trials: rowSourceOf(trials, table) }),
    ...(loss && { loss }),
    ...(lossScale !== undefined && { lossScale }),
    ...(uses(form, "y") && errorScale !== "" && { errorScale }),
  };
}

function rowSourceOf({ text, isTyped }: PerRow, table: TablePreview): string | number {
  const value = isTyped ? numberIn(text) : undefined;
  if (value === undefined) return text;
  // On a command line, 3 would be the column "3" of a table without names.
  return table.columns.some(({ name }) => name === String(value)) ? `(${value})` : value;
}

function parametersOf(form: Form, { model, parameters }: FormulaNames): Partial<FitSpec> {
  const byKey = {
    start: new Map<string, number>(),
    fixed: new Map<string, number>(),
    limits: new Map<string, Limits>(),
  };
  for (const name of parameters) {
    const setting = settingOf(form, name);
    const [start, lower, upper] = (["start", "lower", "upper"] as const).map((key) =>
      numberFrom(setting[key], settingField(name, key)),
    );
    if (start !== undefined) byKey[setting.isFixed ? "fixed" : "start"].set(name, start);
    else if (setting.isFixed) throw new FieldError(settingField(name, "start"), `Give the value to fix "${name}" at.`);
    if (lower === undefined && upper === undefined) continue;
    // Setting one limit must not lift the other, which the model may have brought.
    const [least, most] = model.limits[name] ?? [-Infinity, Infinity];
    const ends = [lower ?? least, upper ?? most];
    if (ends[0] > ends[1]) {
      const field = settingField(name, upper === undefined ? "lower" : "upper");
      throw new FieldError(field, `The lower limit of "${name}", ${ends[0]}, is above its upper limit, ${ends[1]}.`);
    }
    byKey.limits.set(
      name,
      ends.map((end) => (Number.isFinite(end) ? end : null)),
    );
  }
  const given = Object.entries(byKey).filter(([, values]) => values.size > 0);
  return Object.fromEntries(given.map(([key, values]) => [key, Object.fromEntries(values)]));
}

function rangeOf(form: Form, isDate: boolean): Limits | undefined {
  const [from, to] = (["from", "to"] as const).map((field) => (isDate ? dateFrom : numberFrom)(form[field], field));
  if (from === undefined && to === undefined) return undefined;
  if (from !== undefined && to !== undefined && from >= to) {
    throw new FieldError("to", "The range must end above its start.");
  }
  return [from ?? null, to ?? null];
}

/** A decimal comma is taken wherever it cannot be a thousands separator. */
function numberIn(text: string): number | undefined {
  const numeral = parseNumeral(text.trim());
  if (numeral?.unit !== "" || (text.includes(",") && hasTwoReadings(numeral))) return undefined;
  return [numeral["."], numeral[","]].find(Number.isFinite);
}

function numberFrom(text: string, field: string): number | undefined {
  const value = numberIn(text);
  if (value !== undefined || text.trim() === "") return value;
  throw new FieldError(field, `"${text}" cannot be read as a number. Write it like 2.5 or 1e-3.`);
}

function dateFrom(text: string, field: string): number | undefined {
  const seconds = parseDate(text.trim());
  if (seconds !== undefined || text.trim() === "") return seconds;
  throw new FieldError(field, `"${text}" cannot be read as a date. Write it like 2024-03-01 or 2024-03-01 14:30.`);
}
