// How the library's objects show themselves in a notebook and in `console.log`. Tables and models lie on floors that
// know nothing of reports, so all are taught here. Importing this file is what teaches them.
import { labelAt } from "../../data/column.js";
import { DataSource } from "../../data/data-source.js";
import { countOf, formatNumber } from "../../format-number.js";
import { Model } from "../../models/model.js";
import { escapeXml, printable } from "../../report/escape.js";
import { htmlFacts, htmlFragment, htmlReport, htmlTable } from "../../report/html.js";
import { Plot } from "../../report/plot/plot.js";
import { alignColumns } from "../../report/terminal.js";
import { textReport } from "../../report/text.js";
import { type Fact, stated } from "../../report/wording.js";
import { FitResult } from "../result/fit-result.js";
import { summarise } from "./summarise.js";

interface Views<Shown> {
  readonly text: (shown: Shown, colour: boolean) => string;
  /** Richer forms, by media type. */
  readonly rich: (shown: Shown) => Record<string, string>;
}

const END_ROWS = 5;
const MAX_COLUMNS = 12;
const LONGEST_CELL = 40;

function addViews<Shown extends object>(prototype: Shown, { text, rich }: Views<Shown>): void {
  function display(this: Shown): Record<string, string> {
    return { "text/plain": text(this, false), ...rich(this) };
  }
  function inspect(this: Shown, _depth: number, options?: { colors?: boolean }): string {
    return this === prototype ? `${prototype.constructor.name} {}` : text(this, options?.colors === true);
  }
  Object.defineProperties(prototype, {
    [Symbol.for("Jupyter.display")]: { value: display, configurable: true },
    [Symbol.for("nodejs.util.inspect.custom")]: { value: inspect, configurable: true },
  });
}

/** The names, then the first and the last rows. */
function firstRows(data: DataSource): string[][] {
  const { names, columns, rows } = data.toPlain();
  const line = (cell: (column: number) => string): string[] => [
    ...names.slice(0, MAX_COLUMNS).map((_, k) => cell(k).replace(new RegExp(`(?<=^.{${LONGEST_CELL}}).+`, "su"), "…")),
    ...(names.length > MAX_COLUMNS ? ["…"] : []),
  ];
  const cellAt = (row: number, k: number): string => {
    const [label, value] = [labelAt(columns[k], row), columns[k].values[row]];
    return label === String(value) && label.length > 11 && !Number.isInteger(value) ? formatNumber(value, 10) : label;
  };
  const stretch = (from: number, length: number): string[][] =>
    Array.from({ length }, (_, i) => line((k) => cellAt(from + i, k)));
  const head = line((k) => (columns[k].unit ? `${names[k]} (${columns[k].unit})` : names[k]));
  if (rows <= 2 * END_ROWS + 1) return [head, ...stretch(0, rows)];
  return [head, ...stretch(0, END_ROWS), line(() => "…"), ...stretch(rows - END_ROWS, END_ROWS)];
}

function tableNotes({ source, rows, names, warnings }: DataSource): string[] {
  const size = `${source ?? "Table"}: ${countOf(rows, "row")}, ${countOf(names.length, "column")}`;
  return [size, ...warnings.map(({ message }) => `Warning: ${message}`)];
}

function modelFacts(model: Model): Fact[] {
  const list = <Value>(
    settings: Readonly<Record<string, Value>>,
    write: (name: string, value: Value) => string,
  ): string =>
    Object.entries(settings)
      .map(([name, value]) => write(name, value))
      .join("; ");
  const facts: Fact[] = [
    ["Model", String(model)],
    ["Variables", model.x?.join(", ") ?? ""],
    ["Start", list(model.start, (name, value) => `${name} = ${value}`)],
    [
      "Limits",
      list(
        model.limits,
        (name, [lower, upper]) =>
          `${lower > -Infinity ? `${lower} ≤ ` : ""}${name}${upper < Infinity ? ` ≤ ${upper}` : ""}`,
      ),
    ],
    ["Derived", list(model.derived, (name, formula) => `${name} = ${formula}`)],
  ];
  return stated(facts);
}

/** Jupyter strips inline SVG from a notebook that is not yet trusted, but leaves an image. */
function asImage({ svg, description }: Plot): string {
  const bytes = Array.from(new TextEncoder().encode(svg), (byte) => String.fromCharCode(byte));
  return `<img alt="${escapeXml(description)}" src="data:image/svg+xml;base64,${btoa(bytes.join(""))}">`;
}

addViews(FitResult.prototype, {
  text: (result, colour) => textReport(summarise(result), { colour }),
  rich: (result) => ({
    "text/html": htmlReport(summarise(result), { plot: result.hasData ? asImage(result.plot()) : undefined }),
  }),
});

addViews(Plot.prototype, {
  text: ({ description }) => `[Plot: ${description}. Its SVG text is .svg]`,
  rich: ({ svg }) => ({ "image/svg+xml": svg }),
});

addViews(DataSource.prototype, {
  text: (data) => {
    const cells = firstRows(data).map((row) => row.map(printable));
    const lines = alignColumns(
      cells,
      cells[0].map(() => true),
    ).map((row) => row.join("  "));
    return [...tableNotes(data).map(printable), ...lines].join("\n");
  },
  rich: (data) => {
    const notes = tableNotes(data).map((note) => `<p>${escapeXml(note)}</p>`);
    return {
      "text/html": htmlFragment(
        notes.join("") +
          htmlTable(
            firstRows(data).map((row) => row.map(escapeXml)),
            "numbers",
          ),
      ),
    };
  },
});

addViews(Model.prototype, {
  text: (model) =>
    alignColumns(modelFacts(model).map((fact) => fact.map(printable)))
      .map((row) => row.join("  ").trimEnd())
      .join("\n"),
  rich: (model) => ({ "text/html": htmlFragment(htmlFacts(modelFacts(model))) }),
});
