import { formatNearOne, typeset } from "../format-number.js";
import { escapeXml } from "./escape.js";
import type { FitSummary, Section } from "./summary.js";
import { parameterCells } from "./tables.js";
import { type Fact, outcomeFacts, setupFacts, subject, verdict } from "./wording.js";

/** What a report shows beside the summary. */
export interface ReportParts {
  /** Markup. */
  readonly plot?: string;
  /** JSON text. */
  readonly spec?: string;
  readonly command?: string;
  readonly sections?: readonly Section[];
}

/** Larger matrices are unreadable; the strongest pairs are listed under the statistics. */
const LARGEST_MATRIX = 16;

// Text takes the page's colour and tints are translucent, so that the report suits a light or a dark host.
const STYLE = `.hippofit{font:14px/1.45 system-ui,sans-serif;max-width:52em;overflow-wrap:anywhere}
.hippofit h2{font-size:1.05em;font-weight:600!important;margin:1.3em 0 .3em}
.hippofit table{border-collapse:collapse;margin:.4em 0;table-layout:auto;font-size:inherit;font-variant-numeric:tabular-nums}
.hippofit tbody tr{background:none!important}
.hippofit table th,.hippofit table td{padding:.2em .7em;text-align:left;vertical-align:top}
.hippofit thead th{border-bottom:1px solid #8888}
.hippofit .facts th{font-weight:400;opacity:.75;white-space:nowrap}
.hippofit .parameters tr>:nth-child(2),.hippofit .parameters tr>:nth-child(3),.hippofit .numbers tr>*{text-align:right;white-space:nowrap}
.hippofit .scroll{overflow-x:auto}
.hippofit .verdict{padding:.5em .9em;margin:.6em 0;border-left:4px solid #009e73;background:#009e731a}
.hippofit .verdict.doubtful{border-color:#e69f00;background:#e69f001f}
.hippofit .verdict.failed{border-color:#d55e00;background:#d55e0026}
.hippofit .verdict ul{margin:.3em 0 0;padding-left:1.2em}
.hippofit>svg,.hippofit>img{max-width:100%;height:auto}
.hippofit pre{padding:.6em .9em;background:#8882;white-space:pre-wrap}`;

/** Markup with the styles that it needs, to stand in someone else's page. */
export function htmlFragment(markup: string): string {
  return `<div class="hippofit"><style>${STYLE}</style>\n${markup}\n</div>`;
}

/** A table of cells that are markup already. The first row is the heading. */
export function htmlTable([head, ...body]: readonly (readonly string[])[], className: string): string {
  const row = (cells: readonly string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join("")}</tr>`;
  const rows = body.map((cells) => row(cells, "td")).join("\n");
  return scrolling(`<table class="${className}"><thead>${row(head, "th")}</thead><tbody>\n${rows}\n</tbody></table>`);
}

export function htmlFacts(facts: readonly Fact[]): string {
  const rows = facts.map(([label, text]) => `<tr><th>${escapeXml(label)}</th><td>${escapeXml(text)}</td></tr>`);
  return `<table class="facts"><tbody>\n${rows.join("\n")}\n</tbody></table>`;
}

/** The report as a fragment: verdict and warnings, plot, parameters, correlations, statistics, how to repeat it. */
export function htmlReport(summary: FitSummary, { plot, spec, command, sections = [] }: ReportParts = {}): string {
  const section = (heading: string, markup: string): string => (markup === "" ? "" : `<h2>${heading}</h2>\n${markup}`);
  const listing = (text: string | undefined): string =>
    text === undefined ? "" : `<pre>${text.split("\n").map(escapeXml).join("\n")}</pre>`;
  const parameters = parameterCells(summary, { text: escapeXml, number: typeset });
  const parts = [
    verdictBox(summary),
    plot ?? "",
    section("Parameters", parameters.length > 1 ? htmlTable(parameters, "parameters") : ""),
    ...sections.map((each) => section(escapeXml(each.heading), sectionTable(each))),
    section("Correlations", correlationTable(summary)),
    section("Statistics", htmlFacts([...setupFacts(summary).flat(), ...outcomeFacts(summary)])),
    section("To reproduce it", listing(command) + listing(spec)),
  ];
  return htmlFragment(parts.filter(Boolean).join("\n"));
}

/** The report as one file that loads nothing and runs nothing. */
export function htmlPage(summary: FitSummary, enclosures: ReportParts = {}): string {
  const title = escapeXml(subject(summary));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>body{max-width:728px;margin:2em auto;padding:0 1em}h1{font:600 1.3em system-ui,sans-serif;overflow-wrap:anywhere}</style>
</head>
<body>
<h1>${title}</h1>
${htmlReport(summary, enclosures)}
</body>
</html>
`;
}

function scrolling(markup: string): string {
  return `<div class="scroll">${markup}</div>`;
}

function verdictBox(summary: FitSummary): string {
  const { valid, warnings } = summary;
  const items = warnings.map(({ code, message }) => `<li>${escapeXml(message)} <code>${escapeXml(code)}</code></li>`);
  const kind = valid ? (warnings.length > 0 ? " doubtful" : "") : " failed";
  const list = items.length > 0 ? `<ul>${items.join("\n")}</ul>` : "";
  return `<div class="verdict${kind}"><strong>${verdict(summary)}</strong>${list}</div>`;
}

function sectionTable({ kind, rows }: Section): string {
  const table = [
    ["Quantity", "Value", kind],
    ...rows.map(({ label, measured, interval }) => [label, measured, interval]),
  ];
  return htmlTable(
    table.map((cells) => cells.map(escapeXml)),
    "parameters",
  );
}

function correlationTable({ free, correlation }: FitSummary): string {
  if (free.length < 2 || free.length > LARGEST_MATRIX) return "";
  const names = free.map((name) => `<th>${escapeXml(name)}</th>`);
  const rows = names.slice(1).map((name, k) => {
    const cells = correlation[k + 1].slice(0, k + 1).map((value) => {
      if (Number.isNaN(value)) return "<td>–</td>";
      const tint = `rgba(${value > 0 ? "213,94,0" : "0,114,178"},${(0.55 * Math.abs(value)).toFixed(2)})`;
      return `<td style="background:${tint}">${typeset({ digits: formatNearOne(value), exponent: 0 })}</td>`;
    });
    return `<tr>${name}${cells.join("")}</tr>`;
  });
  const head = `<thead><tr><th></th>${names.slice(0, -1).join("")}</tr></thead>`;
  return scrolling(`<table class="numbers">${head}<tbody>\n${rows.join("\n")}\n</tbody></table>`);
}
