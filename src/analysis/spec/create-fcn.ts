import { BoundedCache } from "../../bounded-cache.js";
import type { DataInput } from "../../data/data-source.js";
import { parseDate } from "../../data/read/cells/dates.js";
import { TupleCut } from "../../data/tuple-cut.js";
import { HippofitError } from "../../error.js";
import { histogramOf } from "../../fcn/data-set/bin-events.js";
import { UnbinnedFCN } from "../../fcn/likelihoods/unbinned.js";
import type { FCNOptions, StatedFCN } from "../../fcn/stated-fcn.js";
import { type Model, model } from "../../models/model.js";
import { fcnMaker } from "./choose-cost.js";
import { type Cut, type DataSetSpec, namedRanges, type ParameterSpec } from "./spec.js";

const models = new BoundedCache<Model>(64);

/** Checks what can be checked of a spec without data, and returns a function that states its cost on any table. */
export function costFactory(spec: DataSetSpec & ParameterSpec): (data: DataInput) => StatedFCN {
  const create = fcnMaker(spec);
  const fitted = modelOf(spec);
  const cuts = spec.cuts?.map(tupleCut);
  const ranges = namedRanges(spec, "").map(
    ([name, [low, high]]) => [name, [low ?? -Infinity, high ?? Infinity]] as const,
  );
  const range = Array.isArray(spec.range) ? ranges[0][1] : spec.range && Object.fromEntries(ranges);
  // The spec's rules have checked that its lists are the pairs that the FCN takes.
  const options = (range ? { ...spec, range } : spec) as FCNOptions;
  const stated = (fcn: StatedFCN, data: DataInput, rowCuts?: readonly TupleCut[]): StatedFCN => {
    fcn.setFunction(fitted);
    fcn.setDataSource(data);
    if (rowCuts) fcn.setFitCut(rowCuts);
    return fcn;
  };
  const { bins } = spec;
  if (bins === undefined) return (data) => stated(create(options), data, cuts);
  return (data) => {
    const { table, columns } = histogramOf(
      stated(new UnbinnedFCN({ x: spec.x, range: options.range, weights: spec.weights }), data, cuts),
      bins,
    );
    return stated(create({ ...options, ...columns }), table);
  };
}

export function modelOf({ model: source, define, x }: DataSetSpec): Model {
  if (typeof source === "string") {
    return models.get(x || define ? JSON.stringify([source, x, define]) : source, () => model(source, { x, define }));
  }
  if (typeof source === "function") return model(source, { x });
  return define || (x && !source.x) ? model(source, { x: source.x ?? x, define }) : source;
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
