import { derive, standardError } from "../../inference/estimate.js";
import { mapped } from "../../mapped.js";
import type { FitRecord } from "./record.js";

/** One line of a result's table of parameters. */
export interface ParameterRow {
  readonly name: string;
  readonly value: number;
  readonly error: number;
  readonly status: "free" | "fixed" | "tied" | "at-limit" | "undetermined";
}

/** The independent parameters, then the tied ones. */
export function parameterRows({ estimate, warnings }: FitRecord): ParameterRow[] {
  const { names, values, free, undetermined, ties } = estimate;
  const rows = mapped(names, (name, index): ParameterRow => {
    const k = free.indexOf(index);
    if (k < 0) return { name, value: values[index], error: 0, status: "fixed" };
    const isAtLimit = warnings.some(({ code, parameters }) => code === "at-limit" && parameters?.includes(name));
    const status = undetermined.includes(k) ? "undetermined" : isAtLimit ? "at-limit" : "free";
    return { name, value: values[index], error: standardError(estimate, k), status };
  });
  const tied = Object.keys(ties);
  const measured = derive(estimate, Object.values(ties));
  measured.forEach(({ value, error }, k) => rows.push({ name: tied[k], value, error, status: "tied" }));
  return rows;
}

/** One figure of each row, under its name. */
export function byName(rows: readonly ParameterRow[], figure: "value" | "error"): Record<string, number> {
  const figures: Record<string, number> = {};
  for (const row of rows) {
    // Assigning is far quicker than defining, but cannot make a property of this one name.
    if (row.name === "__proto__") return Object.fromEntries(rows.map((each) => [each.name, each[figure]]));
    figures[row.name] = row[figure];
  }
  return figures;
}
