// Whether rows scatter more than their stated noise: overdispersed counts, or uncertainties that are too small.
import type { CountedRows } from "../../fcn/likelihoods/likelihood.js";
import { dot, sumOf } from "../../math/vector.js";
import { overdispersionPValue } from "../count-tests.js";
import { NOISE_LEVELS } from "../significance.js";
import type { Statistics } from "../statistics.js";
import type { ExcessScatter } from "./noise-fault.js";
import { type Propagation, weightedSquares } from "./propagation.js";
import type { ResidualSet } from "./residual-set.js";

/** `statistics` must be those of a fit with absolute errors. */
export function excessScatter(
  sets: readonly ResidualSet[],
  propagation: Propagation,
  { pValue = 1, reducedChiSquared = 1 }: Statistics,
): ExcessScatter | undefined {
  const counted = sets.filter(({ dataSet }) => dataSet.likelihood.rowsAre === "counts");
  if (counted.length > 0) return overdispersion(counted, propagation);
  if (!(pValue < NOISE_LEVELS.excessScatter && reducedChiSquared > 1)) return undefined;
  const errorRatios = propagation.errorRatiosBySet((_, g) => reducedChiSquared * dot(g, g));
  return { kind: "excess-scatter", pValue, dispersion: reducedChiSquared, errorRatios };
}

function overdispersion(sets: readonly ResidualSet[], propagation: Propagation): ExcessScatter | undefined {
  const counts = sets.flatMap(({ rows }): CountedRows | [] => rows.dataSet.likelihood.goodness(rows)?.counts ?? []);
  const pValue = overdispersionPValue(counts);
  if (!(pValue < NOISE_LEVELS.excessScatter)) return undefined;
  // The excess usually grows with the mean, so each row's own residual stands for its variance (the sandwich HC2).
  const variances = new Map(
    sets.map((set) => {
      const { leverage } = set.regression;
      return [set, set.pulls.map((pull, i) => (leverage[i] < 1 - 1e-6 ? pull ** 2 / (1 - leverage[i]) : 1))];
    }),
  );
  // As in the test, nearly empty rows count for little.
  let [seen, stated] = [0, 0];
  for (const [set, variance] of variances) {
    const weights = set.variance.map((v) => Math.min(v, 1));
    seen += dot(weights, variance);
    stated += sumOf(weights);
  }
  const errorRatios = propagation.errorRatiosBySet((set, g) => {
    const variance = variances.get(set);
    return variance && weightedSquares(g, variance);
  });
  return { kind: "excess-scatter", pValue, dispersion: seen / stated, errorRatios };
}
