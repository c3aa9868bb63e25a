import { HippofitError } from "../../error.js";
import { Curve } from "../../fcn/curve/curve.js";
import { type DataSet, eventTotal } from "../../fcn/data-set/data-set.js";
import type { Observations } from "../../fcn/data-set/observations.js";
import { pick } from "../../fcn/data-set/select-rows.js";
import type { RowCost } from "../../fcn/likelihoods/row-cost.js";
import { CostGraph } from "../../fcn/objective/cost-graph.js";
import type { ResidualBlock } from "../../fcn/objective/residual-block.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import type { Random } from "../../math/random.js";
import { norm } from "../../math/vector.js";
import { featuresOf, type ModelFeatures } from "../structure/features.js";
import { condense } from "./condense.js";

const DIRECT: RowCost = { residual: "(y - f)*weight" };
const NORMALISED: RowCost = { residual: "(y - f/total)*weight", events: true };
/** So long that whatever else is in the function is lost to rounding. */
const LINEAR_STEP = 2 ** 130;

/** A data set as a small problem of weighted least squares, in which amplitudes are linear whatever the true cost. */
export class Surrogate {
  readonly features: ModelFeatures;
  /** At most about `size` rows that stand for `all`. */
  readonly rows: Observations;
  readonly block: ResidualBlock;

  /** `parameters` says where each of the curve's stands among all those of the fit. */
  constructor(
    readonly dataSet: DataSet,
    readonly parameters: readonly number[],
    readonly all: Observations,
    readonly size: number,
    private readonly random: Random,
  ) {
    const { curve, domain } = dataSet;
    const cost = CostGraph.of({
      curve: curve.rough,
      domain,
      cost: isShapeOnly(dataSet) ? NORMALISED : DIRECT,
      inputs: ["y", "weight"],
    });
    this.features = featuresOf(cost);
    const mayWave = this.features.waves.length > 0 || this.features.isBlackBox;
    this.rows = condense(
      all,
      size,
      mayWave || all.variables.length > 1 || this.features.hasSamples ? random : undefined,
    );
    const rows = this.columnsOf(this.rows);
    const [y, weight] = rows.columns.slice(-2);
    this.block = { cost, rows, parameters, magnitude: norm(y.map((value, i) => value * weight[i])) };
  }

  /** The same data set, seen through other observations. */
  of(all: Observations, size = this.size): Surrogate {
    return new Surrogate(this.dataSet, this.parameters, all, size, this.random);
  }

  /** The same rows, to be fitted by a curve that is not normalised. */
  withCurve(curve: Curve, parameters: readonly number[]): Surrogate {
    return new Surrogate({ ...this.dataSet, curve, domain: [] }, parameters, this.all, this.size, this.random);
  }

  /** The part, in which a function model's derivatives in the `linear` parameters take one exact difference each. */
  blockLinearIn(linear: readonly number[]): ResidualBlock {
    if (!this.features.isBlackBox) return this.block;
    const { definition } = this.block.cost;
    const { parameters } = definition.curve;
    const steps = Object.fromEntries(
      parameters.filter((_, own) => linear.includes(this.parameters[own])).map((name) => [name, LINEAR_STEP]),
    );
    return {
      ...this.block,
      cost: CostGraph.of({ ...definition, curve: Curve.of({ ...definition.curve.definition, steps }) }),
    };
  }

  /** The values of the curve's own parameters among all of the fit's. */
  own(values: Float64Array): Float64Array {
    return pick(values, this.parameters);
  }

  /** (y − f)·weight for each row. */
  residuals(values: Float64Array, rows = this.rows): Float64Array {
    const n = rows.y.length;
    const statistics = new Float64Array(3 * n);
    const residuals = unlessThrown([this], () => {
      this.block.cost.rowStatistics().evaluate(this.own(values), this.columnsOf(rows), 0, n, statistics);
      return statistics.subarray(n, 2 * n);
    });
    return residuals ?? statistics.subarray(0, n).fill(NaN);
  }

  /** What the model expects of each row's y. */
  expected(values: Float64Array, rows = this.rows): Float64Array {
    return this.residuals(values, rows).map((residual, i) => rows.y[i] - residual / rows.weight[i]);
  }

  private columnsOf({ variables, y, weight }: Observations): Rows {
    if (!isShapeOnly(this.dataSet)) return { columns: [...variables, y, weight], length: y.length };
    const count = eventTotal(this.dataSet);
    return {
      columns: [...variables, y.map((each) => each / count), weight.map((each) => each * count)],
      length: y.length,
    };
  }
}

/** A trial may lie outside a function model's domain, and throwing is one way for the function to say so. */
export function unlessThrown<Result>(surrogates: readonly Surrogate[], task: () => Result): Result | undefined {
  try {
    return task();
  } catch (error) {
    if (error instanceof HippofitError || !surrogates.some(({ features }) => features.isBlackBox)) throw error;
    return undefined;
  }
}

function isShapeOnly({ likelihood, domain }: DataSet): boolean {
  return likelihood.isNormalised && domain.length > 0;
}

/** Whether two surrogates are responses of one table or group, and so have the same parameters. */
export function areOneTable({ dataSet: a }: Surrogate, { dataSet: b }: Surrogate): boolean {
  return a.origin === b.origin && a.group?.label === b.group?.label;
}
