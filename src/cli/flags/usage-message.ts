import { printable } from "../../report/escape.js";

/** What other fitters' options are written as here. */
const TRANSLATIONS: readonly (readonly [flags: RegExp, remedy: string])[] = [
  [/^weight$/, 'For weights w, write --sigma "1/sqrt(w)".'],
  [/^(x-?err(ors?)?|dx)$/, "For the error of x, write --sigma-x."],
  [/^((y-?)?err(ors?)?|dy|sigma-y)$/, "For the error of y, write --sigma."],
  [/^(p0|guess|init(ial)?)$/, "For starting values, write --start a=1,b=2."],
  [/^bounds?$/, "For limits, write --limit a=0:10."],
  [/^no-band$/, "For a plot without its band, write --no-plot-band."],
  [/^(dpi|scale)$/, "For a finer PNG, write --png-scale 4."],
];

/** One of commander's complaints in the form of our own, with a remedy. */
export function usageMessage(complaint: string): string {
  const lines = complaint
    .replace(/^error: /, "")
    .trimEnd()
    .split("\n")
    .map(printable);
  const flag = /^unknown option '--([^'=]*)/.exec(lines[0])?.[1] ?? "";
  const remedy = TRANSLATIONS.find(([flags]) => flags.test(flag))?.[1];
  const shown = remedy ? [lines[0], remedy] : [...lines, "Add --help to see what can be given."];
  return `hippofit: ${shown.join("\n")}\n`;
}
