const RULES =
  /\\(?:[hc]line|(?:top|c?mid|bottom)rule|addlinespace|tableline|(?:start|end)data|noalign)\b(?:\([lr]+\))?(?:\{[^{}]*\})?/g;
const ENVIRONMENT = /^\s*\\(?:begin|end)\{(?:tabular|longtable|array|table|center)[x*]?\}.*/;
const ROW_END = /(?:\\\\|\\tabularnewline|\\cr)\s*(?:\[[^\]]*\]\s*)?(?:%.*)?$/;
/** Commands that only change how their argument looks. */
const STYLE =
  /\\(?:text(?:bf|it|rm|tt)?|math(?:bf|it|rm)|emph|num|si|unit|colhead|multicolumn\{1\}\{[^{}]*\})\s*\{([^{}]*)\}/g;
const POWER_OF_TEN = /\s*\\(?:times|cdot)\s*10\^\{?([-+]?\d+)\}?/;

/** The cells of a line of a LaTeX table, without their markup. A line that only draws or frames the table has none. */
export function latexCells(line: string): string[] {
  if (!line.includes("\\") && !line.includes("$")) return line.split("&");
  const cells = line
    .replace(ENVIRONMENT, "")
    .replace(RULES, "")
    .replace(ROW_END, "")
    .split(/(?<!\\)&/);
  return cells.map((cell) =>
    cell
      .replace(STYLE, "$1")
      .replace(/(?<!\\)\$|\\[,;!]/g, "")
      .replace(POWER_OF_TEN, "e$1")
      .replaceAll("{,}", ",")
      .replaceAll("~", " ")
      .replace(/\\(?=[%&_#$])/g, ""),
  );
}
