import type { Command } from "commander";
import { formatNumber } from "../../format-number.js";
import { writeWhole } from "../../node/write/write-file.js";
import type { Iteration } from "../../optimize/run.js";
import { csvCell, printable } from "../../report/escape.js";
import { alignColumns } from "../../report/terminal.js";
import { checkOutput } from "./check-output.js";

export interface TraceFlags {
  readonly trace?: boolean;
  readonly traceFile?: string;
}

/** The figures of an iteration, with the digits that a terminal shows of each. */
const FIGURES = {
  iteration: 15,
  evaluations: 15,
  value: 10,
  gradientNorm: 3,
  stepLength: 3,
  radius: 3,
  slope: 3,
  violation: 3,
};
const VARIABLE_DIGITS = 7;
/** Beyond this many the lines would wrap, so only the file has them all. */
const VARIABLES_SHOWN = 6;
const TRACE_FILE = { flag: "--trace-file", endings: [".csv"], firstLine: /^iteration,evaluations,value,/ };

type TraceColumn = keyof typeof FIGURES;

export function addTraceFlags(command: Command): Command {
  return command
    .option("--trace", "print every iteration to standard error")
    .option("--trace-file <file>", "write every iteration as CSV");
}

/** Whether the run must keep its trace. A file that cannot be written is refused now, before the run. */
export async function wantsTrace({ trace, traceFile }: TraceFlags, inputs: readonly string[]): Promise<boolean> {
  if (traceFile !== undefined) await checkOutput(traceFile, TRACE_FILE, inputs);
  return trace === true || traceFile !== undefined;
}

/** Prints and writes a trace as the flags ask. `names` are those of each iteration's `x`. */
export async function showTrace(
  flags: TraceFlags,
  trace: readonly Iteration[],
  names: readonly string[],
  inputs: readonly string[],
): Promise<void> {
  if (flags.trace) console.error(`${traceTable(trace, names)}\n`);
  if (flags.traceFile !== undefined) await writeWhole(flags.traceFile, traceCSV(trace, names), inputs);
}

/** A method leaves out the figures that it does not have. */
function figuresOf(trace: readonly Iteration[]): TraceColumn[] {
  const all = Object.keys(FIGURES) as TraceColumn[];
  return all.filter((figure) => trace.length === 0 || trace.some((state) => state[figure] !== undefined));
}

function traceTable(trace: readonly Iteration[], names: readonly string[]): string {
  const figures = figuresOf(trace);
  const heading = [...figures, ...names.slice(0, VARIABLES_SHOWN).map(printable)];
  const rows = trace.map((state) => [
    ...figures.map((figure) => (state[figure] === undefined ? "" : formatNumber(state[figure], FIGURES[figure]))),
    ...state.x.slice(0, VARIABLES_SHOWN).map((value) => formatNumber(value, VARIABLE_DIGITS)),
  ]);
  const lines = alignColumns(
    [heading, ...rows],
    heading.map(() => true),
  ).map((cells) => cells.join("  "));
  if (names.length > VARIABLES_SHOWN) lines.push(`--trace-file gives all ${names.length} variables.`);
  return lines.join("\n");
}

function traceCSV(trace: readonly Iteration[], names: readonly string[]): string {
  const figures = figuresOf(trace);
  const heading: string[] = [...figures];
  for (let name of names) {
    while (heading.includes(name)) name += "_";
    heading.push(name);
  }
  const rows = trace.map((state) => [...figures.map((figure) => state[figure]), ...state.x]);
  return [heading, ...rows].map((cells) => `${cells.map(csvCell).join(",")}\n`).join("");
}
