import type { Session } from "../session.js";
import { activityOf, type PageStore } from "../state/state.js";
import { columnsView } from "./columns.js";
import { costView } from "./cost.js";
import { element } from "./dom.js";
import { formulaView } from "./formula.js";
import { downloadsView, repeatView } from "./keep.js";
import { createOpener } from "./opener.js";
import { parametersView } from "./parameters.js";
import { plotView } from "./plot.js";
import { tableView } from "./table.js";
import { verdictView } from "./verdict.js";
import { headerView, welcomeView } from "./welcome.js";

/** The whole page. */
export function pageView(store: PageStore, session: Session): HTMLElement[] {
  const opener = createOpener(store);
  const welcome = welcomeView(opener);
  const choices = [columnsView(store), costView(store)];
  const fit = element(
    "section",
    { class: "fit", "aria-label": "Fit" },
    ...[formulaView, plotView, verdictView, parametersView].map((view) => view(store)),
  );
  const keep = element("div", { class: "keep" }, downloadsView(store, session), repeatView(store));
  const bench = element(
    "div",
    { class: "bench" },
    element("div", { class: "setup" }, tableView(store), ...choices),
    fit,
    keep,
  );
  const main = element("main", {}, welcome, bench);
  store.watch(
    (state) => [state.source, state.table, activityOf(state) !== undefined],
    (source, table, isBusy) => {
      welcome.hidden = source !== undefined;
      bench.hidden = !source;
      bench.classList.toggle("unreadable", table?.problem !== undefined);
      for (const part of [...choices, fit]) part.inert = !table;
      main.classList.toggle("busy", isBusy);
      document.title = source ? `${source.name} · hippofit` : "hippofit";
    },
  );
  return [headerView(store, opener), main, ...opener.elements];
}
