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

  constructor(
    private readonly field: VectorField,
    private readonly norm: ErrorNorm,
  ) {
    this.end = new Float64Array(field.width);
  }

  attempt(z: Float64Array, h: number): TrialStep {
    const { field, norm, end } = this;
    const { width } = field;
    const out = scratch(TABLEAU.outputs.length * width);
    field.explicitStep(TABLEAU, z, h, out);
    for (let c = 0; c < width; c++) {
      out[c] = z[c];
      end[c] = z[c] + out[(DEGREE + 1) * width + c];
    }
    norm.weigh(z, end, h);
    const fifth = norm.of(out, (DEGREE + 2) * width);
    const third = norm.of(out, (DEGREE + 3) * width);
    // The last stages serve only the dense output, so no estimate shows if they are not finite.
    const isFinite = norm.of(out, DEGREE * width) < Infinity;
    const error = fifth === 0 ? 0 : fifth / Math.sqrt(1 + 0.01 * (third / fifth) ** 2);
    return {
      polynomial: { from: z[field.time], h, degree: DEGREE, width, coefficients: out },
      end,
      error: isFinite ? error : NaN,
    };
  }
}
