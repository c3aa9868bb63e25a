import { byName, count, finite, flag, isRecord, listOf, oneOf, pairOf, type Rule, rule, text } from "../../../check.js";
import { HippofitError } from "../../../error.js";

const NOT_FINITE: unknown[] = ["NaN", "Infinity", "-Infinity"];

const number = rule("a number", (value) => typeof value === "number" || NOT_FINITE.includes(value));
const object = rule("an object", isRecord);
const optional =
  (check: Rule): Rule =>
  (value, path) =>
    value === undefined || check(value, path);

/** Other keys may stand beside these, such as a user's own notes. */
function having(rules: Readonly<Record<string, Rule>>): Rule {
  return (value, path) => {
    object(value, path);
    for (const [key, check] of Object.entries(rules)) check((value as Record<string, unknown>)[key], `${path}.${key}`);
  };
}

const remedy = having({ scope: text, key: text, span: pairOf("[start, end]", count) });

const dataSet = having({
  variables: listOf(having({ column: text, names: listOf(text) })),
  ties: byName(text),
  domain: listOf(pairOf("[low, high]", number)),
  parameterNames: listOf(text),
  costName: text,
  family: optional(text),
  group: optional(having({ by: text, label: text, shared: listOf(text) })),
  spec: count,
  source: optional(text),
  y: optional(text),
  response: optional(count),
  distinctRows: optional(count),
  output: optional(count),
  samples: optional(
    listOf(having({ x: listOf(finite), y: listOf(finite), name: optional(text), dose: optional(count) })),
  ),
  noise: optional(having({ names: listOf(text), nonNegative: listOf(text) })),
  across: optional(pairOf("[low, high]", number)),
  dates: listOf(text),
  extent: pairOf("[low, high]", finite),
  constants: byName(finite),
  rows: count,
  rowsUsed: count,
});

const savedFit = having({
  minimum: number,
  dof: count,
  statistics: byName(number),
  converged: flag,
  valid: flag,
  termination: having({ reason: text, message: text }),
  warnings: listOf(
    having({ code: text, message: text, parameters: optional(listOf(text)), remedies: optional(listOf(remedy)) }),
  ),
  method: text,
  searched: flag,
  covarianceKind: text,
  errorScale: oneOf(["absolute", "scaled"]),
  iterations: count,
  evaluations: count,
  trace: optional(listOf(having({ x: listOf(number) }))),
  spec: object,
  parts: optional(listOf(object)),
  state: having({
    estimate: having({
      names: listOf(text),
      values: listOf(number),
      ties: byName(text),
      free: listOf(count),
      axes: listOf(listOf(number)),
      scale: number,
      scatter: number,
      undetermined: listOf(count),
    }),
    derived: byName(text),
    dataSets: listOf(dataSet),
  }),
});

/** Throws unless all that `fromJSON` reads is there. */
export function checkSaved(json: object): void {
  try {
    savedFit(json, "result");
  } catch (error) {
    throw new HippofitError(
      "bad-saved-fit",
      `The saved fit is damaged: ${(error as Error).message} Save it again from the original fit.`,
      { cause: error },
    );
  }
}
