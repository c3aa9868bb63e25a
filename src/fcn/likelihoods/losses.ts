import { suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import type { FittedRows } from "../data-set/bound-rows.js";
import { rowStatistics, weightedColumns } from "../data-set/data-set.js";
import type { Likelihood } from "./likelihood.js";
import type { RowCost } from "./row-cost.js";

/** The term s²ρ(z) and the weight ρ′(z) of each loss, where z = r²/s². */
const LOSSES = {
  huber: (s: string) => ({ term: `abs(r) <= ${s} ? r^2 : ${s}*(2*abs(r) - ${s})`, weight: `${s}/max(abs(r), ${s})` }),
  soft_l1: (s: string) => ({ term: `2*r^2/(sqrt(1 + (r/${s})^2) + 1)`, weight: `1/sqrt(1 + (r/${s})^2)` }),
  cauchy: (s: string) => ({ term: `${s}^2*log1p((r/${s})^2)`, weight: `1/(1 + (r/${s})^2)` }),
  tukey: (s: string) => ({
    term: `abs(r) < ${s} ? r^2*(1 - (r/${s})^2 + (r/${s})^4/3) : ${s}^2/3`,
    weight: `max(1 - (r/${s})^2, 0)^2`,
  }),
};

export type Loss = keyof typeof LOSSES;
export const LOSS_NAMES = Object.keys(LOSSES) as Loss[];

const EFFICIENT_SCALES: Record<Loss, number> = { huber: 1.345, soft_l1: 1.287, cauchy: 2.385, tukey: 4.685 };

/** How a sum of squares treats outliers. */
export interface LossOptions {
  /** Lets large residuals count for less than their squares. */
  readonly loss?: Loss;
  /** The residual, in units of sigma, at which the loss leaves the parabola. Default 1. */
  readonly lossScale?: number;
}

export function lossFormulas({ loss, lossScale = 1 }: LossOptions): Pick<RowCost, "term" | "weight"> {
  if (loss === undefined) return {};
  if (!LOSS_NAMES.includes(loss))
    throw new HippofitError("bad-option", `There is no loss "${loss}". ${suggest(loss, LOSS_NAMES, "losses")}`);
  if (!(lossScale > 0 && lossScale < Infinity))
    throw new HippofitError("bad-option", `lossScale is ${lossScale}. It must be a positive number.`);
  return LOSSES[loss](String(lossScale));
}

/** The likelihood as it is without a loss. With one, the minimum follows no known distribution. */
export function withLoss(likelihood: Likelihood, { loss, lossScale = 1 }: LossOptions): Likelihood {
  if (loss === undefined) return likelihood;
  return {
    ...likelihood,
    minimumName: "robust cost",
    defaultCovariance: () => "sandwich",
    goodness: () => undefined,
    loss: { name: loss, scale: lossScale, efficientScale: EFFICIENT_SCALES[loss], weights },
  };
}

function weights(fitted: FittedRows): Float64Array {
  const { pull } = rowStatistics(fitted.dataSet, fitted.values);
  // The working residual is the residual times the root of its weight.
  return (weightedColumns(fitted).at(-1) as Float64Array).map((working, i) => (working / pull[i]) ** 2 || 0);
}
