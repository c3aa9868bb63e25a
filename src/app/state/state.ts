import type { ReadOptions } from "../../data/read/read-options.js";
import type { FitSummary } from "../../report/summary.js";
import type { PlotStyle } from "../workers/fitter.js";
import type { Attempt, FieldProblem } from "./field-error.js";
import { EMPTY_FORM, type Form } from "./form.js";
import type { FormSpec } from "./form-to-spec.js";
import type { Store } from "./store.js";
import type { TablePreview } from "./table-preview.js";

/** Where a table comes from. */
export interface Source {
  readonly name: string;
  readonly content: Blob;
  /** Whether the user has it as a file, which a command can name. */
  readonly isOnDisk: boolean;
  /** An example comes with its fit. */
  readonly preset?: Partial<Form>;
}

/** How a plan turned out. */
export interface Outcome {
  readonly plan: FormSpec;
  /** Undefined if the plan has no spec, or its fit threw. */
  readonly summary?: FitSummary;
  readonly problem?: FieldProblem;
  readonly hasIntervals?: boolean;
}

/** All that the page shows. An outcome and a drawing lag behind the plan while the worker is at work. */
export interface State {
  readonly source?: Source;
  readonly readOptions: ReadOptions;
  /** Undefined while the source is being read. */
  readonly table?: Attempt<TablePreview>;
  readonly form: Form;
  /** The column x and its range as they were before the formula was last typed in. */
  readonly axis?: Pick<Form, "x" | "from" | "to">;
  readonly plan?: FormSpec;
  /** The plan that the user asked profile intervals for. */
  readonly intervalsFor?: FormSpec;
  readonly outcome?: Outcome;
  readonly look: PlotStyle;
  readonly drawing?: { readonly outcome?: Outcome; readonly look: PlotStyle; readonly svg: Attempt<string> };
}

export type PageStore = Store<State>;

export const INITIAL_STATE: State = {
  readOptions: {},
  form: EMPTY_FORM,
  look: { logY: false, theme: "light", width: 720, height: 480 },
};

/** The fit of what the controls say now, if it is ready. */
export function currentSummary({ plan, outcome }: State): FitSummary | undefined {
  return outcome?.plan === plan ? outcome?.summary : undefined;
}

/** What the page is waiting for, if anything. */
export function activityOf({ source, table, plan, outcome, drawing, look, intervalsFor }: State): string | undefined {
  if (source && !table) return "Reading";
  if (!plan) return undefined;
  if (outcome?.plan !== plan) return plan.spec ? "Fitting" : "Drawing";
  if (drawing?.outcome !== outcome || drawing.look !== look) return "Drawing";
  return intervalsFor === plan && outcome.summary && !outcome.hasIntervals ? "Profiling" : undefined;
}
