import { rowStatistics } from "../fcn/data-set/data-set.js";
import { type FittedDataSet, fittedDataSets } from "../fcn/fitted-data-set.js";
import type { RobustLoss } from "../fcn/likelihoods/likelihood.js";
import type { CostPoint } from "../fcn/objective/cost-function.js";
import type { StatedFCN } from "../fcn/stated-fcn.js";
import { chiSquaredSurvival } from "../math/distributions.js";
import { robustScatter } from "../math/order-statistics.js";
import { concatenate, maxAbs } from "../math/vector.js";
import { Dispersion } from "../optimize/least-squares/dispersion.js";
import { faintPositions } from "./components.js";
import type { RowTest } from "./count-tests.js";
import type { PooledTest } from "./pooled-test.js";
import { type SerialCorrelation, serialCorrelation } from "./serial-correlation.js";
import { SIGNIFICANCE_LEVEL } from "./significance.js";
import { countTests, type CountTests, type Goodness, type Statistics, statisticsOf } from "./statistics.js";

export type ErrorScale = "absolute" | "scaled";

/** How well a model describes the data. The decision to search and the warnings both read it. */
export interface Assessment {
  readonly fitted: readonly FittedDataSet[];
  readonly errorScale: ErrorScale;
  readonly statistics: Statistics;
  /** √(minimum/dof) where the errors are scaled, else 1. */
  readonly rms: number;
  /** The same, or for a robust loss that of the rows that are no outliers. */
  readonly scatter: number;
  /** The residuals are so far within their uncertainties that no structure in them matters. */
  readonly isWithinErrors: boolean;
  /** Each of the following is present only if it is significant. */
  readonly lackOfFit?: ChiSquaredTest | RowTest;
  readonly serialCorrelation?: SerialCorrelation;
  readonly negativeDensity?: PooledTest["negative"];
  readonly unsuitedLosses: readonly LossFit[];
  /** The free parameters that place a peak, step or wave which noise alone could give. */
  readonly faintPositions: readonly number[];
}

export interface ChiSquaredTest {
  readonly isPooled: boolean;
  readonly chiSquared: number;
  readonly dof: number;
  readonly pValue: number;
}

/** A robust loss beside the residuals that it was applied to, in units of sigma. */
export interface LossFit {
  readonly loss: RobustLoss;
  readonly scatter: number;
  readonly largest: number;
}

/** Serial correlation does no harm in residuals whose mean square is this fraction of their stated variance. */
const NEGLIGIBLE_RESIDUALS = 0.1;

/** Assesses the fit that an FCN holds. By default its errors are scaled only if no row has an uncertainty. */
export function assess(fcn: StatedFCN, point: CostPoint, converged: boolean, wanted?: ErrorScale): Assessment {
  const { dataSets } = fcn.problem();
  const errorScale =
    wanted ?? (dataSets.some(({ likelihood }) => likelihood.hasKnownDispersion) ? "absolute" : "scaled");
  const [minimum, dof, isScaled] = [point.value, fcn.calcDegreesOfFreedom(), errorScale === "scaled"];
  const fitted = fittedDataSets(fcn);
  const goodness = { fcn, fitted, minimum, dof, isScaled };
  const tests = countTests(goodness);
  const statistics = statisticsOf(goodness, tests);
  const losses = dataSets.some(({ likelihood }) => likelihood.loss) ? lossFits(fitted) : [];
  const rms = isScaled ? Math.sqrt(dof > 0 ? minimum / dof : NaN) : 1;
  const isWithinErrors = statistics.pValue !== undefined && minimum < NEGLIGIBLE_RESIDUALS * dof;
  const serial = converged && !isWithinErrors ? serialCorrelation(fitted) : undefined;
  const dispersion = isScaled ? Dispersion.at(point).estimated : 1;
  return {
    fitted,
    errorScale,
    statistics,
    rms,
    scatter: isScaled && dof > 0 && losses.length > 0 ? losses[0].scatter : rms,
    isWithinErrors,
    lackOfFit: converged ? lackOfFit(goodness, statistics, tests) : undefined,
    serialCorrelation: serial && serial.pValue < SIGNIFICANCE_LEVEL ? serial : undefined,
    negativeDensity: tests.pooled?.negative,
    unsuitedLosses: losses.filter(isUnsuited),
    faintPositions: converged ? faintPositions(fcn, point, dispersion) : [],
  };
}

/** Whether any test of the model failed. */
export function isInadequate(assessment: Assessment): boolean {
  const {
    lackOfFit: lack,
    serialCorrelation: serial,
    negativeDensity,
    unsuitedLosses,
    faintPositions: faint,
  } = assessment;
  return (lack ?? serial ?? negativeDensity) !== undefined || unsuitedLosses.length + faint.length > 0;
}

function lackOfFit({ minimum, dof }: Goodness, statistics: Statistics, tests: CountTests): Assessment["lackOfFit"] {
  const { pValue = 1, pooledChiSquared = minimum, pooledDof = dof } = statistics;
  const { pooled, rows, bias = 0 } = tests;
  if (!(pValue < SIGNIFICANCE_LEVEL)) return rows;
  // Small counts raise the deviance a little, which matters this far out in the tail.
  const isSignificant = pooled
    ? "pooledDof" in statistics
    : chiSquaredSurvival(minimum / (1 + bias / dof), dof) < SIGNIFICANCE_LEVEL;
  return isSignificant
    ? { isPooled: pooled !== undefined, chiSquared: pooledChiSquared, dof: pooledDof, pValue }
    : rows;
}

/** One for each table with a robust loss, over all its groups. */
function lossFits(fitted: readonly FittedDataSet[]): LossFit[] {
  return [...new Set(fitted.map(({ dataSet }) => dataSet.origin))].flatMap((origin) => {
    const own = fitted.filter(({ dataSet }) => dataSet.origin === origin);
    const { loss } = own[0].dataSet.likelihood;
    const pulls = loss && concatenate(own.map(({ dataSet, values }) => rowStatistics(dataSet, values).pull));
    return pulls ? [{ loss, scatter: robustScatter(pulls), largest: maxAbs(pulls) }] : [];
  });
}

/** A loss sets outliers apart only if its scale is near the scatter of the other rows. */
function isUnsuited({ loss: { scale, efficientScale }, scatter, largest }: LossFit): boolean {
  const efficient = efficientScale * scatter;
  // Rows that are exact but for rounding have no scatter to match.
  return scale < efficient / 4 || (scale > 10 * efficient && scale > largest && largest > 1e-9 * scale);
}
