// The explicit pair DOP853: order 8, with a dense output of order 7 (Hairer, Nørsett and Wanner, Solving Ordinary
// Differential Equations I, section II.10).
import { scratch } from "../scratch.js";
import type { ErrorNorm } from "./error-norm.js";
import { DORMAND_PRINCE } from "./tables.js";
import type { Tableau, TrialStep, VectorField } from "./vector-field.js";

const { stages, dense, solution, fifthOrderError, thirdOrderError } = DORMAND_PRINCE;
/** The first output is empty, and leaves room for the start of the step. */
const TABLEAU: Tableau = { stages, outputs: [[], ...dense, solution, fifthOrderError, thirdOrderError] };
const DEGREE = dense.length;

export class DormandPrince {
  /** The estimate of the error falls with this power of the step. */
  readonly order = 8;
  private readonly end: Float64Array;
  private readonly out: Float64Array;
  private readonly coefficients: Float64Array;

  constructor(
    private readonly field: VectorField,
    private readonly norm: ErrorNorm,
  ) {
    this.end = scratch(field.width);
    this.out = scratch(TABLEAU.outputs.length * field.width);
    this.coefficients = this.out.subarray(0, (DEGREE + 1) * field.width);
  }

  attempt(z: Float64Array, h: number): TrialStep {
    const { field, norm, end, out } = this;
    const { width } = field;
    field.explicitStep(TABLEAU, z, h, out);
    // The last stages serve only the dense output, so no estimate shows if they are not finite.
    let highestTerms = 0;
    for (let c = 0; c < width; c++) {
      highestTerms += out[DEGREE * width + c];
      out[c] = z[c];
      end[c] = z[c] + out[(DEGREE + 1) * width + c];
    }
    norm.weigh(z, end, h);
    const fifth = norm.of(out, (DEGREE + 2) * width);
    const third = norm.of(out, (DEGREE + 3) * width);
    const error = fifth === 0 ? 0 : fifth / Math.sqrt(1 + 0.01 * (third / fifth) ** 2);
    return {
      polynomial: { from: z[field.time], h, degree: DEGREE, width, coefficients: this.coefficients },
      end,
      error: Number.isFinite(highestTerms) ? error : NaN,
    };
  }
}
