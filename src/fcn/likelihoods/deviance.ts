/**
 * Twice the log-likelihood ratio of a positive Poisson count to its best possible mean (Baker and Cousins, 1984), given
 * ln(mean/count). Near the count, expm1 keeps the digits that the difference would cancel.
 */
export function deviance(count: string, logRatio: string): string {
  return `2*(${count})*(expm1(${logRatio}) - (${logRatio}))`;
}

/** A row's Fisher information is at least this fraction of its count, so that a mean far too low still has a weight. */
export const MIN_INFORMATION = 1e-4;
/**
 * The mean count below which an empty row's Fisher information, 1/mean, is held constant. It is also the width of the
 * penalty in `emptyDeviance`, so that the information is the penalty's exact curvature.
 */
export const MIN_MEAN = 1e-8;

/**
 * The deviance of an empty row, 2·mean. The minimum may lie where that mean is 0 and can fall no further, as for a line
 * through counts that begin with zeros. A steep penalty holds it there, so that a solver can follow that boundary. Well
 * beyond it the deviance is NaN.
 */
export function emptyDeviance(mean: string): string {
  const m = `(${mean})`;
  return `(${m} >= 0 ? 2*${m} : ${m} > ${-1000 * MIN_MEAN} ? 2*${m} + ${m}^2/${MIN_MEAN} : log(${m}))`;
}
