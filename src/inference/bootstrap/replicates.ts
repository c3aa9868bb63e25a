import { covarianceFactor } from "../../covariance/factor.js";
import { residualBlocksOf } from "../../fcn/data-set/data-set.js";
import { fittedDataSets } from "../../fcn/fitted-data-set.js";
import { CostFunction } from "../../fcn/objective/cost-function.js";
import type { ResidualBlock } from "../../fcn/objective/residual-block.js";
import { refit } from "../../fitters/refit.js";
import { Random } from "../../math/random.js";
import { linearize } from "../../optimize/least-squares/linearization.js";
import { freeValues } from "../estimate.js";
import type { Optimum } from "../solution.js";
import { type BootstrapMethod, resamplers } from "./resample.js";

/** Gives the free parameters of one replicate, or nothing if its refit failed. */
export type Replicator = (index: number) => Float64Array | undefined;

/** A replicate depends on its index alone, so they can be made in any order and on any thread with the same bits. */
export function replicator(optimum: Optimum, { method, seed }: { method: BootstrapMethod; seed: number }): Replicator {
  const { fcn, estimate } = optimum;
  const problem = fcn.problem();
  const [best, bounds, constraints] = [freeValues(estimate), fcn.bounds(), fcn.constraints()];
  const draws = resamplers(optimum, fittedDataSets(fcn), method);
  const indices = problem.dataSets.map(({ parameterNames }) => problem.indicesOf(parameterNames));
  const drawPriors = problem.priors.map((part) => priorResampler(optimum, part, method));
  const flat = flatDirections(fcn.objective(), best);
  return (index) => {
    const random = new Random(seed, index);
    const parts = [
      ...draws.flatMap((draw, k) => residualBlocksOf(draw(random), indices[k])),
      ...drawPriors.map((draw) => draw(random)),
    ];
    const cost = new CostFunction(parts, estimate.values, estimate.free);
    const { x, converged } = refit(cost, best, bounds, constraints);
    return converged && flatDirections(cost, x) <= flat ? x : undefined;
  };
}

/** A prior is a measurement too. Held still, it would make the parameter look better known than it is. */
function priorResampler(
  { estimate }: Optimum,
  part: ResidualBlock,
  method: BootstrapMethod,
): (random: Random) => ResidualBlock {
  const [mean, sd] = part.rows.columns;
  const figures = new Float64Array(3);
  const values = Float64Array.from(part.parameters, (index) => estimate.values[index]);
  part.cost.rowStatistics().evaluate(values, part.rows, 0, 1, figures);
  const centre = method === "rows" ? mean[0] : figures[0];
  return (random) => {
    const drawn = Float64Array.of(centre + estimate.scale * sd[0] * random.normal());
    return { ...part, rows: { columns: [drawn, sd], length: 1 } };
  };
}

/** The number of directions that the rows do not determine, along which a refit would just stay at its start. */
function flatDirections(cost: CostFunction, x: Float64Array): number {
  return covarianceFactor(linearize(cost, x)).flat.length;
}
