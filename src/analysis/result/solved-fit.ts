import type { Statistics } from "../../assessment/statistics.js";
import { text } from "../../check.js";
import { covarianceMatrix } from "../../covariance/covariance.js";
import { HippofitError } from "../../error.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { Warning } from "../../findings/warning.js";
import { type Bootstrap, bootstrapOf, type BootstrapOptions } from "../../inference/bootstrap/bootstrap.js";
import { derive, type Measurement, valuesOf } from "../../inference/estimate.js";
import { atFirstPlace, type Band } from "../../inference/prediction/band.js";
import { type ComponentBand, type ComponentOptions, componentsAt } from "../../inference/prediction/components.js";
import { bandAt, type BandOptions } from "../../inference/prediction/curve-band.js";
import { predictionOf, rowsUsedBy } from "../../inference/prediction/fitted-model.js";
import {
  choiceRule,
  chooseCurve,
  type CurveChoice,
  type CurvePoint,
  type CurvePoints,
  isPoint,
  rowsAt,
} from "../../inference/prediction/points.js";
import { type SolvedX, solveForX, type SolveOptions } from "../../inference/prediction/solve-x.js";
import { type Contour, contourOf, type ContourOptions } from "../../inference/profile/contour.js";
import { type Interval, type IntervalOptions, profileInterval } from "../../inference/profile/interval.js";
import { type Profile, profileOf, type ProfileOptions } from "../../inference/profile/profile.js";
import type { Optimum } from "../../inference/solution.js";
import { mapped } from "../../mapped.js";
import { concatenate } from "../../math/vector.js";
import type { Iteration } from "../../optimize/run.js";
import type { Termination } from "../../optimize/solver.js";
import type { NoiseCheck } from "../diagnostics/noise.js";
import { byName, type ParameterRow, parameterRows } from "./parameter-table.js";
import type { FitRecord } from "./record.js";
import { requireSameData } from "./restore.js";
import {
  influences,
  type ResidualOptions,
  residualsOf,
  type RowTable,
  rowTable,
  type RowTableOptions,
} from "./row-table.js";
import { type FitJSON, save } from "./saved/saved-fit.js";

/** The numbers of a `FitResult`, and all that is computed from them. Reports and plots are made from this. */
export class SolvedFit {
  /** The best value of every parameter: free, fixed or tied. */
  readonly values: Readonly<Record<string, number>>;
  /** Standard errors: 0 for a fixed parameter, NaN for an undetermined one. */
  readonly errors: Readonly<Record<string, number>>;
  /** The free parameters, in the order of `covariance` and `correlation`. */
  readonly free: readonly string[];
  /** The cost at the best values, on the scale of chi-squared. */
  readonly minimum: number;
  /** The cells of y that were used, plus priors and equality constraints, less the free parameters. */
  readonly dof: number;
  /** The rows that passed the cuts and had no missing cell. */
  readonly rowsUsed: number;
  /** Reduced chi-squared, p-value, R², AIC and BIC, where each has a meaning. */
  readonly statistics: Statistics;
  /** Whether the fitter stopped because it had converged. */
  readonly converged: boolean;
  /** Converged to a minimum with every free parameter determined. */
  readonly valid: boolean;
  /** Why the fitter stopped, with the evidence. */
  readonly termination: Termination;
  /** All warnings about the data or the fit. Each message says what to do. */
  declare readonly warnings: readonly Warning[];

  /** An own property like the others, so that a copy of the result has it. */
  static readonly #WARNINGS: PropertyDescriptor = {
    enumerable: true,
    get(this: SolvedFit) {
      return this.record.warnings;
    },
  };

  #record: FitRecord;
  /** Until it has run, the record lacks the warnings about the noise. */
  #noiseCheck: NoiseCheck | undefined;
  readonly #findFCN: (() => StatedFCN) | undefined;
  #covariance: number[][] | undefined;

  /** @internal `findFCN` gives the fit's FCN at the best values, if the data are at hand. */
  constructor(record: FitRecord, findFCN?: () => StatedFCN, noiseCheck?: NoiseCheck) {
    const rows = parameterRows(record);
    this.values = byName(rows, "value");
    this.errors = byName(rows, "error");
    this.free = mapped(record.estimate.free, (index) => record.estimate.names[index]);
    this.minimum = record.minimum;
    this.dof = record.dof;
    this.rowsUsed = rowsUsedBy(record.dataSets);
    this.statistics = record.statistics;
    this.converged = record.converged;
    this.valid = record.valid;
    this.termination = record.termination;
    Object.defineProperty(this, "warnings", SolvedFit.#WARNINGS);
    this.#noiseCheck = noiseCheck;
    this.#record = record;
    this.#findFCN = findFCN;
  }

  /** The covariance of the free parameters, scaled as the errors are. */
  get covariance(): number[][] {
    const { factor, free, undetermined, scale } = this.#record.estimate;
    return (this.#covariance ??= covarianceMatrix(factor, free.length, undetermined).map((row) =>
      row.map((entry) => entry * scale ** 2),
    ));
  }

  /** The correlations of the free parameters. */
  get correlation(): number[][] {
    const { factor, free, undetermined } = this.#record.estimate;
    const matrix = covarianceMatrix(factor, free.length, undetermined);
    const roots = matrix.map((row, k) => Math.sqrt(row[k]));
    return matrix.map((row, i) =>
      row.map((entry, j) => (i === j && entry > 0 ? 1 : Math.max(-1, Math.min(1, entry / roots[i] / roots[j])))),
    );
  }

  /** What the model derives from its parameters, such as a peak's `fwhm`, each with its error. */
  get derived(): Record<string, Measurement> {
    const { estimate, derived } = this.#record;
    const names = Object.keys(derived);
    return Object.fromEntries(derive(estimate, Object.values(derived)).map((measured, k) => [names[k], measured]));
  }

  /** The state after each iteration, if the spec asked for `trace`. */
  get trace(): readonly Iteration[] | undefined {
    return this.#record.trace;
  }

  /** The fitted curve at one place, or at many. For an unbinned fit it is the normalised density. */
  predict(at: CurvePoint, choice?: CurveChoice): number;
  predict(at: CurvePoints, choice?: CurveChoice): Float64Array;
  predict(at: CurvePoint | CurvePoints, choice: CurveChoice = {}): number | Float64Array {
    choiceRule(choice, "options");
    const { dataSets, estimate } = this.#record;
    const dataSet = chooseCurve(dataSets, choice);
    const curve = predictionOf(this.#record, dataSet).evaluate(
      valuesOf(estimate, dataSet.parameterNames),
      rowsAt(dataSet.curve, at),
    );
    return isPoint(at) ? curve[0] : curve;
  }

  /** A confidence band, which holds the true curve, or a prediction band, which holds a new measurement. */
  band(at: CurvePoint, options?: BandOptions): Band<number>;
  band(at: CurvePoints, options?: BandOptions): Band;
  band(at: CurvePoint | CurvePoints, options?: BandOptions): Band<number> | Band {
    const band = bandAt(this.#record, at, options);
    return isPoint(at) ? atFirstPlace(band) : band;
  }

  /** Each term of a model that is a sum, with its confidence band. Anything else is one term. */
  components(at: CurvePoint, options?: ComponentOptions): ComponentBand<number>[];
  components(at: CurvePoints, options?: ComponentOptions): ComponentBand[];
  components(at: CurvePoint | CurvePoints, options?: ComponentOptions): ComponentBand<number>[] | ComponentBand[] {
    const bands = componentsAt(this.#record, at, options);
    return isPoint(at) ? bands.map((band) => ({ term: band.term, ...atFirstPlace(band) })) : bands;
  }

  /** Reads a calibration curve backwards: the x at which it has a measured y, with the error of both. */
  solveX(y: number, options?: SolveOptions): SolvedX {
    return solveForX(this.#record, y, options);
  }

  /** Any formula of the parameters and derived quantities, with its error propagated to first order. */
  derive(formula: string): Measurement {
    text(formula, "formula");
    return derive(this.#record.estimate, [formula], this.#record.derived)[0];
  }

  /**
   * The profile interval of a parameter, a derived quantity or any formula of them. Unlike the standard error it can
   * be asymmetric, stop at a limit, or be open. It is one sigma wide unless a `level` is given, and a `side`
   * makes it an upper or a lower limit.
   */
  interval(name: string, options?: IntervalOptions): Interval {
    return profileInterval(this.optimum(), name, options);
  }

  /** The lowest cost at each of some values of a parameter or formula, with all else fitted again. */
  profile(name: string, options?: ProfileOptions): Profile {
    return profileOf(this.optimum(), name, options);
  }

  /** The edge of the region that holds two parameters or formulas jointly. */
  contour(first: string, second: string, options?: ContourOptions): Contour {
    return contourOf(this.optimum(), [first, second], options);
  }

  /** Fits resampled data many times, and gives the spread of the outcomes. It is seeded, and so repeatable. */
  bootstrap(options?: BootstrapOptions): Bootstrap {
    return bootstrapOf(this.optimum(), options);
  }

  /** y less the fit, or the same in standard deviations, for each row used and in the order of `rowTable`. */
  residuals(options?: ResidualOptions): Float64Array {
    return residualsOf(this.optimum(), options);
  }

  /** For each row used, from 0 to 1, how far the fit follows that row's own y. */
  leverage(): Float64Array {
    return concatenate(influences(this.optimum()).map(({ leverage }) => leverage));
  }

  /** A row for each parameter, in a form that `new DataFrame(...)` takes. */
  parameterTable(): ParameterRow[] {
    return parameterRows(this.#record);
  }

  /** x, y, fit, residual, pull, standardised and leverage for each row used, as `new DataFrame(...)` takes them. */
  rowTable(options?: RowTableOptions): RowTable {
    return rowTable(this.optimum(), this.#record, options);
  }

  /** The result as plain JSON, which `FitResult.fromJSON` opens. NaN and the infinities are written as text. */
  toJSON(): FitJSON {
    const { values, errors, free, covariance, correlation, derived, rowsUsed } = this;
    return save(this.record, { values, errors, free, covariance, correlation, derived, rowsUsed });
  }

  /** @internal With all its warnings. */
  get record(): FitRecord {
    if (this.#noiseCheck) {
      const warnings = this.#noiseCheck(this.#record.warnings);
      if (warnings !== this.#record.warnings) this.#record = { ...this.#record, warnings };
      this.#noiseCheck = undefined;
    }
    return this.#record;
  }

  /** @internal Whether `fcn()` can be called. */
  get hasData(): boolean {
    return this.#findFCN !== undefined;
  }

  /** @internal All that a refit needs. */
  optimum(): Optimum {
    return { ...this.#record, fcn: this.fcn() };
  }

  /** @internal The FCN at the best values. Clone it before changing it. */
  fcn(): StatedFCN {
    const fcn = this.#findFCN?.();
    if (!fcn)
      throw new HippofitError(
        "no-data",
        "This needs the data, and the result was opened without them. Use FitResult.fromJSON(json, data).",
      );
    requireSameData(fcn, this.minimum);
    return fcn;
  }
}
