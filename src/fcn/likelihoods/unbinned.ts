import { type FCNOptions, StatedFCN } from "../stated-fcn.js";
import type { CostFamily } from "./cost-family.js";
import { MIN_INFORMATION } from "./deviance.js";
import { EXTENDED, UNBINNED } from "./events.js";
import { requireCompatible } from "./exclusions.js";
import type { Likelihood } from "./likelihood.js";
import { withCensoredEvents, withWeightedEvents } from "./marked-events.js";
import type { RowCost, RowSource } from "./row-cost.js";

// With unit weight JᵀJ is the outer product of the scores (Berndt, Hall, Hall and Hausman, 1974).
const SHAPE: RowCost = { events: true, residual: "log(f) - log(total)", term: "-2*r" };

// 2(∫f − Σ ln f) is the cost of the shape plus the Poisson cost of the number of events.
const COUNT: RowCost = {
  residual: "log(total)",
  term: "2*(exp(r) - y*r)",
  weight: `max(exp(r), ${MIN_INFORMATION}*y)`,
};
const SHAPE_AND_COUNT: RowCost = { ...SHAPE, countTerm: COUNT };

/** The columns of a fit of events. */
export interface EventOptions extends FCNOptions {
  /** The weight of each event, which may be negative. */
  readonly weights?: RowSource;
  /** A column of flags: 0 for an exact event, −1 if its true x is below the cell, 1 if it is above. */
  readonly censored?: RowSource;
}

function eventCost(plain: RowCost, options: EventOptions): RowCost {
  requireCompatible(options);
  const { weights, censored } = options;
  if (censored !== undefined)
    return { ...plain, inputs: { censored }, residual: "(censored == 0 ? log(f) : log(tail(censored))) - log(total)" };
  if (weights === undefined) return plain;
  // In the sandwich, the number of events scatters with the events themselves.
  const score = plain.countTerm ? "-2*weights*log(model)" : "-2*weights*r";
  const countTerm = plain.countTerm && { ...plain.countTerm, score: "0" };
  return { ...plain, inputs: { weights }, term: "-2*weights*r", weight: "abs(weights)", score, countTerm };
}

function eventLikelihood(plain: Likelihood, { weights, censored }: EventOptions): Likelihood {
  if (censored !== undefined) return withCensoredEvents(plain);
  return weights === undefined ? plain : withWeightedEvents(plain);
}

/** The likelihood of single events, −2Σ ln f, with the model normalised over the range. */
export class UnbinnedFCN extends StatedFCN {
  readonly name: string = "unbinned";

  constructor(settings: EventOptions = {}) {
    super(settings);
    requireCompatible(settings);
  }

  protected rowCost(): RowCost {
    return eventCost(SHAPE, this.options);
  }

  /** @internal */
  protected override likelihood(): Likelihood {
    return eventLikelihood(UNBINNED, this.options);
  }
}

/** The extended likelihood of single events, 2(∫f − Σ ln f): the model's integral is the number of events expected. */
export class ExtendedFCN extends StatedFCN {
  readonly name: string = "extended";

  constructor(settings: EventOptions = {}) {
    super(settings);
    requireCompatible(settings);
  }

  protected rowCost(): RowCost {
    return eventCost(SHAPE_AND_COUNT, this.options);
  }

  /** @internal */
  protected override likelihood(): Likelihood {
    return eventLikelihood(EXTENDED, this.options);
  }
}

export const UNBINNED_COST: CostFamily = {
  label: "unbinned likelihood",
  FCN: UnbinnedFCN,
  keys: ["weights", "censored"],
};
export const EXTENDED_COST: CostFamily = {
  label: "extended unbinned likelihood",
  FCN: ExtendedFCN,
  keys: ["weights", "censored"],
};
