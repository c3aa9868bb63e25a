import { extname } from "node:path";
import { type Command, Option } from "commander";

import { fitFigure } from "../../../analysis/present/figures/fit-figure.js";
import type { FitPlotOptions } from "../../../analysis/present/figures/options.js";
import { reportPartsOf } from "../../../analysis/present/reports.js";
import type { FitResult } from "../../../analysis/result/fit-result.js";
import { HippofitError } from "../../../error.js";
import { pictureFormat, toPNG } from "../../../node/write/png.js";
import { checkWritable, writeWhole } from "../../../node/write/write-file.js";
import { printableJSON, shellCommand } from "../../../report/escape.js";
import { htmlPage } from "../../../report/html.js";
import { characterPlot } from "../../../report/plot/characters.js";
import { parameterTable, type TableFormat } from "../../../report/tables.js";
import { textReport } from "../../../report/text.js";
import { checkOutput } from "../../io/check-output.js";
import { print } from "../../io/print.js";
import type { AfterFit } from "./after-fit/after-fit.js";
import { sectionText } from "./after-fit/sections.js";
import { lookOf, type PlotFlags } from "./plot-flags.js";

interface OutputFlags extends PlotFlags {
  readonly json?: boolean;
  readonly plot?: string;
  readonly report?: string;
  readonly table?: string;
  /** Written by `after-fit`. */
  readonly rows?: string;
}

/** Prints a result, and writes the files that were asked for. */
type Deliver = (result: FitResult, found: AfterFit) => Promise<void>;

const TABLE_ENDINGS = new Map<string, TableFormat>([
  [".md", "markdown"],
  [".tex", "latex"],
  [".csv", "csv"],
]);
const REPORT = { flag: "--report", endings: [".html", ".htm"] };
const CSV_TABLE = { flag: "--table", endings: [".csv"], firstLine: /^name,value,error,.*status,valid$/ };

/** Adds the flags that say what is printed and written. */
export function addOutputOptions(command: Command): Command {
  const options = [
    new Option("--json", "print the result as JSON"),
    new Option("--plot <file>", "draw the fit, as .svg or .png"),
    new Option("--report <file>", "write a self-contained HTML report"),
    new Option("--table <file>", "write the parameters, as .md, .tex or .csv"),
  ];
  command.optionsGroup("Output:");
  for (const option of options) command.addOption(option);
  return command;
}

/** Checks the outputs, so that a mistake shows before a long fit. `inputs` must not be written over. */
export async function prepareOutputs(flags: OutputFlags, inputs: readonly string[]): Promise<Deliver> {
  const { plot, report, table, pngScale: scale } = flags;
  const look = lookOf(flags);
  const isPNG = plot !== undefined && pictureFormat(plot) === "png";
  if (scale !== undefined && !isPNG)
    throw new HippofitError(
      "conflicting-options",
      "--png-scale has no effect without --plot FILE.png. Add that, or leave it out.",
    );
  const files: [path: string, contents: (result: FitResult, found: AfterFit) => string | Promise<Uint8Array>][] = [];
  if (plot !== undefined) {
    files.push([plot, (result) => (isPNG ? toPNG(result.plot(look), { scale }) : result.plot(look).svg)]);
  }
  if (report !== undefined) {
    await checkOutput(report, REPORT, inputs);
    const command = shellCommand(["hippofit", ...process.argv.slice(2)]);
    files.push([
      report,
      (result, { summary, sections }) => htmlPage(summary, { ...reportPartsOf(result, look), command, sections }),
    ]);
  }
  if (table !== undefined) {
    const format = tableFormat(table);
    if (format === "csv") await checkOutput(table, CSV_TABLE, inputs);
    files.push([table, (_, { summary }) => parameterTable(summary, format)]);
  }
  await checkPaths([...files.map(([path]) => path), ...(flags.rows === undefined ? [] : [flags.rows])], inputs);
  return async (result, found) => {
    await print(flags.json ? printableJSON(found.json) : textOf(result, found, look));
    for (const [path, contents] of files) await writeWhole(path, await contents(result, found), inputs);
  };
}

function tableFormat(path: string): TableFormat {
  const format = TABLE_ENDINGS.get(extname(path).toLowerCase());
  if (format) return format;
  throw new HippofitError(
    "unknown-format",
    `--table cannot tell the format of "${path}". End it in .md, .tex or .csv.`,
  );
}

async function checkPaths(paths: readonly string[], inputs: readonly string[]): Promise<void> {
  const targets = await Promise.all(paths.map((path) => checkWritable(path, inputs)));
  const twice = paths.find((_, k) => targets.indexOf(targets[k]) < k);
  if (twice === undefined) return;
  throw new HippofitError("conflicting-options", `Two outputs would be written to "${twice}". Give each its own file.`);
}

/** A terminal gets colour, unless NO_COLOR is set, and a picture. A pipe gets plain text with its lines unbroken. */
function textOf(result: FitResult, { summary, sections }: AfterFit, look: FitPlotOptions): string {
  const { isTTY, columns } = process.stdout;
  const further = sections.map(sectionText);
  if (!isTTY || process.env.TERM === "dumb") return [textReport(summary), ...further].join("\n\n");
  const [width, colour] = [columns || 80, !process.env.NO_COLOR];
  const figure = fitFigure(result, { ...look, band: false, components: false, residuals: "none" }, false);
  return [textReport(summary, { colour, width }), ...further, characterPlot(figure, { columns: width, colour })].join(
    "\n\n",
  );
}
