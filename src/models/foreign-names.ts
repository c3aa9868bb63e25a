// The names that ROOT and MATLAB give their models. Here a bare name is a parameter, so they would fit a constant.
import { BUILT_INS } from "./built-in/catalogue.js";
import { openCall } from "./built-in/sized.js";

const FOREIGN_MODELS: readonly (readonly [name: RegExp, formula: (count: number) => string])[] = [
  [/^gaus+n?(\d?)$/i, (count) => repeated("gaussian()", count)],
  [/^poly?(\d\d?)$/i, (degree) => `polynomial(${degree})`],
  [/^expo()$|^exp(\d)$/i, (count) => repeated("exponential()", count)],
  [/^sin(\d)$/i, (count) => repeated("sine()", count)],
];

function repeated(term: string, count: number): string {
  return Array.from({ length: count || 1 }, () => term).join(" + ");
}

/** The formula that was probably meant by a name which stands as a term of the model, or as all of it. */
export function modelMeantBy(name: string, isWhole: boolean): string | undefined {
  for (const [pattern, formula] of FOREIGN_MODELS) {
    const match = pattern.exec(name);
    if (match) return formula(Number(match[1] || match[2] || 0));
  }
  const stem = name.toLowerCase().replace(/\d+$/, "");
  const builtIn = isWhole && stem.length >= 3 ? [...BUILT_INS.keys()].find((each) => each.startsWith(stem)) : undefined;
  return builtIn === undefined || builtIn === "constant" ? undefined : openCall(builtIn);
}
