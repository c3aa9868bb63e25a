import { HippofitError } from "../../error.js";
import { type DataSet, inputOf } from "../data-set/data-set.js";
import { type FCNOptions, StatedFCN } from "../stated-fcn.js";
import { deviance, information } from "./deviance.js";
import { requireCounts, requireRows } from "./require-rows.js";
import type { RowCost, RowSource } from "./row-cost.js";

/** The columns of a fit to hits out of trials. */
export interface BinomialOptions extends FCNOptions {
  /** The number of trials in each row: a column, a number, or a formula of columns. */
  readonly trials: RowSource;
}

// The binomial deviance is the Poisson deviance of the hits plus that of the misses.
const term = (p: string): string => `${deviance("y", `trials*${p}`)} + ${deviance("trials - y", `trials*(1 - ${p})`)}`;

const BINOMIAL: RowCost = {
  residual: "f",
  term: term("r"),
  weight: `trials^2*(${information("y", "trials*r")} + ${information("trials - y", "trials*(1 - r)")})`,
  pull: `sign(y - trials*f)*sqrt(max(${term("f")}, 0))`,
  variance: "trials*f*(1 - f)",
};

/** The binomial likelihood of y hits in some trials, as a deviance. The model is the probability of a hit. */
export class BinomialFCN extends StatedFCN {
  readonly name: string = "binomial";

  constructor(private readonly settings: BinomialOptions) {
    super(settings);
    if (settings?.trials === undefined) {
      throw new HippofitError(
        "missing-option",
        'Cost "binomial" needs trials: the column with the number of trials in each row, or one number.',
      );
    }
  }

  protected rowCost(): RowCost {
    return { ...BINOMIAL, inputs: { trials: this.settings.trials } };
  }

  /** @internal */
  protected override checkRows(dataSet: DataSet): void {
    const trials = inputOf(dataSet, "trials") ?? [];
    requireCounts(dataSet);
    requireRows(dataSet, "trials", (count) => count > 0, {
      code: "bad-trials",
      explain: (count) => `the number of trials is ${count}. It must be positive; leave such rows out with a cut.`,
    });
    requireRows(dataSet, "y", (hits, row) => hits <= trials[row], {
      code: "hits-above-trials",
      explain: (hits, row) =>
        `${hits} hits are more than the ${trials[row]} trials. Check which column is y and which is trials.`,
    });
  }
}
