import { HippofitError } from "../../../../error.js";
import { deriveAll, type NamedFormula } from "../after-fit/derive.js";
import type { RowOutcome } from "./row-format.js";

/**
 * Returns what adds the quantities of `--derive` to each outcome. Formulas that do not suit the first result are a
 * mistake in the command, and stop it. Once they are `proven`, a fit that they do not suit fails alone.
 */
export function deriver(formulas: readonly NamedFormula[], proven: boolean): (outcome: RowOutcome) => RowOutcome {
  return (outcome) => {
    if (!outcome.result || formulas.length === 0) return outcome;
    try {
      const quantities = deriveAll(outcome.result, formulas);
      proven = true;
      return {
        ...outcome,
        further: Object.fromEntries(quantities.map(({ name, value, error }) => [name, { value, error }])),
      };
    } catch (error) {
      if (!proven || !(error instanceof HippofitError)) throw error;
      return { key: outcome.key, error };
    }
  };
}
