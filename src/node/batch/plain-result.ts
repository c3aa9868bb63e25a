// Results and errors as plain data. Unlike JSON it keeps every bit, and is quick to make and to open.

import { FitResult } from "../../analysis/result/fit-result.js";
import type { FitRecord } from "../../analysis/result/record.js";
import { restoreFCN } from "../../analysis/result/restore.js";
import { modelOf } from "../../analysis/spec/create-fcn.js";
import type { FitRequest, FitSpec } from "../../analysis/spec/spec.js";
import type { DataSource } from "../../data/data-source.js";
import { HippofitError } from "../../error.js";
import { Curve } from "../../fcn/curve/curve.js";
import { sharedSamples } from "../../fcn/data-set/samples.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { Message } from "../../findings/message.js";
import { type DataSetRecord, type PlainCurve, plainCurve } from "../../inference/prediction/fitted-model.js";
import type { OwnColumns } from "./entries.js";

type PlainDataSet = Omit<DataSetRecord, "curve"> & { readonly curve: PlainCurve };

/** The receiver has the request already. */
export type PlainRecord = Omit<FitRecord, "request" | "dataSets"> & {
  readonly request: undefined;
  readonly dataSets: readonly PlainDataSet[];
};

export interface PlainError {
  readonly thrown: Message & { readonly code: string | undefined; readonly stack: string | undefined };
}

export type Answer = PlainRecord | PlainError;

export function plainRecord(record: FitRecord): PlainRecord {
  const dataSets = record.dataSets.map((dataSet) => ({ ...dataSet, curve: plainCurve(dataSet.curve) }));
  return { ...record, request: undefined, dataSets };
}

/** Only a fault of ours needs its stack. */
export function plainError(error: Error): PlainError {
  const { message, stack } = error;
  if (!(error instanceof HippofitError)) return { thrown: { code: undefined, message, stack } };
  return { thrown: { code: error.code, message, remedies: error.remedies, stack: undefined } };
}

export function openError({ thrown }: PlainError): Error {
  const { code, message, stack } = thrown;
  return code === undefined ? Object.assign(new Error(message), { stack }) : new HippofitError(code, thrown);
}

/** Returns a function that makes whole results of this spec. */
export function resultOpener(spec: FitSpec): (plain: PlainRecord, data: DataSource, own?: OwnColumns) => FitResult {
  const model = modelOf(spec);
  const common = requestOf(spec);
  let [lastPlain, dataSets]: [readonly PlainDataSet[], DataSetRecord[]] = [[], []];
  return (plain, data, own) => {
    if (plain.dataSets !== lastPlain) {
      lastPlain = plain.dataSets;
      dataSets = lastPlain.map((dataSet) => ({
        ...dataSet,
        curve: Curve.of({ model, ...dataSet.curve, samples: dataSet.curve.samples?.map(sharedSamples) }),
      }));
    }
    return resultOn({ ...plain, request: own ? requestOf({ ...spec, ...own }) : common, dataSets }, data);
  };
}

/** An FCN takes several times the memory of a result, so it is set up again only when a member needs the rows. */
export function resultOn(record: FitRecord, data: DataSource): FitResult {
  let fcn: StatedFCN | undefined;
  return new FitResult(record, () => (fcn ??= restoreFCN(record, [data])));
}

function requestOf(spec: FitSpec): FitRequest {
  return { specs: [spec], options: spec };
}
