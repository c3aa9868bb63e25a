// What each thing that a user does changes in the state.
import type { ReadOptions } from "../../data/read/read-options.js";
import { chooseColumns, chooseSigma } from "../../fcn/data-set/choose-columns.js";
import { renameIn } from "../../formula/syntax/rename.js";
import { BUILT_INS } from "../../models/built-in/catalogue.js";
import { openCall } from "../../models/built-in/sized.js";
import { describeModel } from "../../models/describe.js";
import type { Attempt } from "./field-error.js";
import { planOf } from "./form-to-spec.js";
import { column, EMPTY_FORM, type Form, type PerRow, type Setting, settingOf } from "./form.js";
import type { Source, State } from "./state.js";
import { numericNames, type TablePreview } from "./table-preview.js";

type Changes = Partial<State>;

const UNREAD: Changes = { table: undefined, axis: undefined, plan: undefined, outcome: undefined, drawing: undefined };

/** The user's own model is kept for the next table, as files often come in series. An example's is not. */
export function openSource(state: State, source: Source): Changes {
  const isSeries = !source.preset && !state.source?.preset;
  if (isSeries) return { ...UNREAD, source, readOptions: {} };
  const look = { ...state.look, logX: undefined, logY: false };
  return { ...UNREAD, source, readOptions: {}, look, form: { ...EMPTY_FORM, ...source.preset } };
}

export function changeReadOptions({ readOptions }: State, changes: ReadOptions): Changes {
  const given = Object.entries({ ...readOptions, ...changes }).filter(([, value]) => value !== undefined);
  return { ...UNREAD, readOptions: Object.fromEntries(given) };
}

export function receiveTable(state: State, table: Attempt<TablePreview>): Changes {
  if (table.problem) return { table };
  const names = numericNames(table.value);
  if (names.length === 0) {
    return {
      table: { problem: { code: "no-data", message: "No column holds numbers. Check the file, or how it is read." } },
    };
  }
  return { table, ...edit({ ...state, table }, carriedOver(state.form, table.value)) };
}

function carriedOver(form: Form, table: TablePreview): Form {
  const names = numericNames(table);
  const hasColumns = names.includes(form.x) && (names.includes(form.y) || (form.y === "" && names.length === 1));
  if (!hasColumns) return { ...EMPTY_FORM, ...guessedColumns(table), formula: withX(form) };
  const isAtHand = ({ text, isTyped }: PerRow): boolean => isTyped || text === "" || names.includes(text);
  const sigma = isAtHand(form.sigma) ? form.sigma : guessedSigma(table, form.x, form.y);
  return { ...form, sigma, trials: isAtHand(form.trials) ? form.trials : EMPTY_FORM.trials };
}

function guessedColumns({ columns }: TablePreview): Partial<Form> {
  const { x, y, sigma = "" } = chooseColumns(columns);
  return y === undefined ? { x, cost: "unbinned" } : { x, y, sigma: column(sigma) };
}

function guessedSigma({ columns }: TablePreview, x: string, y: string): PerRow {
  return column(chooseSigma(columns, [x], y) ?? "");
}

/** The formula with "x" in place of the name of the x column, so that it can be laid on another. */
function withX({ formula, x }: Form): string {
  try {
    const renamed = renameIn(formula, (name) => (name === x ? "x" : name));
    return renamed === renameIn(formula, (name) => name) ? formula : renamed;
  } catch {
    // A formula that does not parse is left for the user to correct.
    return formula;
  }
}

/** A formula that names a column makes that column x. A range on another column would be meaningless. */
export function edit(state: State, changes: Partial<Form>): Changes {
  const form = { ...state.form, ...changes };
  const table = state.table?.value;
  if (!table) return { form };
  const plan = planOf(form, table);
  const { x } = plan.selection;
  return x === form.x ? { form, plan, axis: undefined } : edit(state, { ...changes, x, from: "", to: "" });
}

/** On its way to "tau", a formula says "t". If that is a column, it is x for no longer than the formula says so. */
export function editFormula(state: State, formula: string): Changes {
  const { x, from, to } = state.axis ?? state.form;
  return { ...edit(state, { formula, x, from, to }), axis: { x, from, to } };
}

/** A model of two variables is laid on x and the next column that has no job. */
export function chooseModel(state: State, name: string): Changes {
  const definition = BUILT_INS.get(name);
  const second = definition?.variables?.[1];
  if (!definition || second === undefined) return editFormula(state, openCall(name));
  const { x, y, sigma } = { ...state.form, ...state.axis };
  const spare = numericNames(state.table?.value).find((column) => ![x, y, sigma.text].includes(column));
  const { signature } = describeModel(name, definition);
  return editFormula(
    state,
    renameIn(signature, (each) => (each === second ? (spare ?? each) : each)),
  );
}

export function chooseX(state: State, x: string): Changes {
  return edit(state, { x, formula: withX(state.form), from: "", to: "" });
}

/** Errors in a column belong to one y; a number or a formula may serve for any. */
export function chooseY(state: State, y: string): Changes {
  const { x, sigma } = state.form;
  const table = state.table?.value;
  return edit(state, { y, sigma: table && !sigma.isTyped ? guessedSigma(table, x, y) : sigma });
}

export function editSetting(state: State, name: string, changes: Partial<Setting>): Changes {
  const { form } = state;
  return edit(state, { settings: new Map(form.settings).set(name, { ...settingOf(form, name), ...changes }) });
}
