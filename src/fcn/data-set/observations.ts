/** Rows as direct measurements of the curve, in ascending order of the first variable. */
export interface Observations {
  readonly variables: readonly Float64Array[];
  readonly y: Float64Array;
  /** One over the standard deviation of y. */
  readonly weight: Float64Array;
}

/** `exposure` is the factor by which each row's y exceeds the curve, such as the width of its bin. */
export function observationsOf(
  variables: readonly Float64Array[],
  y: Float64Array,
  sigma: Float64Array,
  exposure: Float64Array | undefined,
): Observations {
  const weight = new Float64Array(y.length);
  for (let i = 0; i < y.length; i++) weight[i] = (exposure ? exposure[i] : 1) / sigma[i];
  return { variables, y: exposure ? y.map((value, i) => value / exposure[i]) : y, weight };
}
