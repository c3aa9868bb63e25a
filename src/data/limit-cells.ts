// Cells such as "<0.05" and ">100", which say only on which side of a limit the true value lies.
import { DataSource } from "./data-source.js";
import { parseNumeral } from "./read/cells/numbers.js";

const LIMIT = /^\s*([<≤>≥])=?\s*(.+)$/;

/** The table with plain numbers in that column, and a new column `flag` of −1, 0 and 1. Undefined if it has no such cells. */
export function splitLimits(data: DataSource, name: string): { data: DataSource; flag: string } | undefined {
  const table = data.toPlain();
  const index = table.names.indexOf(name);
  const column = table.columns[index];
  if (!column?.texts?.some((text) => text !== undefined && LIMIT.test(text))) return undefined;
  const hasComma = table.dialect?.decimal === "comma";
  const [values, sides, texts] = [column.values.slice(), new Float64Array(table.rows), [...column.texts]];
  texts.forEach((text, row) => {
    if (text === undefined) return;
    const [, sign, digits = text] = LIMIT.exec(text) ?? [];
    const numeral = parseNumeral(digits.trim());
    const value = hasComma ? (numeral?.[","] ?? numeral?.["."]) : (numeral?.["."] ?? numeral?.[","]);
    if (value === undefined || (numeral?.unit && numeral.unit !== column.unit) || (!sign && column.kind !== "text"))
      return;
    [values[row], sides[row], texts[row]] = [value, sign ? ("<≤".includes(sign) ? -1 : 1) : 0, undefined];
  });
  if (sides.every((side) => side === 0)) return undefined;
  let flag = `${name} is censored`;
  while (data.has(flag)) flag += "_";
  const columns = [
    ...table.columns.with(index, { ...column, kind: "number", values, texts }),
    { kind: "number", values: sides } as const,
  ];
  return { data: DataSource.fromPlain({ ...table, names: [...table.names, flag], columns }), flag };
}
