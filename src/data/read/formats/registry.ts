import { looksLikeJson, parseJson } from "../../adapters/json.js";
import type { ReadOptions } from "../read-options.js";
import { grace } from "./grace.js";
import { jcampDx } from "./jcamp-dx.js";
import { labView } from "./labview.js";
import { maestro } from "./maestro.js";
import { markup } from "./markup.js";
import { startAndIncrement } from "./start-and-increment.js";
import { plainText, type TableSink, type TextFormat, wholeText } from "./text-format.js";

const DECLARED_FORMATS: readonly TextFormat[] = [jcampDx, grace, maestro, labView, markup, startAndIncrement];

/** The reader for a text that begins with `head`. An option that describes the layout asks for a plain table. */
export function sinkFor(head: string, options: ReadOptions): TableSink {
  const { format, delimiter, header, skipRows, comment } = options;
  if (format ? format === "json" : looksLikeJson(head)) return wholeText(options, (text) => parseJson(text, options));
  const isPlain = [format, delimiter, header, skipRows, comment].some((option) => option !== undefined);
  for (const open of isPlain ? [] : DECLARED_FORMATS) {
    const sink = open(head, options);
    if (sink) return sink;
  }
  return plainText(options);
}
