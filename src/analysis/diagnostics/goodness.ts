// The tests of the assessment that failed, as warnings.
import type { ChiSquaredTest } from "../../assessment/assess.js";
import type { RowTest } from "../../assessment/count-tests.js";
import { type DataSet, placeOf } from "../../fcn/data-set/data-set.js";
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

/** At most one warning, that the model does not describe the data. */
export function checkGoodness({ found: { fcn, assessment } }: CheckContext): Warning[] {
  const { lackOfFit, serialCorrelation: serial } = assessment;
  if (!lackOfFit && !serial) return [];
  const { dataSets } = fcn.problem();
  const kinds = dataSets.map(({ likelihood }) => likelihood.rowsAre);
  const advice = serial?.dataSet
    ? correlatedResiduals(whichDataSet(serial.dataSet, dataSets), serial.variable ?? "x")
    : excessScatter(kinds.includes("events") ? "events" : kinds.includes("counts") ? "counts" : "measurements");
  return [poorFit(lackOfFit && evidenceOf(lackOfFit, dataSets), advice, unusedSigmaColumn(dataSets))];
}

function evidenceOf(test: ChiSquaredTest | RowTest, dataSets: readonly DataSet[]): Phrase {
  if ("chiSquared" in test) return largeChiSquared(test);
  if (!test.outlier) return overdispersedCounts(test.pValue);
  const { counts, row } = test.outlier;
  const place = placeOf(counts.dataSet, "y", row) + whichDataSet(counts.dataSet, dataSets);
  return outlyingCount(place, counts.seen[row], counts.expected[row], test.pValue);
}
