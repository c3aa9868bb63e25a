import { countOf } from "../../format-number.js";
import type { PageStore } from "../state/state.js";
import type { TablePreview } from "../state/table-preview.js";
import { panel } from "./controls.js";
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
  return panel("Data", element("div", {}, name, facts), preview, notes, readOptionsView(store));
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
