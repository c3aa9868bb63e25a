import { EXAMPLES } from "../examples.js";
import type { PageStore } from "../state/state.js";
import { button, select } from "./controls.js";
import { element } from "./dom.js";
import type { Opener } from "./opener.js";

function openButtons({ chooseFile, askForText }: Opener, style?: string): HTMLElement[] {
  return [button("Open a file", chooseFile, { class: style }), button("Paste a table", askForText)];
}

/** The name of the page and, once there is a table, the ways to get another. */
export function headerView(store: PageStore, opener: Opener): HTMLElement {
  const examples = select(
    (index) => index !== "" && opener.open(EXAMPLES[Number(index)]),
    [["", "Examples"], ...EXAMPLES.map(({ title }, index) => [String(index), title] as const)],
  );
  examples.ariaLabel = "Examples";
  const buttons = element("div", { class: "buttons" }, ...openButtons(opener), examples);
  store.watch(
    ({ source }) => [source],
    (source) => {
      buttons.hidden = !source;
      examples.selectedIndex = 1 + EXAMPLES.findIndex((example) => example === source);
    },
  );
  return element("header", {}, element("h1", {}, "hippofit"), buttons);
}

/** What the page shows until it has a table. */
export function welcomeView(opener: Opener): HTMLElement {
  const examples = EXAMPLES.map((example) => {
    const made = button("", () => opener.open(example), { class: "example" });
    made.append(element("strong", {}, example.title), element("span", {}, example.description));
    return made;
  });
  return element(
    "div",
    { class: "welcome" },
    element(
      "div",
      { class: "dropzone" },
      element("h2", {}, "Drop a table, type a formula, see the fit"),
      element("p", {}, "CSV and its relatives, Excel, JSON, Parquet or Arrow. Your data never leave this computer."),
      element("div", { class: "buttons" }, ...openButtons(opener, "primary")),
    ),
    element("h2", { class: "quiet" }, "Or try simulated data"),
    element("div", { class: "examples" }, ...examples),
  );
}
