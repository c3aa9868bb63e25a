// Which column each of a model's curves is fitted to. Each such pair becomes a data set of its own.
import type { DataSource } from "../../data/data-source.js";
import { listNames } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { phrase, specKey } from "../../findings/message.js";
import { countOf } from "../../format-number.js";
import type { Model } from "../../models/model.js";
import type { RowSource } from "../likelihoods/row-cost.js";
import type { BoundRows } from "./bound-rows.js";

/** A column, or a formula of columns. 0 fits an implicit relation among the columns. */
export type ResponseSource = string | 0;

/** One of several responses of a fit. */
export interface ResponseColumn {
  /** Its place in the list `y`. */
  readonly index: number;
  /** Which of the model's outputs is fitted to it. Replicates share one. */
  readonly output: number;
  readonly y: ResponseSource;
  readonly sigma: RowSource | undefined;
  readonly noise: RowSource | undefined;
  readonly censored: RowSource | undefined;
}

interface ResponseOptions {
  readonly y?: ResponseSource | readonly ResponseSource[];
  readonly sigma?: RowSource | readonly RowSource[];
  readonly noise?: RowSource | readonly RowSource[];
  readonly censored?: RowSource | readonly RowSource[];
  readonly yCovariance?: unknown;
}

/** Undefined for the usual fit, of one curve to one y. */
export function responsesOf(model: Model, data: DataSource, options: ResponseOptions): ResponseColumn[] | undefined {
  const { y, sigma, noise, censored, yCovariance } = options;
  const { outputs } = model.body;
  if (
    outputs.length === 1 &&
    typeof y !== "object" &&
    typeof (sigma ?? noise) !== "object" &&
    typeof censored !== "object"
  )
    return undefined;
  const byName = outputs.map(({ name }) => (name === undefined ? undefined : data.find(name)));
  const ys = y === undefined ? byName.filter((name) => name !== undefined) : [y].flat();
  if (ys.length === 0 || (outputs.length > 1 && ys.length !== outputs.length)) {
    const isComplex = outputs.length === 2 && outputs[0].part !== undefined;
    const cause = isComplex
      ? "The model is complex, so it needs two columns: the real and the imaginary part"
      : `The model has ${countOf(outputs.length, "curve")}, and needs a column for each`;
    const given = y === undefined ? "" : `, but ${countOf(ys.length, "is", "are")} given`;
    const other = isComplex ? " To fit one real quantity, take re, im, abs or arg of the model." : "";
    throw new HippofitError(
      "no-y",
      phrase`${cause}${given}. List them in order as ${specKey("y")}; the columns are ${listNames(data.names)}.${other}`,
    );
  }
  const entryOf = (key: "sigma" | "noise" | "censored", index: number): RowSource | undefined => {
    const given = options[key];
    if (typeof given !== "object") return given;
    if (given.length === ys.length) return given[index];
    throw new HippofitError(
      "conflicting-options",
      `${key} lists ${given.length} for ${countOf(ys.length, "response")}. Give one for each, or one for all. The decimal mark is a point.`,
    );
  };
  if (yCovariance !== undefined && ys.length > 1)
    throw new HippofitError(
      "conflicting-options",
      "yCovariance cannot be combined with several responses. Use fitTogether, with a matrix for each.",
    );
  return ys.map((each, index) => ({
    index,
    output: outputs.length > 1 ? index : 0,
    y: each,
    ...{ sigma: entryOf("sigma", index), noise: entryOf("noise", index), censored: entryOf("censored", index) },
  }));
}

/** The rows of the table that any of these data sets fits. Several responses of one row count once. */
export function distinctRows(dataSets: readonly Pick<BoundRows, "used" | "rows">[]): number {
  const whole = dataSets.find(({ used }) => used === undefined);
  return whole ? whole.rows.length : new Set(dataSets.flatMap(({ used = [] }) => [...used])).size;
}
