import { type Command, InvalidArgumentError, Option } from "commander";
import type { DataSource } from "../../data/data-source.js";
import { FORMATS, type ReadOptions } from "../../data/read/read-options.js";
import { HippofitError } from "../../error.js";
import { readTable } from "../../node/read/read-table.js";
import { startProgress } from "../io/progress.js";
import { repeated } from "./flag-values.js";

interface ReadFlags extends Omit<ReadOptions, "format" | "source" | "table"> {
  readonly inputFormat?: ReadOptions["format"];
  readonly tableIndex?: number;
}

/** Words for the characters that are awkward to type in a shell. */
const CHARACTERS = new Map(Object.entries({ comma: ",", semicolon: ";", bar: "|", point: ".", dot: ".", "\\t": "\t" }));
const character = (text: string): string => CHARACTERS.get(text) ?? text;

function count(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("It must be a whole number, 0 or more.");
  return Number(text);
}

function flagsForReading(): Option[] {
  return [
    new Option("--delimiter <character>", "what separates cells; also tab, space, aligned or none").argParser(
      character,
    ),
    new Option("--decimal <mark>", "the decimal mark: point or comma").argParser(character),
    new Option("--date-order <order>", "how to read 01/02/2024").choices(["dmy", "mdy", "ymd"]),
    new Option("--encoding <name>", "such as utf-8, windows-1251 or shift_jis"),
    new Option("--header", "the first line read holds the names"),
    new Option("--no-header", "no line does; the columns are 1, 2, ..."),
    new Option("--units-row", "the line below the names holds units"),
    new Option("--no-units-row", "it does not"),
    new Option("--skip-rows <count>", "lines to leave out at the top").argParser(count),
    new Option("--skip-footer <count>", "lines to leave out at the bottom").argParser(count),
    new Option("--comment <mark>", "what a comment line starts with"),
    new Option("--missing <cell>", "a cell that means no value, such as -999 (repeatable)").argParser(repeated),
    new Option("--sheet <sheet>", "the sheet of a workbook, by name or number"),
    new Option("--table-index <number>", "which of several tables to read, as inspect numbers them").argParser(count),
    new Option("--input-format <format>", "the kind of file").choices(FORMATS),
  ];
}

/** Adds the flags that override the reader's guesses. */
export function addReadOptions(command: Command): Command {
  for (const option of flagsForReading())
    command.addOption(option.helpGroup("Reading the file (found out unless given):"));
  return command;
}

/** The reader's options among a command's flags. */
function readOptionsOf(flags: object): ReadOptions {
  const keys = new Set(flagsForReading().map((option) => option.attributeName()));
  const { inputFormat, tableIndex, ...given }: ReadFlags = Object.fromEntries(
    Object.entries(flags).filter(([key]) => keys.has(key)),
  );
  return { ...given, format: inputFormat, ...(tableIndex !== undefined && { table: tableIndex }) };
}

/** Reads the table that a command names; `-` is standard input. `flags` may hold the command's other flags too. */
export async function readInput(file: string, flags: object): Promise<DataSource> {
  if (file === "-" && process.stdin.isTTY) {
    throw new HippofitError(
      "no-data",
      'Nothing is piped to standard input. Pipe a table in, or name a file in place of "-".',
    );
  }
  const progress = startProgress("Reading");
  const options = { ...readOptionsOf(flags), source: file === "-" ? "standard input" : file };
  try {
    return await readTable(file === "-" ? process.stdin : file, { ...options, onProgress: progress.update });
  } finally {
    progress.stop();
  }
}
