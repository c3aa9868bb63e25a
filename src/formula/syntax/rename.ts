import { parse } from "./parse.js";
import { formatSyntax, type Syntax } from "./syntax.js";

/** The formula with each of its names replaced. Local and bound names are replaced too, which changes no meaning. */
export function renameIn(formula: string, rename: (name: string) => string): string {
  const visit = (part: Syntax): Syntax => {
    if (part.kind === "name") return { ...part, name: rename(part.name) };
    if (part.kind === "number") return part;
    const args = part.args.map(visit);
    if (part.kind === "program") return { ...part, args, locals: part.locals.map((name) => rename(name)) };
    return part.kind === "functional"
      ? { ...part, args, variable: part.variable && rename(part.variable) }
      : { ...part, args };
  };
  return formatSyntax(visit(parse(formula)));
}
