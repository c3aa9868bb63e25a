// `--derive`, for one fit and for a batch.
import type { FitResult } from "../../../../analysis/result/fit-result.js";
import { HippofitError } from "../../../../error.js";
import { parse } from "../../../../formula/syntax/parse.js";
import type { Measurement } from "../../../../inference/estimate.js";
import { badFlag, items, unquoted } from "../../../flags/flag-values.js";

export interface NamedFormula {
  readonly name: string;
  readonly formula: string;
}

/** A formula with no name stands for itself. */
export function toFormulas(texts: readonly string[]): NamedFormula[] {
  const formulas = items(texts).map((item) => {
    const [, name = item, formula = item] = /^(`(?:[^`]|``)*`|[^=<>!]+?)\s*=(?!=)\s*(.*)$/s.exec(item) ?? [];
    parse(formula);
    return { name: unquoted(name), formula };
  });
  const twice = formulas.find(({ name }, k) => formulas.findIndex((other) => other.name === name) < k);
  if (twice) throw badFlag("--derive", `"${twice.name}" is given twice`, '"half_life=tau*ln(2)"');
  return formulas;
}

export function deriveAll(result: FitResult, derive: readonly NamedFormula[]): (NamedFormula & Measurement)[] {
  const taken = derive.find(({ name }) => Object.hasOwn(result.values, name) || Object.hasOwn(result.derived, name));
  if (taken)
    throw new HippofitError("bad-flag", `--derive: the fit has a "${taken.name}" already. Choose another name.`);
  return derive.map(({ name, formula }) => ({ name, formula, ...result.derive(formula) }));
}
