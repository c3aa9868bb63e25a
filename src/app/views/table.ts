import type { TableSummary } from "../../data/plain-table.js";
import { countOf } from "../../format-number.js";
import { changeReadOptions } from "../state/actions.js";
import type { PageStore } from "../state/state.js";
import type { TablePreview } from "../state/table-preview.js";
import { type Choice, field, panel, select, showChoices } from "./controls.js";
import { type Child, element, fill } from "./dom.js";
import { note, notesArea } from "./notes.js";
import { readOptionsView } from "./read-options.js";

const COLUMNS_SHOWN = 50;

/** What was understood of the file. */
export function tableView(store: PageStore): HTMLElement {
  const [name, facts] = [element("p", { class: "source" }), element("p", { class: "quiet" })];
  const preview = element("div", { class: "preview", tabindex: "0", role: "group", "aria-label": "First rows" });
  const notes = notesArea();
  store.watch(
    ({ source, table }) => [source, table],
    (source, table) => {
      const outline = table?.value;
      fill(name, source?.name);
      fill(facts, ...(outline ? describe(outline) : [!table && "Reading…"]));
      fill(preview, outline && firstRows(outline));
      preview.hidden = !outline;
      const warnings = outline?.notes.map((message) => note(store, "warning", message)) ?? [];
      fill(notes, table?.problem && note(store, "error", table.problem), ...warnings);
    },
  );
  return panel("Data", element("div", {}, name, facts), tableChooser(store), preview, notes, readOptionsView(store));
}

/** Offers the tables of a file that has several. It stays if the chosen one cannot be read, as the way back. */
function tableChooser(store: PageStore): HTMLElement {
  const list = select((number) => store.update(changeReadOptions(store.state, { table: Number(number) || undefined })));
  const chooser = field("Table", list);
  let choices: Choice[] = [];
  store.watch(
    ({ table, readOptions }) => [table?.value?.tables, readOptions.table],
    (tables, chosen) => {
      if (tables || chosen === undefined)
        choices = (tables ?? []).map((table, at) => [`${at + 1}`, labelOf(table, at + 1)]);
      showChoices(list, [["", "Automatic"], ...choices], String(chosen ?? ""));
      chooser.hidden = choices.length < 2 && chosen === undefined;
    },
  );
  return chooser;
}

function labelOf({ first, last, rows, names }: TableSummary, number: number): string {
  const columns = names.length > 0 ? ` of ${names.slice(0, 3).join(", ")}${names.length > 3 ? ", …" : ""}` : "";
  return `${number}: ${countOf(rows, "row")}${columns} (lines ${first}–${last})`;
}

function describe({ rows, columns, dialect }: TablePreview): Child[] {
  const { format, sheet, delimiter, encoding, header, decimal: mark } = dialect;
  const facts = [
    format !== "text" && format,
    sheet && `sheet ${sheet}`,
    delimiter && delimiter !== "none" && `${delimiter}-separated`,
    format === "text" && `decimal ${mark}`,
    encoding !== "utf-8" && encoding,
    header === "none" && "no names",
  ];
  const size = `${countOf(rows, "row")}, ${countOf(columns.length, "column")}`;
  return [size, element("br"), facts.filter(Boolean).join(", ")];
}

function firstRows({ columns }: TablePreview): HTMLElement {
  const shown = columns.slice(0, COLUMNS_SHOWN);
  const headings = shown.map(({ name, kind, unit }) =>
    element("th", { scope: "col", class: kind }, name, element("small", {}, unit ? `${kind}, ${unit}` : kind)),
  );
  const rows = shown[0].cells.map((_, row) =>
    element("tr", {}, ...shown.map(({ kind, cells }) => element("td", { class: kind }, cells[row] || "–"))),
  );
  const unshown = columns.length - shown.length;
  const more = unshown > 0 && element("th", { scope: "col" }, `and ${countOf(unshown, "more column")}`);
  return element(
    "table",
    {},
    element("thead", {}, element("tr", {}, ...headings, more)),
    element("tbody", {}, ...rows),
  );
}
