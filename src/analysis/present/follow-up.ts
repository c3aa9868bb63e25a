// What is worked out after a fit is added to its summary and to its JSON here, for every front end alike.
import { distinct, type Warning } from "../../findings/warning.js";
import type { Bootstrap } from "../../inference/bootstrap/bootstrap.js";
import type { Band } from "../../inference/prediction/band.js";
import type { SolvedX } from "../../inference/prediction/solve-x.js";
import type { Interval } from "../../inference/profile/interval.js";
import type { FitSummary } from "../../report/summary.js";
import { toSaved } from "../result/saved/numbers.js";
import type { FitJSON } from "../result/saved/saved-fit.js";

/** The band at one point of one curve. */
export interface PredictedPoint extends Band<number> {
  readonly group?: string;
  readonly response?: string;
  /** For a state of differential equations, whose band is always one of confidence. */
  readonly state?: string;
  /** The value of each variable, by column. */
  readonly at: Readonly<Record<string, number>>;
  readonly kind: "confidence" | "prediction";
  readonly level: number;
}

/** The x at which one curve has a given y. */
export interface SolvedPoint extends SolvedX {
  readonly group?: string;
  readonly response?: string;
  readonly y: number;
}

/** The results of the analyses that followed a fit. Each is absent unless it was asked for. */
export interface FollowUp {
  /** Quantities besides those that the model derives itself. */
  readonly derived?: FitSummary["derived"];
  /** Profile intervals, by the name of a parameter or a derived quantity. */
  readonly intervals?: ReadonlyMap<string, Interval>;
  readonly bootstrap?: Bootstrap;
  readonly predictions?: readonly PredictedPoint[];
  readonly solutions?: readonly SolvedPoint[];
  /** Warnings besides those that the results above carry. */
  readonly warnings?: readonly Warning[];
}

/** A fit's summary with the further quantities, the intervals and all warnings. */
export function extendSummary(summary: FitSummary, followUp: FollowUp): FitSummary {
  const { derived = [], intervals } = followUp;
  return {
    ...summary,
    parameters: summary.parameters.map((row) => ({ ...row, interval: intervals?.get(row.name) })),
    derived: [...summary.derived, ...derived].map((row) => ({ ...row, interval: intervals?.get(row.name) })),
    warnings: [...summary.warnings, ...followUpWarnings(followUp)],
  };
}

/** A saved result with a key for each analysis. `FitResult.fromJSON` still opens it. */
export function extendJSON(saved: FitJSON, followUp: FollowUp): FitJSON {
  const { derived = [], intervals, bootstrap, predictions, solutions } = followUp;
  const quantities = Object.fromEntries(derived.map(({ name, value, error }) => [name, { value, error }]));
  return {
    ...saved,
    derived: { ...saved.derived, ...toSaved(quantities) },
    warnings: [...saved.warnings, ...toSaved(followUpWarnings(followUp))],
    ...toSaved({
      intervals: intervals && Object.fromEntries(intervals),
      bootstrap: bootstrap && { ...bootstrap, samples: undefined },
      predictions,
      solutions,
    }),
  };
}

function followUpWarnings({ intervals, solutions = [], bootstrap, warnings = [] }: FollowUp): Warning[] {
  const carried = [...(intervals?.values() ?? []), ...solutions, bootstrap].flatMap((each) => each?.warnings ?? []);
  return distinct([...carried, ...warnings]);
}
