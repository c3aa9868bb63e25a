import { type ElementAttributes, type Child, element, fill } from "./dom.js";

export type Choice = readonly [value: string, label: string];

let fieldCount = 0;

/** A control with its label. */
export function field(label: string, control: HTMLElement): HTMLElement {
  control.id = `field-${++fieldCount}`;
  return element("div", { class: "field" }, element("label", { for: control.id }, label), control);
}

/** A part of the page, under its heading. */
export function panel(heading: string, ...children: readonly Child[]): HTMLElement {
  return element("section", { class: "panel", "aria-label": heading }, element("h2", {}, heading), ...children);
}

export function button(label: string, onClick: () => unknown, attributes: ElementAttributes = {}): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, label);
  made.onclick = onClick;
  return made;
}

/** Phones would correct and capitalise a formula. */
export const VERBATIM: ElementAttributes = {
  autocomplete: "off",
  autocapitalize: "off",
  autocorrect: "off",
  spellcheck: "false",
};

export function textInput(onInput: (text: string) => void, attributes: ElementAttributes): HTMLInputElement {
  const input = element("input", { type: "text", ...VERBATIM, ...attributes });
  input.oninput = () => onInput(input.value);
  return input;
}

export function checkbox(onChange: (isChecked: boolean) => void, attributes: ElementAttributes = {}): HTMLInputElement {
  const input = element("input", { type: "checkbox", ...attributes });
  input.onchange = () => onChange(input.checked);
  return input;
}

export function select(onChange: (value: string) => void, choices: readonly Choice[] = []): HTMLSelectElement {
  const made = element("select", {}, ...options(choices));
  made.onchange = () => onChange(made.value);
  return made;
}

function options(choices: readonly Choice[]): HTMLOptionElement[] {
  return choices.map(([value, label]) => element("option", { value }, label));
}

/** The options are left alone if they are the same, as replacing them would disturb the keyboard. */
export function showChoices(control: HTMLSelectElement, choices: readonly Choice[], chosen: string): void {
  const present = Array.from(control.options, ({ value }) => value);
  if (JSON.stringify(present) !== JSON.stringify(choices.map(([value]) => value))) fill(control, ...options(choices));
  control.value = chosen;
}

/** Writing the same text again would move the caret. */
export function showText(input: HTMLInputElement | HTMLTextAreaElement, text: string): void {
  if (input.value !== text) input.value = text;
}

export function markInvalid(control: Element, isInvalid: boolean): void {
  control.setAttribute("aria-invalid", String(isInvalid));
}
