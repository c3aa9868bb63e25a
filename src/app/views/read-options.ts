import type { ReadOptions } from "../../data/read/read-options.js";
import { changeReadOptions } from "../state/actions.js";
import type { PageStore } from "../state/state.js";
import { type Choice, field, select, showChoices, VERBATIM } from "./controls.js";
import { element } from "./dom.js";

interface ReadControl {
  readonly key: keyof ReadOptions;
  readonly label: string;
  /** Without choices, it is typed. */
  readonly choices?: readonly Choice[];
  readonly parse?: (text: string) => unknown;
}

const AUTOMATIC = "Automatic";
const YES_OR_NO = {
  choices: Object.entries({ true: "Yes", false: "No" }),
  parse: (text: string) => text === "true",
};
/** Other text is passed on as it is, for the reader to refuse. */
const count = (text: string): unknown => (/^\d+$/.test(text) ? Number(text) : text);

const CONTROLS: readonly ReadControl[] = [
  {
    key: "delimiter",
    label: "Separator",
    choices: Object.entries({
      ...{ ",": "Comma", ";": "Semicolon", tab: "Tab", space: "Spaces" },
      ...{ "|": "Bar", ":": "Colon", aligned: "Aligned columns", none: "None" },
    }),
  },
  { key: "decimal", label: "Decimal mark", choices: Object.entries({ ".": "Point: 1.5", ",": "Comma: 1,5" }) },
  {
    key: "dateOrder",
    label: "Date order",
    choices: Object.entries({ dmy: "Day first", mdy: "Month first", ymd: "Year first" }),
  },
  { key: "header", label: "Line of names", ...YES_OR_NO },
  { key: "unitsRow", label: "Line of units", ...YES_OR_NO },
  { key: "skipRows", label: "Skip at top", parse: count },
  { key: "skipFooter", label: "Skip at bottom", parse: count },
  { key: "missing", label: "Missing cells", parse: (text) => text.split(/\s*;\s*/) },
  { key: "comment", label: "Comment mark" },
  { key: "encoding", label: "Encoding" },
  { key: "sheet", label: "Sheet" },
];

/** Overrides for the reader's guesses. They unfold when the table cannot be read. */
export function readOptionsView(store: PageStore): HTMLElement {
  const fields = CONTROLS.map((control) => field(control.label, controlFor(store, control)));
  const details = element("details", {}, element("summary", {}, "How the file is read"), ...fields);
  store.watch(
    ({ table }) => [table?.problem],
    (problem) => (details.open ||= problem !== undefined),
  );
  return details;
}

function controlFor(store: PageStore, { key, choices, parse = String }: ReadControl): HTMLElement {
  const change = (text: string): void =>
    store.update(changeReadOptions(store.state, { [key]: text === "" ? undefined : parse(text) }));
  const show = (render: (text: string) => void): void =>
    store.watch(
      ({ readOptions }) => [readOptions[key]],
      (value) => render([value ?? []].flat().join("; ")),
    );
  if (choices) {
    const list = select(change);
    show((text) => showChoices(list, [["", AUTOMATIC], ...choices], text));
    return list;
  }
  // Reading again is too costly to follow every key.
  const input = element("input", { type: "text", placeholder: AUTOMATIC, ...VERBATIM });
  input.onchange = () => change(input.value.trim());
  show((text) => (input.value = text));
  return input;
}
