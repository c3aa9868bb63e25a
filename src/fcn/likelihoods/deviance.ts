/**
 * Twice the log-likelihood ratio of a Poisson count to its best possible mean (Baker and Cousins, 1984).
 * Near the count, log1p keeps the digits that the difference would cancel. A negative mean gives NaN.
 */
export function deviance(count: string, mean: string): string {
  const [n, m] = [`(${count})`, `(${mean})`];
  const logRatio = `(2*${m} > ${n} ? log1p((${m} - ${n})/${n}) : log(${m}/${n}))`;
  return `2*(${n} > 0 ? ${m} - ${n} - ${n}*${logRatio} : ${m} >= 0 ? ${m} : log(${m}))`;
}

/**
 * The Fisher information of a Poisson mean, 1/mean. It is raised where the mean is absurdly far below the count,
 * and capped where an empty bin's mean goes to zero, so that no single row can swamp the rest.
 */
export function information(count: string, mean: string): string {
  const [n, m] = [`(${count})`, `(${mean})`];
  return `(${n} > 0 ? max(1, 1e-4*${n}/max(${m}, 1e-140))/max(${m}, 1e-140) : 1/max(${m}, 1e-6))`;
}
