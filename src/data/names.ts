import { columnsRenamed } from "../findings/catalogue/table.js";
import type { Warning } from "../findings/warning.js";

/** Distinct names for columns: an empty one becomes the column's number, and a second `y` becomes `y_2`. */
export function distinctNames(given: readonly string[]): { names: string[]; warnings: Warning[] } {
  const written = given.map((name) => name.replace(/\s+/g, " ").trim().normalize());
  const isWritten = new Set(written);
  const wanted = written.map((name, k) => name || (isWritten.has(`${k + 1}`) ? `column${k + 1}` : `${k + 1}`));
  const taken = new Set(wanted);
  const uses = new Map<string, number>();
  const renamed: string[] = [];
  const names = wanted.map((name) => {
    let use = (uses.get(name) ?? 0) + 1;
    while (use > 1 && taken.has(`${name}_${use}`)) use++;
    uses.set(name, use);
    if (use === 1) return name;
    renamed.push(`${name}_${use}`);
    return `${name}_${use}`;
  });
  return { names, warnings: renamed.length === 0 ? [] : [columnsRenamed(renamed)] };
}
