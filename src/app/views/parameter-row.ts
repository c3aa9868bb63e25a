import { formatNumber, plain, typeset, typesetMeasurement } from "../../format-number.js";
import { type RoundedRow, roundedRows } from "../../report/parameter-rows.js";
import type { FitSummary } from "../../report/summary.js";
import { editSetting } from "../state/actions.js";
import { type Setting, settingField, settingOf } from "../state/form.js";
import type { PageStore, State } from "../state/state.js";
import { checkbox, markInvalid, showText, textInput } from "./controls.js";
import { type Child, element, fill } from "./dom.js";

/** A parameter or a derived quantity as the fit gave it. */
export interface FittedParameter {
  readonly row: RoundedRow;
  readonly measurement: string;
}

export interface RowView {
  readonly element: HTMLElement;
  show(state: State, found: FittedParameter | undefined): void;
}

export const SETTING_LABELS = { start: "Start", isFixed: "Fix", lower: "Lower limit", upper: "Upper limit" };

/** The parameters, then the derived quantities. */
export function foundIn(summary: FitSummary): FittedParameter[] {
  const numbers = [...summary.parameters, ...summary.derived];
  return roundedRows(summary).map((row, k) => ({
    row,
    measurement: typesetMeasurement(numbers[k].value, numbers[k].error),
  }));
}

/** Fills the cells of the value and the interval. */
export function showFound([value, interval]: readonly HTMLElement[], found: FittedParameter | undefined): void {
  const { row, measurement = "–" } = found ?? {};
  fill(
    value,
    element("span", {}, measurement),
    row?.note && element("small", { class: row.isDoubtful && "doubt" }, row.note),
  );
  fill(interval, row?.interval?.map(typeset).join(" to "));
}

export function resultCells(): HTMLElement[] {
  return [element("td", { class: "value" }), element("td", { class: "interval" })];
}

export function row(name: string, ...cells: readonly Child[]): HTMLElement {
  return element("tr", {}, element("th", { scope: "row" }, name), ...cells);
}

/** One parameter, with what the user can set for it. */
export function parameterRow(store: PageStore, name: string): RowView {
  let latest: FittedParameter | undefined;
  const change = (changes: Partial<Setting>): void => store.update(editSetting(store.state, name, changes));
  const typed = (key: "start" | "lower" | "upper"): HTMLInputElement =>
    textInput((text) => change({ [key]: text }), { "aria-label": `${SETTING_LABELS[key]} of ${name}` });
  const inputs = { start: typed("start"), lower: typed("lower"), upper: typed("upper") };
  // With no start, it is fixed where it stands.
  const fix = (isFixed: boolean): void =>
    change(isFixed && inputs.start.value === "" && latest ? { isFixed, start: plain(latest.row.value) } : { isFixed });
  const controls = { ...inputs, isFixed: checkbox(fix, { "aria-label": `Fix ${name}` }) };
  const settings = Object.entries(SETTING_LABELS).map(([key, label]) =>
    element("td", { class: `setting ${key}`, "data-label": label }, controls[key as keyof Setting]),
  );
  const cells = resultCells();
  return {
    element: row(name, ...cells, ...settings),
    show({ form, plan, outcome }, found) {
      latest = found;
      showFound(cells, found);
      const setting = settingOf(form, name);
      const [lower, upper] = (plan?.reading?.model.limits[name] ?? [-Infinity, Infinity]).map(placeholderFor);
      const placeholders = { start: "auto", lower, upper };
      for (const key of ["start", "lower", "upper"] as const) {
        showText(inputs[key], setting[key]);
        inputs[key].placeholder = placeholders[key];
        markInvalid(inputs[key], outcome?.plan.problem?.field === settingField(name, key));
      }
      controls.isFixed.checked = setting.isFixed;
    },
  };
}

function placeholderFor(limit: number): string {
  return Number.isFinite(limit) ? formatNumber(limit) : "none";
}
