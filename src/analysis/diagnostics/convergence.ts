// Whether the fit reached a minimum, and if not, the likely cause.
import { inputOf, placeOfRow, rowStatistics } from "../../fcn/data-set/data-set.js";
import { failedIntegration, fittedDataSets } from "../../fcn/fitted-data-set.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import {
  checkFeasibility,
  jumpBlocksGradient,
  keepFinite,
  letItRun,
  limitRunaway,
  negativeWeights,
  notConverged,
  probabilityAtEdge,
  raiseIterations,
  raiseTimeLimit,
  tryAnotherStart,
  zeroExpectedCount,
} from "../../findings/catalogue/convergence.js";
import type { Phrase } from "../../findings/message.js";
import type { Warning } from "../../findings/warning.js";
import type { StopReason } from "../../optimize/solver.js";
import type { CheckContext } from "./context.js";
import { firstNonFiniteRow } from "./non-finite.js";
import { farVariable } from "./set-up.js";

export function checkConvergence({ found: { fcn, outcome, point } }: CheckContext): Warning[] {
  if (outcome.converged) return [];
  const { reason, message } = outcome.termination;
  const { dataSets } = fcn.problem();
  const steps = point.objective.breakVariables("step").map((slot) => fcn.freeParameters()[slot].name);
  const remedies: Partial<Record<StopReason, () => Phrase>> = {
    "max-iterations": raiseIterations,
    "time-limit": raiseTimeLimit,
    stopped: letItRun,
    infeasible: checkFeasibility,
    "no-progress": () =>
      zeroVariance(fcn) ?? (steps.length > 0 ? jumpBlocksGradient(steps) : tryAnotherStart(farVariable(dataSets))),
    unbounded: () => limitRunaway(farVariable(dataSets)),
    "not-finite": () => keepFinite(failedIntegration(fcn) ?? firstNonFiniteRow(fcn)),
  };
  const wasCutShort = reason === "time-limit" || reason === "stopped";
  const hasNegativeWeights = dataSets.some((dataSet) => inputOf(dataSet, "weights")?.some((weight) => weight < 0));
  const remedy = hasNegativeWeights && !wasCutShort ? negativeWeights : remedies[reason];
  return [notConverged(message, remedy?.() ?? tryAnotherStart())];
}

/** A count model that has reached the edge of its range, where the variance of a row is zero. */
function zeroVariance(fcn: StatedFCN): Phrase | undefined {
  for (const { dataSet, values } of fittedDataSets(fcn)) {
    const { rowsAre, modelRange } = dataSet.likelihood;
    const row = rowsAre === "counts" ? rowStatistics(dataSet, values).variance.findIndex((each) => each < 1e-6) : -1;
    if (row < 0) continue;
    const place = placeOfRow(dataSet, row);
    return modelRange[1] === 1 ? probabilityAtEdge(place) : zeroExpectedCount(place);
  }
  return undefined;
}
