import type { Curve, CurveDefinition, Domain } from "../../fcn/curve/curve.js";
import { Prediction } from "../../fcn/curve/prediction.js";
import type { Group } from "../../fcn/data-set/data-set.js";
import type { Likelihood } from "../../fcn/likelihoods/likelihood.js";
import { likelihoodOf } from "../../fcn/likelihoods/registry.js";
import type { RowSource } from "../../fcn/likelihoods/row-cost.js";
import type { Term } from "../../models/body.js";
import type { Solution } from "../solution.js";

/** What a result remembers of one data set or group once the rows are gone. */
export interface DataSetRecord {
  readonly curve: Curve;
  readonly domain: Domain;
  /** What the fit calls each of the curve's parameters. */
  readonly parameterNames: readonly string[];
  /** The name of its FCN, and the key of its likelihood. */
  readonly costName: string;
  readonly family: string;
  readonly group?: Group;
  /** Which of the request's specs it comes from. */
  readonly spec: number;
  readonly source?: string;
  readonly y?: string;
  /** Its place in the list `y`, if there are several responses. */
  readonly response?: number;
  /** Then the rows that any response of its group uses, for the first of them, and 0 for the others. */
  readonly distinctRows?: number;
  /** The variables that are dates. */
  readonly dates: readonly string[];
  /** The least and the greatest value of the first variable among the rows used. */
  readonly extent: readonly [number, number];
  /** Those of `sigma`, `sigmaX` and `trials` that are the same in every row. */
  readonly constants: Readonly<Record<string, number>>;
  /** The rows of the whole table. */
  readonly rows: number;
  readonly rowsUsed: number;
}

/** A solution with its curves: all that a prediction needs. */
export interface FittedModel extends Solution {
  readonly dataSets: readonly DataSetRecord[];
  readonly request: { readonly specs: readonly MeasurementSpec[] };
}

/** The keys of a spec that say how the rows were measured. */
interface MeasurementSpec {
  readonly sigma?: RowSource | readonly RowSource[];
  readonly sigmaX?: RowSource;
  readonly yCovariance?: readonly ArrayLike<number>[];
  readonly trials?: RowSource;
  readonly noise?: RowSource | readonly RowSource[];
  readonly templates?: readonly string[];
  readonly binEdges?: readonly string[];
}

/** What a curve is made from besides its model, as plain data. */
export type PlainCurve = Pick<CurveDefinition, "variables" | "ties" | "output" | "samples" | "noise" | "across">;

export function plainCurve({ variables, ties, output, samples, noise, across }: Curve): PlainCurve {
  return {
    variables,
    ties,
    ...(output > 0 && { output }),
    ...(samples && { samples }),
    ...(noise && { noise }),
    ...(across && { across }),
  };
}

/** The rows of their tables that some data sets use. Several responses of one row count once. */
export function rowsUsedBy(dataSets: readonly DataSetRecord[]): number {
  return dataSets.reduce((sum, { rowsUsed, distinctRows = rowsUsed }) => sum + distinctRows, 0);
}

export function likelihoodIn({ request }: FittedModel, { family, spec }: DataSetRecord): Likelihood {
  return likelihoodOf(family, request.specs[spec]);
}

/** The curve, or one of its terms. It is the model as written, unless the likelihood normalises that. */
export function predictionOf(model: FittedModel, dataSet: DataSetRecord, term?: Term): Prediction {
  const { curve, domain } = dataSet;
  const isNormalised = likelihoodIn(model, dataSet).isNormalised && curve.state === undefined;
  return term ? new Prediction(curve, domain, isNormalised, term) : Prediction.of(curve, domain, isNormalised);
}
