import type { CostPoint } from "../fcn/objective/cost-function.js";
import type { StatedFCN } from "../fcn/stated-fcn.js";
import { additiveComponents } from "../formula/structure/components.js";
import { sumOf } from "../math/vector.js";
import { componentPValue } from "./significance.js";

/** A free parameter that places a peak, step or wave, with the evidence that there is one. */
export interface PlacedComponent {
  /** Its index among the free parameters. */
  readonly position: number;
  readonly pValue: number;
}

/**
 * Tests each component by the Δχ² of setting its amplitude alone to zero. Overlapping peaks have large errors and are
 * there all the same, which this shows. `dispersion` is the rise of the cost at one standard error.
 */
export function placedComponents(fcn: StatedFCN, { x, normal }: CostPoint, dispersion: number): PlacedComponent[] {
  const { residualBlocks, rowsUsed } = fcn.problem();
  const amplitudesAt = new Map<number, Set<number>>();
  for (const { cost, parameters } of residualBlocks) {
    for (const { amplitude, positions } of additiveComponents(cost.graph, cost.expected)) {
      const slotOf = (own: number): number => fcn.layout().free.indexOf(parameters[own]);
      for (const slot of positions.map(slotOf).filter((each) => each >= 0))
        amplitudesAt.set(slot, (amplitudesAt.get(slot) ?? new Set<number>()).add(slotOf(amplitude)));
    }
  }
  // A fixed amplitude says that the component is there.
  const deltaOf = (slot: number): number => (slot < 0 ? Infinity : (x[slot] ** 2 * normal.diagonal(slot)) / dispersion);
  return Array.from(amplitudesAt, ([position, amplitudes]) => ({
    position,
    pValue: componentPValue(sumOf(Array.from(amplitudes, deltaOf)), amplitudes.size, rowsUsed),
  }));
}
