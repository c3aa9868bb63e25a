import { plain } from "../format-number.js";
import { printable } from "./escape.js";
import { intervalHeading, roundedRows } from "./parameter-rows.js";
import type { FitSummary } from "./summary.js";
import { alignColumns, type Paint, painter, wrap } from "./terminal.js";
import { type Fact, outcomeFacts, setupFacts, verdict } from "./wording.js";

interface TextOptions {
  /** Adds a terminal's escape codes. */
  readonly colour?: boolean;
  /** Long lines are broken to this many columns. By default none is, so that a program can search them. */
  readonly width?: number;
}

const LABEL_WIDTH = 12;

/** The report for a logbook: what was fitted, the parameters, how good the fit is, and every warning. */
export function textReport(summary: FitSummary, { colour = false, width = Infinity }: TextOptions = {}): string {
  const paint = painter(colour);
  const lines = (facts: readonly Fact[], style: Parameters<Paint>[0] = "dim"): string[] =>
    facts.flatMap(([label, text]) =>
      wrap(printable(text), Math.max(30, width - LABEL_WIDTH)).map(
        (line, k) => (k === 0 ? paint(style, label.padEnd(LABEL_WIDTH)) : " ".repeat(LABEL_WIDTH)) + line,
      ),
    );
  const { valid, warnings } = summary;
  const judgement = paint("bold", paint(valid ? (warnings.length > 0 ? "yellow" : "green") : "red", verdict(summary)));
  const doubts = warnings.map(({ code, message }): Fact => ["Warning", `${message} [${code}]`]);
  const blocks = [
    // A failure is said before the numbers too, where no one can copy them without seeing it.
    valid ? [] : [judgement],
    ...setupFacts(summary).map((facts) => lines(facts)),
    parameterLines(summary, paint),
    lines(outcomeFacts(summary)),
    [judgement, ...lines(doubts, "yellow")],
  ];
  return blocks
    .filter((block) => block.length > 0)
    .map((block) => block.join("\n"))
    .join("\n\n");
}

function parameterLines(summary: FitSummary, paint: Paint): string[] {
  const rows = roundedRows(summary);
  const heading = intervalHeading(summary);
  const cells = rows.map(({ name, value, error }) => [printable(name), plain(value), error ? `± ${plain(error)}` : ""]);
  return alignColumns(cells, [false, true]).map(([name, value, error], k) => {
    const { interval, note, isDoubtful } = rows[k];
    const remarks = [
      interval ? `${heading} ${interval.map(plain).join(" to ")}` : "",
      paint(isDoubtful ? "yellow" : "dim", printable(note)),
    ];
    return `  ${paint("bold", name)} = ${value} ${error}  ${remarks.filter(Boolean).join(", ")}`.trimEnd();
  });
}
