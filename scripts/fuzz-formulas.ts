// Random models that follow the grammar, so that most get past the parser, and a short fit of any model.
import { fit, FitResult, model } from "../src/index.js";
import type { Random } from "../src/math/random.js";

const LEAVES = "x x x a b a b v 0 1 2.5 1e300 2i pi".split(" ");
/** Each # is a formula, and each @ one that may use the variable u. */
const PLAIN = [
  ...["+", "-", "*", "/", "^", "<", "==", "&&"].map((operator) => `(# ${operator} #)`),
  ..."exp log sqrt sin tanh abs re im arg conj floor np.arctan lambertw tgamma sinc"
    .split(" ")
    .map((name) => `${name}(#)`),
  ...["-#", "(# ? # : #)", "mod(#, #)", "besselj(1, #)", "gammainc(#, #)", "parallel(#, #)", "gaussian(#, #, #, #)"],
  ...["zarc(#, #, #, 0.8)", "warburg()", "bspline(4)", "sum(@, u, 0, 3)", "interp(#, x, g)"],
];
const OPERATORS = [
  ...["solve(u + @ == #, u)", "solve(u == @, u, #, #)", "integral(@, u, #, #)", "integral(@*exp(-u), u, #, inf)"],
  ...["pdf(#)", "convolve(#, g)", "convolve(#, exp(-(x/#)^2))"],
];
/** Each level of operators multiplies the time by hundreds or, for a wild integrand, by many thousands. */
const OPERATOR_LEVELS = 1;

function formulaOf(random: Random, names: readonly string[], depth: number, levels: number): string {
  const oneOf = (choices: readonly string[]): string => choices[random.integer(choices.length)];
  if (depth === 0 || random.uniform() < 0.15) return oneOf([...LEAVES, ...names, ...names]);
  const isOperator = levels > 0 && random.uniform() < 0.3;
  return oneOf(isOperator ? OPERATORS : PLAIN).replace(/[#@]/g, (hole) =>
    formulaOf(random, hole === "@" ? [...names, "u", "u"] : names, depth - 1, levels - Number(isOperator)),
  );
}

function randomEquations(random: Random): string {
  const [rate, value] = [
    (): string => formulaOf(random, ["A", "B", "A", "B"], 2, 0),
    (): string => formulaOf(random, [], 1, 0),
  ];
  const origin = [0, 1, -2][random.integer(3)];
  const second = random.uniform() < 0.3 ? `B'' = ${rate()}; B'(${origin}) = 0` : `dB/dx = ${rate()}`;
  const dose = random.uniform() < 0.3 ? `A += g*${value()}; ` : "";
  return `A' = ${rate()}; ${second}; A(${origin}) = a; B(${origin}) = ${value()}; ${dose}A + ${rate()}`;
}

export function randomModel(random: Random): string {
  if (random.uniform() < 0.25) return randomEquations(random);
  const locals = ["p", "q"].slice(0, random.integer(3));
  const definitions = locals.map((name, k) => `${name} = ${formulaOf(random, locals.slice(k + 1), 2, 0)}`);
  const curve = (): string => formulaOf(random, locals, 3, OPERATOR_LEVELS);
  const last = [curve, curve, () => `y ~ ${curve()}`, () => `[${curve()}, ${curve()}]`][random.integer(4)]();
  return [...definitions, last].join([";", "\n", " # note\n;"][random.integer(3)]);
}

const DATA = {
  x: [0, 0.5, 1, 1.5, 2, 2.5],
  y: [1, 3, 4, 2.5, 2, 1.5],
  z: [0, -1, NaN, -2, -1, -0.5],
  v: [2, 1, 2, 3, 1, 2],
  g: [0, 2, 1, 0, 0, 0],
};

/** Fits, prints and saves. The printed formula and the saved result must read back as they were. */
export function exercise(formula: string): void {
  const parsed = model(formula);
  if (String(model(String(parsed))) !== String(parsed)) throw new Error("The printed formula reads back as another.");
  const y = parsed.body.outputs.map((_, k) => (k % 2 === 0 ? "y" : "z"));
  const result = fit(DATA, { model: formula, y, maxIterations: 5, timeLimit: 0.05 });
  const saved = FitResult.fromJSON(JSON.stringify(result));
  const [before, after] = [result, saved].map(
    (each) => `${String(each)} ${each.predict(DATA, { response: 0 }).join()}`,
  );
  if (result.valid && before !== after) throw new Error("The saved result reads back as another.");
  result.rowTable({ components: true });
}
