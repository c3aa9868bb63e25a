import { chooseX, chooseY, edit } from "../state/actions.js";
import { column, type PerRow, uses } from "../state/form.js";
import type { PageStore } from "../state/state.js";
import { numericNames } from "../state/table-preview.js";
import { type Choice, field, panel, select, showChoices, showText, textInput } from "./controls.js";
import { element, fill } from "./dom.js";
import { mistakeIn, note, notesArea } from "./notes.js";
import { warningsOn } from "./warnings.js";

/** No column's name starts with a space. */
const TYPED = " typed";

const asChoices = (names: readonly string[]): Choice[] => names.map((name) => [name, name]);

/** Which column is what. */
export function columnsView(store: PageStore): HTMLElement {
  const x = select((name) => store.update(chooseX(store.state, name)));
  const y = select((name) => store.update(chooseY(store.state, name)));
  const yField = field("y", y);
  store.watch(
    ({ table, form }) => [table, form],
    (table, form) => {
      const choices = asChoices(numericNames(table?.value));
      showChoices(x, choices, form.x);
      showChoices(y, choices, form.y);
      yField.hidden = !uses(form, "y");
    },
  );
  const sigma = rowSource(store, "sigma", "Error of y", "0.5, or 0.05*y");
  const trials = rowSource(store, "trials", "Trials", "20");
  const notes = notesArea();
  store.watch(
    ({ outcome }) => [outcome],
    (outcome) => fill(notes, ...warningsOn("rows", outcome).map((warning) => note(store, "warning", warning))),
  );
  const mistake = mistakeIn(store, { y, trials: trials.list });
  return panel("Columns", field("x", x), yField, sigma.whole, trials.whole, mistake, notes);
}

/** A column, or else a number or a formula that is typed. */
function rowSource(
  store: PageStore,
  key: "sigma" | "trials",
  label: string,
  placeholder: string,
): { whole: HTMLElement; list: HTMLElement } {
  const change = (value: PerRow): void => store.update(edit(store.state, { [key]: value }));
  const list = select((value) => change(value === TYPED ? { text: "", isTyped: true } : column(value)));
  const attributes = { placeholder, "aria-label": `${label} as a number or formula` };
  const input = textInput((text) => change({ text, isTyped: true }), attributes);
  const whole = element("div", { class: "row-source" }, field(label, list), input);
  store.watch(
    ({ table, form }) => [table, form],
    (table, form) => {
      const { text, isTyped } = form[key];
      const columns = asChoices(numericNames(table?.value));
      showChoices(list, [["", "None"], ...columns, [TYPED, "Number or formula…"]], isTyped ? TYPED : text);
      showText(input, text);
      input.hidden = !isTyped;
      whole.hidden = !uses(form, key);
    },
  );
  return { whole, list };
}
