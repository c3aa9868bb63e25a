import { BUILT_INS, FAMILIES } from "../../models/built-in/catalogue.js";
import { chooseModel, editFormula } from "../state/actions.js";
import type { FieldProblem } from "../state/field-error.js";
import { uses } from "../state/form.js";
import type { FormulaNames } from "../state/form-to-spec.js";
import type { PageStore } from "../state/state.js";
import { isDateColumn, type TablePreview } from "../state/table-preview.js";
import { markInvalid, select, showText, VERBATIM } from "./controls.js";
import { type Child, element, fill } from "./dom.js";

const INVITATION = "Type a formula in x, or choose a model. Other names are parameters; no starting values are needed.";

/** The formula, with a mistake marked where it stands. */
export function formulaView(store: PageStore): HTMLElement {
  const input = element("textarea", {
    ...{ ...VERBATIM, rows: "1", placeholder: "a*exp(-x/tau) + c" },
    ...{ "aria-label": "Formula", "aria-describedby": "formula-remark" },
  });
  input.oninput = () => store.update(editFormula(store.state, input.value));
  input.onkeydown = (event) => {
    if (event.key === "Enter") event.preventDefault();
  };
  // A copy behind the text gives the box its height, and carries the mark.
  const copy = element("div", { "aria-hidden": "true" });
  const subject = element("span", { class: "subject" });
  const remark = element("p", { id: "formula-remark", "aria-live": "polite" });
  store.watch(
    ({ form, plan, outcome }) => [form, plan, outcome?.plan === plan],
    (form, plan, isSettled) => {
      const problem = isSettled && plan?.problem?.field === "formula" ? plan.problem : undefined;
      showText(input, form.formula);
      markInvalid(input, problem !== undefined);
      fill(copy, ...marked(form.formula, problem?.span));
      fill(subject, element("span", {}, uses(form, "y") ? form.y || "y" : "density"), " =");
      if (!isSettled && !plan?.reading) return;
      fill(
        remark,
        ...(problem
          ? [problem.message]
          : plan?.reading
            ? describe(plan.reading, store.state.table?.value)
            : [INVITATION]),
      );
      remark.className = problem ? "remark mistake" : "remark";
    },
  );
  const editor = element("div", { class: "editor" }, copy, input);
  return element("div", { class: "formula" }, subject, editor, modelList(store), remark);
}

/** A mistake at the very end is marked on a space after the text. */
function marked(formula: string, span: FieldProblem["span"]): Child[] {
  const text = `${formula} `;
  if (!span) return [text];
  const [start, end] = [span[0], Math.max(span[1], span[0] + 1)];
  return [text.slice(0, start), element("mark", {}, text.slice(start, end)), text.slice(end)];
}

const code = (text: string): HTMLElement => element("code", {}, text);

/** Says which names were taken as columns, as a column named like a parameter is easily overlooked. */
function describe({ model, variables }: FormulaNames, table: TablePreview | undefined): Child[] {
  const columns = variables.flatMap((name, k) => [
    k > 0 && ", ",
    code(name),
    isDateColumn(table, name) && " (in seconds since 1970)",
  ]);
  const builtIn = BUILT_INS.get(String(model.formula).trim().replace(/\(\)$/, ""));
  if (builtIn && !builtIn.where)
    return [code(builtIn.formula), ", where ", code("x"), " is the column ", ...columns, "."];
  if (model.writtenNames.includes("x") && variables[0] !== "x") return [code("x"), " is the column ", ...columns, "."];
  const lead = variables.length > 1 ? "The variables are the columns " : "The variable is the column ";
  return [builtIn?.description && `${builtIn.description}. `, lead, ...columns, "."];
}

/** The list names a model only until the formula is changed by other means. */
function modelList(store: PageStore): HTMLSelectElement {
  const choose = (name: string): void => {
    store.update(chooseModel(store.state, name));
    list.value = name;
  };
  const list = select((name) => name !== "" && choose(name), [["", "Choose a model"]]);
  list.ariaLabel = "Built-in model";
  for (const [label, models] of Object.entries(FAMILIES)) {
    const group = Object.entries(models).map(([name, { description }]) =>
      element("option", { title: description }, name),
    );
    list.append(element("optgroup", { label }, ...group));
  }
  store.watch(
    ({ form }) => [form.formula],
    () => (list.value = ""),
  );
  return list;
}
