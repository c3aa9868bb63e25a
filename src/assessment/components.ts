import type { CostPoint } from "../fcn/objective/cost-function.js";
import type { StatedFCN } from "../fcn/stated-fcn.js";
import { additiveComponents } from "../formula/structure/components.js";
import { sumOf } from "../math/vector.js";
import { componentPValue, SIGNIFICANCE_LEVEL } from "./significance.js";

/** A component with this Δχ² is significant among any number of rows, which spares most fits the p-values. */
const CLEAR = 100;

/**
 * The free parameters that place a peak, step or wave which noise alone could give. Each component is tested by the Δχ²
 * of setting its amplitude alone to zero: overlapping peaks have large errors and are there all the same, which this
 * shows. `dispersion` is the rise of the cost at one standard error.
 */
export function faintPositions(fcn: StatedFCN, { x, normal }: CostPoint, dispersion: number): number[] {
  const { residualBlocks, rowsUsed } = fcn.problem();
  const { free } = fcn.layout();
  // A fixed amplitude says that the component is there.
  const deltaOf = (slot: number): number => (slot < 0 ? Infinity : (x[slot] ** 2 * normal.diagonal(slot)) / dispersion);
  const areAllClear = residualBlocks.every(({ cost, parameters }) =>
    additiveComponents(cost.graph, cost.expected).every(
      ({ amplitude, positions }) => positions.length === 0 || deltaOf(free.indexOf(parameters[amplitude])) > CLEAR,
    ),
  );
  if (areAllClear) return [];
  const amplitudesAt = new Map<number, Set<number>>();
  for (const { cost, parameters } of residualBlocks) {
    const slotOf = (own: number): number => free.indexOf(parameters[own]);
    for (const { amplitude, positions } of additiveComponents(cost.graph, cost.expected))
      for (const slot of positions.map(slotOf).filter((each) => each >= 0))
        amplitudesAt.set(slot, (amplitudesAt.get(slot) ?? new Set<number>()).add(slotOf(amplitude)));
  }
  const isFaint = (amplitudes: Set<number>): boolean =>
    componentPValue(sumOf(Array.from(amplitudes, deltaOf)), amplitudes.size, rowsUsed) > SIGNIFICANCE_LEVEL;
  return [...amplitudesAt].filter(([, amplitudes]) => isFaint(amplitudes)).map(([position]) => position);
}
