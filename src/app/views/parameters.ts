import type { Warning } from "../../findings/warning.js";
import { intervalHeading } from "../../report/parameter-rows.js";
import { outcomeFacts, setupFacts } from "../../report/wording.js";
import { settingField } from "../state/form.js";
import { currentSummary, type PageStore, type State } from "../state/state.js";
import { button } from "./controls.js";
import { element, fill } from "./dom.js";
import { note } from "./notes.js";
import {
  type FittedParameter,
  foundIn,
  parameterRow,
  resultCells,
  row,
  type RowView,
  SETTING_LABELS,
  showFound,
} from "./parameter-row.js";
import { warningsOn } from "./warnings.js";

/** A parameter's row, and the messages beneath it. */
interface ParameterEntry {
  readonly view: RowView;
  readonly notes: HTMLElement;
  readonly body: HTMLElement;
}

/** The table of parameters. Its rows stay while a formula is retyped, so that the page holds still. */
export function parametersView(store: PageStore): HTMLElement {
  const interval = element("th", { scope: "col", class: "interval" });
  const heading = (text: string, style?: string): HTMLElement => element("th", { scope: "col", class: style }, text);
  const settings = Object.entries(SETTING_LABELS).map(([key, label]) => heading(label, key));
  const head = element(
    "thead",
    {},
    element("tr", {}, heading("Parameter"), heading("Value ± error"), interval, ...settings),
  );
  const derived = element("tbody", { class: "derived" });
  const table = element("table", { class: "parameters", "aria-label": "Parameters" });
  const view = element("div", { class: "results" }, table, footer(store));
  let entries = new Map<string, ParameterEntry>();
  store.watch(
    ({ form, plan, outcome }) => [form, plan, outcome],
    (form, plan, outcome) => {
      const names = plan?.reading?.parameters ?? (plan && form.formula.trim() !== "" ? [...entries.keys()] : []);
      if (JSON.stringify(names) !== JSON.stringify([...entries.keys()])) {
        entries = new Map(names.map((name) => [name, entries.get(name) ?? entryFor(store, name)]));
        fill(table, head, ...Array.from(entries.values(), ({ body }) => body), derived);
      }
      const found = outcome?.summary ? foundIn(outcome.summary) : [];
      for (const [name, entry] of entries) showEntry(store, name, entry, found);
      fill(derived, ...found.slice(outcome?.summary?.parameters.length).map(derivedRow));
      fill(interval, outcome?.summary && intervalHeading(outcome.summary));
      view.hidden = names.length === 0;
    },
  );
  return view;
}

function entryFor(store: PageStore, name: string): ParameterEntry {
  const view = parameterRow(store, name);
  const notes = element("td", { colspan: "7", class: "notes", "aria-live": "polite" });
  return { view, notes, body: element("tbody", {}, view.element, element("tr", { class: "remarks" }, notes)) };
}

function showEntry(
  store: PageStore,
  name: string,
  { view, notes }: ParameterEntry,
  found: readonly FittedParameter[],
): void {
  const { state } = store;
  view.show(
    state,
    found.find(({ row }) => row.name === name),
  );
  const { problem } = state.outcome?.plan ?? {};
  const isMistaken = (["start", "lower", "upper"] as const).some((key) => problem?.field === settingField(name, key));
  const warnings = warningsBelow(name, state).map((message) => note(store, "warning", message));
  fill(notes, problem && isMistaken && note(store, "error", problem), ...warnings);
}

/** A warning about several parameters stands once, below the last of them. */
function warningsBelow(name: string, { outcome }: State): Warning[] {
  const names = outcome?.plan.reading?.parameters ?? [];
  return warningsOn("parameters", outcome).filter(
    ({ parameters }) => names.findLast((each) => parameters?.includes(each)) === name,
  );
}

function derivedRow(found: FittedParameter): HTMLElement {
  const cells = resultCells();
  showFound(cells, found);
  return row(found.row.name, ...cells, element("td", { colspan: "4" }));
}

function footer(store: PageStore): HTMLElement {
  const profile = button("Profile intervals", () => store.update({ intervalsFor: store.state.plan }), {
    title: "One-sigma intervals from the shape of the cost. Unlike the errors, they can be asymmetric.",
  });
  const facts = element("dl");
  store.watch(
    (state) => [currentSummary(state), state.outcome?.summary],
    (current, shown) => {
      profile.disabled = !current?.converged || current.free.length === 0;
      const all = shown ? [...setupFacts(shown).flat(), ...outcomeFacts(shown)] : [];
      fill(facts, ...all.flatMap(([label, text]) => [element("dt", {}, label), element("dd", {}, text)]));
    },
  );
  return element(
    "div",
    { class: "footer" },
    element("details", {}, element("summary", {}, "Statistics"), facts),
    profile,
  );
}
