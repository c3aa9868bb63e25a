// Where a fit ended. A function that returns a phrase gives one of the remedies of `notConverged`.
import { listNames } from "../../did-you-mean.js";
import { formatNumber } from "../../format-number.js";
import { type Phrase, phrase, specKey } from "../message.js";
import { type Warning, warning } from "../warning.js";

/** A variable whose values lie far from zero, and a round number near them. */
export interface FarVariable {
  readonly name: string;
  readonly origin: number;
}

/** Where the solution of differential equations ends: at a singularity, at the most steps, or held at a switch. */
export interface IntegrationFailure {
  readonly cause: "singular" | "steps" | "chatter";
  readonly x: number;
  readonly state: string;
  readonly value: number;
  readonly rate: number;
}

/** The same with the name of x. */
export type FailedIntegration = IntegrationFailure & { readonly variable: string };

export type NonFiniteCause =
  | "integral"
  | FailedIntegration
  | { readonly value: number; readonly place: string; readonly operator?: string; readonly by?: string };

const OPERATOR_FAILURES: Readonly<Record<string, string | undefined>> = {
  root: "There solve finds no root: check that the two sides of its equation cross between its ends.",
  integral: "There an integral or a convolution diverges, or its integrand is not defined on all of its range.",
  convolution:
    "There the first argument of convolve is not finite at some lag, perhaps a negative one: x > 0 ? f : 0 leaves those out.",
};

export function notConverged(evidence: string, remedy: Phrase): Warning {
  return warning(
    "not-converged",
    phrase`The fit did not converge, so these are not the best values. ${evidence} ${remedy}`,
  );
}

export const raiseIterations = (): Phrase =>
  phrase`Raise ${specKey("maxIterations")}; if a parameter is running away, limit it or simplify the model.`;

export const raiseTimeLimit = (): Phrase => phrase`Raise ${specKey("timeLimit")}.`;

export const letItRun = (): Phrase => "Let it run on to reach the minimum.";

export const checkFeasibility = (): Phrase => "Check that the constraints and limits can all hold at once.";

export const tryAnotherStart = (far?: FarVariable): Phrase =>
  `Try another start, or limits that keep the model well defined.${shiftOrigin(far)}`;

export const limitRunaway = (far?: FarVariable): Phrase =>
  `The data may not reach far enough to determine that parameter: limit it, fix it, or simplify the model.${shiftOrigin(far)}`;

export const jumpBlocksGradient = (parameters: readonly string[]): Phrase =>
  `If the model jumps at ${listNames(parameters)}, derivatives cannot move the jump past a row. Fix its position, or give it a width, as with erfc.`;

export const probabilityAtEdge = (place: string): Phrase =>
  `The model's probability has reached 0 or 1 at ${place}. If x separates hits from misses completely, the curve has no finite slope: limit or fix that, or give it a prior.`;

export const zeroExpectedCount = (place: string): Phrase =>
  `The model has come down to zero expected counts at ${place}, and cannot go below. Give a background a lower limit of 0, or use a form that stays positive, such as exp(a + b*x).`;

export const negativeWeights = (): Phrase =>
  "With negative weights the cost falls without end if the density can vanish at such an event. Limit the parameters that allow that, such as a width, or fit a histogram of the events with bins.";

export function keepFinite(cause: NonFiniteCause | undefined): Phrase {
  const remedy = "Give a start or limits that keep the model finite and within the cost's domain.";
  if (cause === "integral")
    return `The density is positive at every event, but has no finite integral over the range. Narrow the range to where it is defined. ${remedy}`;
  if (cause && "state" in cause)
    return `The equations cannot be integrated ${whereIntegrationEnds(cause)} ${INTEGRATION_REMEDIES[cause.cause]}`;
  if (!cause) return remedy;
  const subject = cause.by === undefined ? "The model" : `The model's derivative by "${cause.by}"`;
  return [`${subject} is ${cause.value} at ${cause.place}.`, OPERATOR_FAILURES[cause.operator ?? ""], remedy]
    .filter(Boolean)
    .join(" ");
}

const INTEGRATION_REMEDIES: Readonly<Record<IntegrationFailure["cause"], string>> = {
  singular:
    "Check the signs in its rate, and give a start or limits that keep it finite. Under a root, write max(A, 0) for A.",
  steps: "Give a start or limits that make it slower.",
  chatter: "Smooth the switch: for A > 0, write A/(A + K) with a small K.",
};

function whereIntegrationEnds({ cause, variable, x, state, value, rate }: FailedIntegration): string {
  const now = `"${state}" is ${formatNumber(value)} and its rate is ${formatNumber(rate)}`;
  const what = {
    singular: `where ${now}`,
    steps: `where the cap on steps is reached. The fastest state there is "${state}"`,
    chatter: `where a switch turns on and off without end. There ${now}`,
  };
  return `beyond ${variable} = ${formatNumber(x)}, ${what[cause]}.`;
}

/** A further sentence, if there is such a variable. */
export function shiftOrigin(far: FarVariable | undefined): string {
  if (!far) return "";
  const shifted = `${far.name} ${far.origin < 0 ? "+" : "-"} ${Math.abs(far.origin)}`;
  return ` "${far.name}" lies far from 0 compared with its range: if the model has powers or exponentials of it, write (${shifted}) there.`;
}

/** `own` is the cost at which the fit from the start ended, if it could be completed. */
export function startAbandoned(
  own: number | undefined,
  found: number,
  isLower: boolean,
  failure?: FailedIntegration,
): Warning {
  const ending = own === undefined ? "could not go on" : `ended at a cost of ${formatNumber(own)}`;
  const why = failure ? ` From the start, the equations cannot be integrated ${whereIntegrationEnds(failure)}` : "";
  const other = `a search found a ${isLower ? "lower" : "better determined"} minimum, ${formatNumber(found)}, which is reported instead`;
  return warning(
    "start-abandoned",
    phrase`The fit from the given start ${ending}, and ${other}.${why} To keep to the start, set limits or use ${specKey("search", "never")}.`,
  );
}

export function searchCutShort(): Warning {
  const cause = "The time limit ended the search for starting values early, so a lower minimum may have been missed.";
  return warning("search-cut-short", phrase`${cause} Raise ${specKey("timeLimit")}, or give a start.`);
}

/** Values as `start` takes them on the command line. */
export function asStart(values: Readonly<Record<string, number>>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}=${Number(value.toPrecision(8))}`)
    .join(",");
}

type ValuesByName = Readonly<Record<string, number>>;

export function searchFoundLower(reduction: number, values: ValuesByName): Warning {
  const cause = `This is the minimum that the start leads to. A search found one whose cost is lower by ${Number(reduction.toPrecision(3))}, at ${asStart(values)}`;
  const remedy = phrase`If that is the one you mean, start there or use ${specKey("search", "always")}.`;
  return { ...warning("lower-minimum", phrase`${cause}. ${remedy}`), values };
}

export function lowerDegenerate(reduction: number, values: ValuesByName): Warning {
  const cause = `This is a local minimum. The cost is lower by ${Number(reduction.toPrecision(3))} at ${asStart(values)}, where a parameter runs away or is not determined`;
  const remedy = "Set limits that exclude that region, or use the simpler model that it tends to.";
  return { ...warning("lower-minimum", `${cause}. ${remedy}`), values };
}

/** `excess` is in standard errors squared. */
export function rivalMinimum(excess: number, values: ValuesByName): Warning {
  const cause = `Another minimum fits about as well (Δχ² = ${Number(Math.max(excess, 0).toFixed(2))}), at ${asStart(values)}`;
  const remedy = "The errors do not cover it. Choose between them with limits, or add data that tell them apart.";
  return { ...warning("rival-minimum", `${cause}. ${remedy}`), values };
}
