import { parse } from "./parse.js";
import { formatSyntax, type Syntax } from "./syntax.js";

/** The formula with each of its names replaced. */
export function renameIn(formula: string, rename: (name: string) => string): string {
  const visit = (part: Syntax): Syntax => {
    if (part.kind === "name") return { ...part, name: rename(part.name) };
    return part.kind === "number" ? part : { ...part, args: part.args.map(visit) };
  };
  return formatSyntax(visit(parse(formula)));
}
