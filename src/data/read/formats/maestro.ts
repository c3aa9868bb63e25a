// The ASCII .Spe files of ORTEC's Maestro and of the IAEA: sections that each begin with a line such as $DATA:.
import { HippofitError } from "../../../error.js";
import { quote } from "../../../findings/message.js";
import { addPlace, locate, type Places } from "../../places.js";
import type { PlainTable } from "../../plain-table.js";
import { parsePlainNumber } from "../cells/numbers.js";
import {
  type NamedColumn,
  type NumberedLine,
  numberedLines,
  type TextFormat,
  wholeText,
  withColumns,
} from "./text-format.js";

const wordsOf = ({ text }: NumberedLine): string[] => text.match(/[^\s\x1a]+/g) ?? []; // oxlint-disable-line no-control-regex -- DOS ends a file with this

function section(lines: readonly NumberedLine[], name: string): NumberedLine[] {
  const start = lines.findIndex(({ text }) => text.trim() === `$${name}:`);
  const end = lines.findIndex(({ text }, at) => at > start && text.startsWith("$"));
  return start < 0 ? [] : lines.slice(start + 1, end < 0 ? undefined : end).filter((line) => wordsOf(line).length > 0);
}

/** The energy as a polynomial in the channel. $MCA_CAL counts its coefficients first, and may name a unit after them. */
function energyColumn(lines: readonly NumberedLine[], channels: Float64Array): NamedColumn[] {
  const candidates = [section(lines, "MCA_CAL")[1], section(lines, "ENER_FIT")[0]].flatMap((line) =>
    line ? [wordsOf(line)] : [],
  );
  const words = candidates.find((candidate) => candidate.slice(1).some((word) => parsePlainNumber(word)));
  if (words === undefined) return [];
  const coefficients = words.flatMap((word) => parsePlainNumber(word) ?? []);
  const values = channels.map((channel) => coefficients.reduceRight((sum, coefficient) => sum * channel + coefficient));
  return [{ name: "energy", kind: "number", values, unit: words[coefficients.length] ?? "keV" }];
}

function parse(text: string, source: string | undefined): PlainTable {
  const lines = numberedLines(text);
  const [range, ...data] = section(lines, "DATA");
  const fault = (code: string, { line }: NumberedLine, cause: string): HippofitError =>
    new HippofitError(code, `${locate(source, `line ${line}`)}: ${cause}. Copy or export the file again.`);
  const [first, last] = range ? wordsOf(range).map(Number) : [];
  if (!Number.isInteger(first) || !Number.isInteger(last) || data.length === 0)
    throw fault(
      "no-data",
      range ?? lines[0],
      "the section $DATA must hold the first and last channel, and then the counts",
    );
  const counts: number[] = [];
  const places: Places = { noun: "line", rows: [], numbers: [] };
  for (const line of data) {
    for (const word of wordsOf(line)) {
      const count = parsePlainNumber(word);
      if (count === undefined) throw fault("not-a-number", line, `${quote(word)} is not a count`);
      addPlace(places, counts.push(count) - 1, line.line);
    }
  }
  // Some programs write the number of channels in place of the last.
  if (counts.length !== last - first + 1 && counts.length !== last)
    throw fault("cut-off", range, `channels ${first} to ${last} are announced, but ${counts.length} counts follow`);
  const channels = Float64Array.from(counts, (_, row) => first + row);
  const columns: NamedColumn[] = [
    { name: "channel", kind: "number", values: channels },
    { name: "counts", kind: "number", values: Float64Array.from(counts) },
    ...energyColumn(lines, channels),
  ];
  return withColumns({ rows: counts.length, source, places }, columns, "Maestro");
}

export const maestro: TextFormat = (head, options) =>
  /^\s*\$[A-Z_]+:/.test(head) && /^\$DATA:\s*$/m.test(head)
    ? wholeText(options, (text) => parse(text, options.source))
    : undefined;
