import { type CallSyntax, errorAt, type Functional, FUNCTIONALS, type Syntax } from "./syntax.js";

const ARGUMENT_COUNTS: Readonly<Record<Functional, readonly number[]>> = {
  solve: [2, 4],
  integral: [4],
  sum: [4],
  convolve: [2],
  interp: [3],
};

/** `inf` is an ordinary name, except as the whole of a limit. */
function asLimit(syntax: Syntax): Syntax {
  if (syntax.kind === "negate") return { ...syntax, args: syntax.args.map(asLimit) };
  const isInfinity = syntax.kind === "name" && syntax.name === "inf" && syntax.source[syntax.start] !== "`";
  return isInfinity ? { ...syntax, kind: "number", value: Infinity } : syntax;
}

/** A call of a functional, with the variable that it binds set apart. Any other call stays as it is. */
export function asFunctional(call: CallSyntax): Syntax {
  if (!Object.hasOwn(FUNCTIONALS, call.name)) return call;
  const name = call.name as Functional;
  const [counts, remedy] = [ARGUMENT_COUNTS[name], `Write ${FUNCTIONALS[name]}.`];
  if (!counts.includes(call.args.length))
    throw errorAt(
      call,
      "wrong-arguments",
      `${name} takes ${counts.join(" or ")} arguments, not ${call.args.length}.`,
      remedy,
    );
  if (name === "convolve" || name === "interp") return { ...call, kind: "functional", name };
  const [first, variable, ...limits] = call.args;
  if (variable.kind !== "name")
    throw errorAt(
      variable,
      "wrong-arguments",
      `The second argument of ${name} must be the name of its variable.`,
      remedy,
    );
  const isEquation = first.kind === "operators" && first.operators.join() === "==";
  if (name === "solve" && !isEquation)
    throw errorAt(first, "wrong-arguments", 'solve needs an equation with one "==".', remedy);
  return { ...call, kind: "functional", name, variable: variable.name, args: [first, ...limits.map(asLimit)] };
}
