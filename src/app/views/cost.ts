import { COSTS, type CostName } from "../../fcn/likelihoods/registry.js";
import { edit } from "../state/actions.js";
import { type Form, uses } from "../state/form.js";
import type { PageStore } from "../state/state.js";
import { field, panel, select, showText, textInput } from "./controls.js";
import { mistakeIn } from "./notes.js";

const LOSSES: Readonly<Record<Form["loss"], string>> = {
  "": "None",
  huber: "Huber",
  soft_l1: "Soft L1",
  cauchy: "Cauchy",
  tukey: "Tukey",
};

const ERROR_SCALES: Readonly<Record<Form["errorScale"], string>> = {
  "": "Automatic",
  absolute: "Absolute",
  scaled: "Scaled by the scatter",
};

/** What is minimised, how much outliers count, and what the errors rest on. */
export function costView(store: PageStore): HTMLElement {
  const change = (changes: Partial<Form>): void => store.update(edit(store.state, changes));
  const costs = Object.entries(COSTS).map(
    ([name, { label }]) => [name, label[0].toUpperCase() + label.slice(1)] as const,
  );
  const cost = select((name) => change({ cost: name as CostName }), costs);
  const loss = select((name) => change({ loss: name as Form["loss"] }), Object.entries(LOSSES));
  const lossScale = textInput((text) => change({ lossScale: text }), { placeholder: "1" });
  const [lossField, scaleField] = [field("Robust loss", loss), field("Loss scale", lossScale)];
  const errorScale = select((name) => change({ errorScale: name as Form["errorScale"] }), Object.entries(ERROR_SCALES));
  const errorField = field("Error scale", errorScale);
  store.watch(
    ({ form }) => [form],
    (form) => {
      cost.value = form.cost;
      loss.value = form.loss;
      errorScale.value = form.errorScale;
      errorField.hidden = !uses(form, "y");
      showText(lossScale, form.lossScale);
      lossField.hidden = !uses(form, "loss");
      scaleField.hidden = lossField.hidden || form.loss === "";
    },
  );
  return panel("Method", field("Cost", cost), lossField, scaleField, mistakeIn(store, { lossScale }), errorField);
}
