// Names with the prefixes of Python and JavaScript, such as np.exp, where they mean something else than the bare name.
import type { CallSyntax, Syntax } from "./syntax.js";
import { syntaxError } from "./syntax.js";
import type { Token } from "./tokens.js";

const CONSTANTS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    pi: Math.PI,
    e: Math.E,
    inf: Infinity,
    tau: 2 * Math.PI,
    ln2: Math.LN2,
    ln10: Math.LN10,
    sqrt2: Math.SQRT2,
  }),
);
/** NumPy's functions of these names work on whole arrays, and in other ways. */
const ARRAY_FUNCTIONS = new Set(["sum", "convolve", "interp"]);

export function prefixedConstant(token: Token): Syntax {
  const { source, start, end, text } = token;
  const value = CONSTANTS.get(text.toLowerCase());
  if (value !== undefined) return { kind: "number", value, source, start, end };
  throw syntaxError(
    token,
    `There is no constant "${source.slice(start, end)}".`,
    "A function needs brackets. A column with a dot in its name goes in backticks: `np.value`.",
  );
}

export function prefixedCall(call: CallSyntax): Syntax {
  const { name, args, source, start, end } = call;
  if (ARRAY_FUNCTIONS.has(name))
    throw syntaxError(
      call,
      `NumPy's ${name} is not the ${name} of a formula.`,
      `Leave out the prefix, and see the manual for the arguments of ${name}.`,
    );
  if (name === "gamma") return { ...call, name: "tgamma" };
  if (name !== "sinc" || args.length !== 1) return call;
  // NumPy's is sin(πx)/(πx).
  const pi: Syntax = { kind: "number", value: Math.PI, source, start, end };
  return { ...call, args: [{ kind: "operators", operators: ["*"], args: [pi, args[0]], source, start, end }] };
}
