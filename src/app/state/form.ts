import type { CostKey } from "../../fcn/likelihoods/cost-family.js";
import type { Loss } from "../../fcn/likelihoods/losses.js";
import { COSTS, type CostName } from "../../fcn/likelihoods/registry.js";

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

/** Whether the chosen cost has a use for a control. */
export function uses({ cost }: Form, field: CostKey): boolean {
  return COSTS[cost].keys.includes(field);
}

export function settingOf({ settings }: Form, name: string): Setting {
  return settings.get(name) ?? NO_SETTING;
}

/** Names the control for one setting of one parameter. */
export function settingField(name: string, key: keyof Setting): string {
  return `${key} of ${name}`;
}
