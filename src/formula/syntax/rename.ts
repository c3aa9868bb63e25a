import { parse } from "./parse.js";
import { Locals } from "./scope.js";
import { formatSyntax, type Syntax } from "./syntax.js";

/** The formula with each of its names but the states replaced. Local and bound names are replaced too, which changes no meaning. */
export function renameIn(formula: string, replacementFor: (name: string) => string): string {
  const syntax = parse(formula);
  const locals = new Locals(syntax);
  const rename = (name: string): string => (locals.isState(name) ? name : replacementFor(name));
  const visit = (part: Syntax): Syntax => {
    if (part.kind === "name") return { ...part, name: rename(part.name) };
    if (part.kind === "number") return part;
    const args = part.args.map(visit);
    if (part.kind === "program") return { ...part, args, locals: part.locals.map((name) => rename(name)) };
    return part.kind === "functional"
      ? { ...part, args, variable: part.variable && rename(part.variable) }
      : { ...part, args };
  };
  return formatSyntax(visit(syntax));
}
