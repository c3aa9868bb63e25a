/** What may be said of a new measurement, besides the width of its bin. */
export type MeasurementInput = "sigma" | "trials";

export interface MeasurementModel {
  readonly keys: readonly MeasurementInput[];
  /** The noise at each place, or else the key that must be given to know it. */
  noise(places: NewRows): ((row: number) => Noise) | MeasurementInput;
}

/** Places at which new measurements might be made. */
export interface NewRows {
  /** The fitted curve, and its derivative in x. */
  readonly value: Float64Array;
  readonly slope: Float64Array;
  /** What the user has said of the new measurements. */
  readonly given: { readonly [Key in MeasurementInput]?: number };
  /** The fit's own input of this name at these places, if that can be worked out. */
  input(name: MeasurementInput | "sigmaX"): Float64Array | undefined;
  /** The fit's noise formula or its dispersion at these places, if it has one. It is unknown if it needs further columns. */
  stated(name: "noise" | "dispersion"): Float64Array | "unknown" | undefined;
  /** An input of the cost that was the same in all fitted rows. */
  constant(name: string): number | undefined;
  /** The variance that the counts of its templates give the curve. */
  templateVariance(): Float64Array;
  /** 1 unless the curve is a density. */
  readonly binWidth: number;
  readonly rowsFitted: number;
  /** The scatter of the fitted rows in units of their sigma. */
  readonly scatter: number;
  /** The probability that `Noise.range` is to hold. */
  readonly level: number;
}

/** How a new measurement scatters about the true curve, in the curve's units. */
export interface Noise {
  readonly sd: number;
  /** The range that holds it with the band's level, if it is not normal. */
  readonly range?: readonly [number, number];
  /** What it can be at all. */
  readonly support?: readonly [number, number];
}
