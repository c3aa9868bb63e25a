import { BoundedCache } from "../../bounded-cache.js";
import type { DataInput } from "../../data/data-source.js";
import { parseDate } from "../../data/read/cells/dates.js";
import { TupleCut } from "../../data/tuple-cut.js";
import { listNames } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { histogramOf } from "../../fcn/data-set/bin-events.js";
import { BinomialFCN, type BinomialOptions } from "../../fcn/likelihoods/binomial.js";
import { ChiSquaredFCN, type ChiSquaredOptions } from "../../fcn/likelihoods/chi-squared.js";
import { PearsonFCN } from "../../fcn/likelihoods/pearson.js";
import { PoissonFCN } from "../../fcn/likelihoods/poisson.js";
import { ExtendedFCN, UnbinnedFCN } from "../../fcn/likelihoods/unbinned.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { type Model, model } from "../../models/model.js";
import { COST_NAMES, type CostName, type Cut, type DataSetSpec, isEarlierResult, type ParameterSpec } from "./spec.js";

/** The keys that only some costs take. */
const COST_KEYS = ["sigma", "sigmaX", "yCovariance", "loss", "trials"] as const;

interface Cost {
  readonly FCN: new (options: ChiSquaredOptions & BinomialOptions) => StatedFCN;
  readonly takes: readonly (typeof COST_KEYS)[number][];
}

const COSTS: Record<CostName, Cost> = {
  chi2: { FCN: ChiSquaredFCN, takes: ["sigma", "sigmaX", "yCovariance", "loss"] },
  pearson: { FCN: PearsonFCN, takes: ["loss"] },
  poisson: { FCN: PoissonFCN, takes: [] },
  binomial: { FCN: BinomialFCN, takes: ["trials"] },
  unbinned: { FCN: UnbinnedFCN, takes: [] },
  extended: { FCN: ExtendedFCN, takes: [] },
};

const models = new BoundedCache<Model>(64);

/** Checks what can be checked of a spec without data, and returns a function that states its cost on any table. */
export function costFactory(spec: DataSetSpec & ParameterSpec): (data: DataInput) => StatedFCN {
  const { FCN } = costOf(spec);
  const fitted = modelOf(spec);
  const cuts = spec.cuts?.map(tupleCut);
  const range = spec.range && [spec.range[0] ?? -Infinity, spec.range[1] ?? Infinity];
  // The spec's rules have checked that its lists are the pairs that the FCN takes.
  const options = (range ? { ...spec, range } : spec) as ChiSquaredOptions & BinomialOptions;
  const stated = (fcn: StatedFCN, data: DataInput, rowCuts?: readonly TupleCut[]): StatedFCN => {
    fcn.setFunction(fitted);
    fcn.setDataSource(data);
    if (rowCuts) fcn.setFitCut(rowCuts);
    return fcn;
  };
  const { bins } = spec;
  if (bins === undefined) return (data) => stated(new FCN(options), data, cuts);
  return (data) => {
    const { table, columns } = histogramOf(
      stated(new UnbinnedFCN({ x: spec.x, range: options.range }), data, cuts),
      bins,
    );
    return stated(new FCN({ ...options, ...columns }), table);
  };
}

function costOf(spec: DataSetSpec): Cost {
  if (spec.bins !== undefined) checkBinnedSpec(spec);
  const name = spec.cost ?? (spec.bins === undefined ? "chi2" : "poisson");
  const stray = COST_KEYS.find((key) => spec[key] !== undefined && !COSTS[name].takes.includes(key));
  if (stray) {
    const others = listNames(COST_NAMES.filter((other) => COSTS[other].takes.includes(stray)));
    throw new HippofitError(
      "conflicting-options",
      `Cost "${name}" has no use for ${stray}, which belongs to ${others}. Leave it out, or change the cost.`,
    );
  }
  if (spec.lossScale !== undefined && spec.loss === undefined) {
    throw new HippofitError(
      "conflicting-options",
      'lossScale has no effect without a loss. Add one, such as "huber", or leave it out.',
    );
  }
  return COSTS[name];
}

export function modelOf({ model: source, define, x, start, fixed, groups }: DataSetSpec & ParameterSpec): Model {
  if (typeof source === "string") {
    return models.get(x || define ? JSON.stringify([source, x, define]) : source, () => model(source, { x, define }));
  }
  if (typeof source !== "function")
    return define || (x && !source.x) ? model(source, { x: source.x ?? x, define }) : source;
  // A function may read a parameter only where no trial call goes, so a whole start can add names. A misspelt one cannot.
  const probed = model(source, { x });
  const given = Object.keys({ ...(isEarlierResult(start) ? {} : start), ...fixed });
  const isWhole = given.length > 0 && !groups && probed.names.every((name) => given.includes(name));
  return isWhole ? model(source, { x, parameters: given }) : probed;
}

function tupleCut({ column, min, max, invert }: Cut): TupleCut {
  const end = (value: Cut["min"]): number | undefined => {
    if (typeof value !== "string") return value ?? undefined;
    const seconds = parseDate(value);
    if (seconds !== undefined) return seconds;
    throw new HippofitError(
      "bad-option",
      `The cut on "${column}" ends at the text "${value}". Give a number, or a date such as 2024-03-01.`,
    );
  };
  return new TupleCut(column, end(min), end(max), invert);
}

const OF_OTHER_ROWS = ["y", "binEdges", "groups", "yCovariance", "trials"] as const;

/** Throws unless the rest of a spec makes sense for a histogram of its rows. */
function checkBinnedSpec(spec: DataSetSpec): void {
  const clash =
    spec.cost === "unbinned" || spec.cost === "extended"
      ? `cost "${spec.cost}"`
      : OF_OTHER_ROWS.find((key) => spec[key] !== undefined);
  if (clash === undefined) return;
  throw new HippofitError(
    "conflicting-options",
    `bins counts the rows along x and fits those counts, so it cannot be combined with ${clash}. Leave one out.`,
  );
}
