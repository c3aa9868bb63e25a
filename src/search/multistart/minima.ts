import { isRobust } from "../../fcn/data-set/data-set.js";
import { exploreAny } from "../surrogate/densities.js";
import { observe } from "../surrogate/observations.js";
import { ReducedProblem } from "../surrogate/reduced-problem.js";
import { exploreJointly } from "./joint.js";
import { byCost, type Trial } from "./local-solve.js";
import { finalists, THOROUGH } from "./multistart.js";
import { polish } from "./polish.js";

/** The rows of all the finalists together that may be fitted in full. */
const POLISHED_ROWS = 1e6;
const MOST_STARTS = 6;
const FEW_ROWS = 100;
const HALVES = 16;
/** How far above the lowest a sketch's minimum may lie and still win on the true cost, in standard errors squared. */
const MARGIN = 20;

/** The best minima of the sketches, each taken to its minimum of the true cost. */
export function polishedMinima(landscape: ReducedProblem, seeds: readonly Float64Array[]): Trial[] {
  const { setting } = landscape;
  const starts = sketchMinima(landscape, seeds);
  const affordable = Math.max(2, POLISHED_ROWS / setting.problem.rowsUsed);
  const polished: Trial[] = [];
  for (const values of [...starts.slice(0, affordable), ...fitsToHalves(landscape, starts[0])])
    polished.push(polish(landscape, values, Math.min(...polished.map(({ cost }) => cost))));
  return polished.sort(byCost).slice(0, MOST_STARTS);
}

function sketchMinima(landscape: ReducedProblem, seeds: readonly Float64Array[]): Float64Array[] {
  const { setting, sketches, structure } = landscape;
  if (sketches.length > 1 && structure.nonlinear.length > 0) return [exploreJointly(landscape, seeds)];
  const minima = exploreAny(landscape, [...seeds, ...regressionStarts(landscape)], THOROUGH);
  return finalists(landscape, minima, setting.hasConstraints ? Infinity : MARGIN).map(({ values }) => values);
}

/** A regression on many columns inside exp or a logistic has one minimum, which zeros lead to and random draws may not. */
function regressionStarts({ setting, sketches, structure, base, free }: ReducedProblem): Float64Array[] {
  const isRegression = sketches[0].rows.variables.length > 2 && structure.nonlinear.length > 0;
  const zeros = base.map((value, index) => (free.includes(index) ? 0 : value));
  return isRegression && setting.isWithinLimits(zeros) ? [zeros] : [];
}

/** Among few rows, neighbours cannot tell which are the outliers. Some random halves of the rows will hold none. */
function fitsToHalves(landscape: ReducedProblem, from: Float64Array): Float64Array[] {
  const { setting, sketches, base, free } = landscape;
  if (setting.problem.rowsUsed > FEW_ROWS || !sketches.every(({ dataSet }) => isRobust(dataSet))) return [];
  return Array.from({ length: HALVES }, () => {
    const halves = sketches.map((sketch) => {
      const all = observe(sketch.dataSet);
      return sketch.of({ ...all, weight: all.weight.map((each) => (setting.dice.chance(0.5) ? each : 1e-6 * each)) });
    });
    return new ReducedProblem(setting, halves, base, free, { like: landscape }).refine(from, { iterations: 10 }).values;
  });
}
