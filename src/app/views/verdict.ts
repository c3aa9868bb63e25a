import { shortGoodness, verdict } from "../../report/wording.js";
import type { Outcome, PageStore } from "../state/state.js";
import { type Child, element, fill } from "./dom.js";
import { note } from "./notes.js";
import { warningsOn } from "./warnings.js";

/** Whether the fit can be used, or why there is none. */
export function verdictView(store: PageStore): HTMLElement {
  const view = element("div", { class: "verdict", role: "status" });
  store.watch(
    ({ outcome, drawing }) => [outcome, drawing?.svg.problem?.code],
    (outcome, undrawn) => {
      // What prevents both the fit and the picture is said once, in place of the picture.
      const { problem } = outcome ?? {};
      const error = problem && problem.code !== undrawn && note(store, "error", problem);
      fill(view, ...(outcome ? judgement(store, outcome) : []), error);
    },
  );
  return view;
}

function judgement(store: PageStore, outcome: Outcome): Child[] {
  const { summary, plan, problem } = outcome;
  if (!summary)
    return plan.problem || problem
      ? [headline("failed", "No fit.", plan.problem ? "Correct the marked entry." : "")]
      : [];
  const kind = !summary.valid ? "failed" : summary.warnings.length > 0 ? "doubtful" : "valid";
  return [
    headline(kind, verdict(summary), shortGoodness(summary).join(", ")),
    ...warningsOn("fit", outcome).map((warning) => note(store, "warning", warning)),
  ];
}

function headline(kind: string, judged: string, evidence: string): HTMLElement {
  return element("p", { class: `headline ${kind}` }, element("strong", {}, judged), " ", element("span", {}, evidence));
}
