// The tests of the assessment that failed, as warnings.
import { placeOf } from "../../fcn/data-set/data-set.js";
import { whichDataSet } from "../../fcn/fitted-data-set.js";
import {
  correlatedResiduals,
  excessScatter,
  largeChiSquared,
  negativeDensity,
  outlyingCount,
  overdispersedCounts,
  poorFit,
  unsuitedLossScale,
  unusedSigmas,
  zeroDof,
} from "../../findings/catalogue/goodness.js";
import type { Phrase } from "../../findings/message.js";
import type { Warning } from "../../findings/warning.js";
import type { CheckContext } from "./context.js";
import { unusedSigmaColumn } from "./set-up.js";

export function checkDegreesOfFreedom({ found: { fcn, assessment } }: CheckContext): Warning[] {
  return fcn.calcDegreesOfFreedom() === 0 ? [zeroDof(assessment.errorScale === "scaled")] : [];
}

export function checkDensity({ found: { fcn, assessment } }: CheckContext): Warning[] {
  const negative = assessment.negativeDensity;
  return negative ? [negativeDensity(whichDataSet(negative.dataSet, fcn.problem().dataSets), negative.at)] : [];
}

export function checkLossScale({ found }: CheckContext): Warning[] {
  return found.assessment.unsuitedLosses.map(({ loss, scatter, largest }) =>
    unsuitedLossScale(loss, { scatter, largest, suggested: loss.efficientScale * scatter }),
  );
}

/** At most one warning, that the model does not describe the data. The tests of the noise may make its advice more exact. */
export function checkGoodness(context: CheckContext): Warning[] {
  const { fcn, assessment } = context.found;
  const { lackOfFit, serialCorrelation: serial } = assessment;
  if (!lackOfFit && !serial) return [];
  const { dataSets } = fcn.problem();
  const kinds = dataSets.map(({ likelihood }) => likelihood.rowsAre);
  const advice = serial?.dataSet
    ? correlatedResiduals(whichDataSet(serial.dataSet, dataSets), serial.variable ?? "x")
    : excessScatter(kinds.includes("events") ? "events" : kinds.includes("counts") ? "counts" : "measurements");
  return [poorFit(evidenceOf(context), advice, unusedSigmas(unusedSigmaColumn(dataSets)))];
}

/** The test of goodness that the fit failed, if it did. */
export function evidenceOf({ found: { fcn, assessment } }: CheckContext): Phrase | undefined {
  const test = assessment.lackOfFit;
  if (!test) return undefined;
  if ("chiSquared" in test) return largeChiSquared(test);
  if (!test.outlier) return overdispersedCounts(test.pValue);
  const { counts, row } = test.outlier;
  const place = placeOf(counts.dataSet, "y", row) + whichDataSet(counts.dataSet, fcn.problem().dataSets);
  return outlyingCount(place, counts.seen[row], counts.expected[row], test.pValue);
}
