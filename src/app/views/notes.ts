import type { Message } from "../../findings/message.js";
import { changeReadOptions } from "../state/actions.js";
import type { PageStore } from "../state/state.js";
import { button, markInvalid } from "./controls.js";
import { element, fill } from "./dom.js";
import { type RemedyButton, withButtons } from "./remedies.js";

/** A message. Where it proposes an option of the reader, that is a button. */
export function note(store: PageStore, kind: "warning" | "error", message: Message): HTMLElement {
  const apply = ({ options }: RemedyButton): void => {
    const missing = options.missing && [...(store.state.readOptions.missing ?? []), ...options.missing];
    store.update(changeReadOptions(store.state, missing ? { missing } : options));
  };
  const pieces = withButtons(message).map((piece) =>
    typeof piece === "string" ? piece : button(piece.label, () => apply(piece), { class: "remedy" }),
  );
  return element("p", { class: `note ${kind}` }, ...pieces);
}

/** A place for messages, which a screen reader announces. */
export function notesArea(): HTMLElement {
  return element("div", { class: "notes", "aria-live": "polite" });
}

/** Shows a mistake in any of these controls, by their fields, once the user has paused. */
export function mistakeIn(store: PageStore, controls: Readonly<Record<string, HTMLElement>>): HTMLElement {
  const area = notesArea();
  store.watch(
    ({ outcome }) => [outcome?.plan.problem],
    (problem) => {
      const named = Object.entries(controls);
      for (const [field, control] of named) markInvalid(control, field === problem?.field);
      fill(area, problem && named.some(([field]) => field === problem.field) && note(store, "error", problem));
    },
  );
  return area;
}
