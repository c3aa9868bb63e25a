import { parseModel } from "./parse.js";
import { Locals, writtenIn } from "./scope.js";
import { formatName, formatSyntax, type Syntax } from "./syntax.js";

/**
 * The formula with each of its names but the states replaced. Local and bound names are replaced too, which changes no
 * meaning. One of them that another name is to become makes way for it.
 */
export function renameIn(formula: string, replacementFor: (name: string) => string): string {
  const { syntax, left } = parseModel(formula);
  const locals = new Locals(syntax);
  const wanted = (name: string): string => (locals.isState(name) ? name : replacementFor(name));
  const [written, bound] = [[...writtenIn(syntax)], boundIn(syntax)];
  const isTaken = (name: string, by: string): boolean =>
    written.some((other) => other !== by && wanted(other) === name);
  const rename = (name: string): string => {
    let given = wanted(name);
    while (bound.includes(name) && !locals.isState(name) && isTaken(given, name)) given += "_";
    return given;
  };
  const visit = (part: Syntax): Syntax => {
    if (part.kind === "name") return { ...part, name: rename(part.name) };
    if (part.kind === "number") return part;
    const args = part.args.map(visit);
    if (part.kind === "program") return { ...part, args, locals: part.locals.map(rename) };
    return part.kind === "functional"
      ? { ...part, args, variable: part.variable && rename(part.variable) }
      : { ...part, args };
  };
  const renamed = visit(syntax);
  if (!left) return formatSyntax(renamed);
  const variables = left.variables.length > 0 ? `(${left.variables.map(rename).map(formatName).join(", ")})` : "";
  const [whole, curve] = [renamed, renamed.kind === "program" ? renamed.args[renamed.locals.length] : renamed].map(
    formatSyntax,
  );
  return `${whole.slice(0, -curve.length)}${formatName(left.name)}${variables} ${left.sign} ${curve}`;
}

function boundIn(syntax: Syntax): string[] {
  if (syntax.kind === "name" || syntax.kind === "number") return [];
  const own =
    syntax.kind === "program"
      ? syntax.locals
      : syntax.kind === "functional" && syntax.variable
        ? [syntax.variable]
        : [];
  return [...own, ...syntax.args.flatMap(boundIn)];
}
