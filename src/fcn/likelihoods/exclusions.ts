import { HippofitError } from "../../error.js";

/** The options that cannot be combined with each of these. */
const EXCLUSIONS: Readonly<Record<string, readonly string[]>> = {
  noise: ["sigma", "sigmaX", "yCovariance", "loss"],
  autocorrelation: ["sigmaX", "yCovariance", "loss", "censored", "binEdges"],
  censored: ["sigmaX", "yCovariance", "loss", "weights"],
  templates: ["weightsSquared"],
};

const REMEDIES: Readonly<Record<string, string | undefined>> = {
  "noise sigma": 'Write the column into the noise, as in "hypot(err, s)".',
};

export function requireCompatible(options: object): void {
  const has = (key: string): boolean => (options as Record<string, unknown>)[key] !== undefined;
  for (const key in EXCLUSIONS) {
    const other = has(key) && EXCLUSIONS[key].find(has);
    if (other)
      throw new HippofitError(
        "conflicting-options",
        `${key} cannot be combined with ${other}. ${REMEDIES[`${key} ${other}`] ?? "Leave one out."}`,
      );
  }
}
