// Puts a fault of the noise into words, and chooses among the options that mend it those that the spec can take.
import { hasNormalPulls } from "../../assessment/independent-residuals.js";
import { affectedBy } from "../../assessment/noise/find-fault.js";
import type { NoiseFault, ScatterTrend, WildRows } from "../../assessment/noise/noise-fault.js";
import { type DataSet, placeOf } from "../../fcn/data-set/data-set.js";
import { whichDataSet } from "../../fcn/fitted-data-set.js";
import { withLoss } from "../../fcn/likelihoods/losses.js";
import {
  correlatedRows,
  type NoiseAdvice,
  outlyingRows,
  type ParameterFigure,
  replicatesMissCurve,
  unevenScatter,
  wideScatter,
  wrongErrors,
} from "../../findings/catalogue/noise.js";
import { extent } from "../../math/vector.js";
import { type CheckContext, freeNames } from "./context.js";

/** Keys of a spec that describe its noise in a way that a formula or a loss cannot be added to. */
const OWN_NOISE = ["sigmaX", "yCovariance", "loss"];

export function adviceOn(fault: NoiseFault, context: CheckContext): NoiseAdvice {
  const { dataSets } = context.found.fcn.problem();
  const errors = wrongErrors(figuresOf(context, fault.errorRatios, affectedBy(fault)));
  switch (fault.kind) {
    case "scatter-trend": {
      const { dataSet, variable } = fault;
      const has = keysOf(context, dataSet);
      return unevenScatter({
        ...fault,
        errors,
        variable: variable === undefined ? undefined : dataSet.curve.variables[variable].column,
        hasSigma: dataSet.likelihood.hasKnownDispersion,
        hasNoise: has("noise"),
        formula: has("noise", ...OWN_NOISE) ? undefined : noiseFormula(fault, context),
      });
    }
    case "correlation": {
      const { dataSet, variable } = fault;
      const has = keysOf(context, dataSet);
      // The autocorrelation is along the first variable.
      const canAdd = hasNormalPulls(dataSet) && variable === 0 && !has("autocorrelation", ...OWN_NOISE);
      return correlatedRows({
        ...fault,
        errors,
        ofDataSet: fault.isWidespread ? "" : whichDataSet(dataSet, dataSets),
        variable: dataSet.curve.variables[variable].column,
        memory: canAdd ? unusedName("memory", context, dataSet) : undefined,
        formula: has("noise", "sigma") ? undefined : unusedName("s0", context, dataSet),
      });
    }
    case "wild-rows":
      return wildRowAdvice(fault, context);
    case "lack-of-fit":
      return replicatesMissCurve({ ...fault, errors });
    case "excess-scatter": {
      const counted = dataSets.filter(({ likelihood }) => likelihood.rowsAre === "counts");
      const isPlainPoisson = (dataSet: DataSet): boolean =>
        dataSet.costName !== "negative-binomial" &&
        !keysOf(context, dataSet)("trials", "weights", "weightsSquared", "templates");
      const areCounts = counted.length > 0;
      return wideScatter({
        ...fault,
        errors,
        areCounts,
        canBeNegativeBinomial: areCounts && counted.every(isPlainPoisson),
      });
    }
  }
}

function wildRowAdvice(fault: WildRows, context: CheckContext): NoiseAdvice {
  const { rows, pValue, scatter } = fault;
  const [{ dataSet, row, distance }] = rows;
  const affected = affectedBy(fault);
  const [shift] = figuresOf(context, fault.shifts, affected).sort((a, b) => b.value - a.value);
  const ratio = fault.errorRatios.get(affected[0]) ?? 1;
  const canBeRobust = !keysOf(context, dataSet)("noise", "autocorrelation", "xErrors");
  const { loss } = withLoss(dataSet.likelihood, { loss: "cauchy" });
  return outlyingRows({
    place: placeOf(dataSet, "y", row) + whichDataSet(dataSet, context.found.fcn.problem().dataSets),
    count: rows.length,
    distance,
    pValue,
    shift: shift && shift.value >= 0.5 ? shift : undefined,
    widening: ratio < 0.9 ? 1 / ratio : undefined,
    loss: canBeRobust && loss ? { name: loss.name, scale: loss.efficientScale * scatter } : undefined,
  });
}

function figuresOf(context: CheckContext, values: ReadonlyMap<number, number>, slots: number[]): ParameterFigure[] {
  return freeNames(context, slots).map((name, k) => ({ name, value: values.get(slots[k]) as number }));
}

/** Returns a test of whether a data set's spec has any of some keys. */
function keysOf({ request }: CheckContext, { origin }: DataSet): (...keys: string[]) => boolean {
  const given = Object.entries(request.specs[origin]).filter(([, value]) => value !== undefined);
  return (...keys) => given.some(([key]) => keys.includes(key));
}

/** A standard deviation with the shape of the trend. */
function noiseFormula({ dataSet, variable, growth, isPower }: ScatterTrend, context: CheckContext): string {
  const [s0, s1] = ["s0", "s1"].map((name) => unusedName(name, context, dataSet));
  if (variable === undefined) {
    // Sigmas that grow too fast with the signal are mended by the same formula as those that grow too slowly.
    const sigmasVary =
      dataSet.likelihood.hasKnownDispersion && typeof context.request.specs[dataSet.origin].sigma !== "number";
    return growth > 1 || sigmasVary ? `hypot(${s0}, ${s1}*f)` : `${s0}*exp(${s1}*abs(f))`;
  }
  const { names } = dataSet.curve.variables[variable];
  const x = names.find((name) => dataSet.curve.model.names.includes(name)) ?? "x";
  if (isPower) return `${s0}*${x}^${s1}`;
  // Far from its origin, as a year or a timestamp is, the exponential of a variable would overflow.
  const [low, high] = extent(dataSet.rows.columns[variable]);
  return `${s0}*exp(${s1}*${Math.abs(low) > high - low ? `(${x} ${low < 0 ? "+" : "-"} ${Math.abs(low)})` : x})`;
}

/** A name for a new parameter that is neither a parameter nor a column already. */
function unusedName(wanted: string, context: CheckContext, dataSet: DataSet): string {
  const isTaken =
    dataSet.curve.model.names.includes(wanted) ||
    context.estimate.names.includes(wanted) ||
    dataSet.data.find(wanted) !== undefined;
  return isTaken ? unusedName(`noise_${wanted}`, context, dataSet) : wanted;
}
