import type { CostName } from "../../analysis/spec/spec.js";
import type { Loss } from "../../fcn/likelihoods/losses.js";

/** What the user has set for one parameter. */
export interface Setting {
  readonly start: string;
  readonly isFixed: boolean;
  readonly lower: string;
  readonly upper: string;
}

/** A value for each row. A column may be called "3", so the text alone does not say which kind it is. */
export interface PerRow {
  readonly text: string;
  /** A number or a formula, in place of a column. */
  readonly isTyped: boolean;
}

export function column(name: string): PerRow {
  return { text: name, isTyped: false };
}

/** The controls that describe a fit, as they were typed. An empty text means none. */
export interface Form {
  readonly formula: string;
  readonly x: string;
  readonly y: string;
  readonly sigma: PerRow;
  readonly trials: PerRow;
  readonly cost: CostName;
  readonly loss: Loss | "";
  readonly lossScale: string;
  readonly errorScale: "absolute" | "scaled" | "";
  readonly from: string;
  readonly to: string;
  /** Also of names that have left the formula, as one does while it is retyped. */
  readonly settings: ReadonlyMap<string, Setting>;
}

export const EMPTY_FORM: Form = {
  ...{ formula: "", x: "", y: "", sigma: column(""), trials: column("") },
  ...{ cost: "chi2", loss: "", lossScale: "", errorScale: "", from: "", to: "" },
  settings: new Map(),
};

const NO_SETTING: Setting = { start: "", isFixed: false, lower: "", upper: "" };

type CostField = "y" | "sigma" | "trials" | "loss";

/** Each cost in words, with the controls that it has a use for. */
export const COSTS: Readonly<Record<CostName, { readonly label: string; readonly fields: readonly CostField[] }>> = {
  chi2: { label: "Least squares", fields: ["y", "sigma", "loss"] },
  pearson: { label: "Pearson’s chi-squared", fields: ["y", "loss"] },
  poisson: { label: "Poisson: counts", fields: ["y"] },
  binomial: { label: "Binomial: successes", fields: ["y", "trials"] },
  unbinned: { label: "Unbinned: events", fields: [] },
  extended: { label: "Extended unbinned", fields: [] },
};

export function uses({ cost }: Form, field: CostField): boolean {
  return COSTS[cost].fields.includes(field);
}

export function settingOf({ settings }: Form, name: string): Setting {
  return settings.get(name) ?? NO_SETTING;
}

/** Names the control for one setting of one parameter. */
export function settingField(name: string, key: keyof Setting): string {
  return `${key} of ${name}`;
}
