// What the formula says of a fit's chances of being in the wrong minimum.

import { varianceOf } from "../../covariance/factor.js";
import { isFree, type Parameter } from "../../fcn/parameters/parameter.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { sumOf } from "../../math/vector.js";
import { Dispersion } from "../../optimize/least-squares/dispersion.js";
import { linearize } from "../../optimize/least-squares/linearization.js";
import { featuresOf } from "../../search/structure/features.js";

/** In standard errors. Noise alone gives a peak or a wave an amplitude of two or three. */
const FAINT = 3.5;
/** The best of the thousands of places and frequencies that a search tries may reach four or more. */
const CONVINCING = 5;

/**
 * Whether a peak, a wave or a step is hardly there, so that it could be anywhere and the real one may have been missed.
 * The covariance is `scale`² Σ aaᵀ over the `axes`.
 */
export function hasFaintPart(fcn: StatedFCN, axes: readonly Float64Array[], scale: number): boolean {
  const parameters = fcn.parameters();
  const free = parameters.filter(isFree);
  const faint: number[] = [];
  for (const block of fcn.problem().residualBlocks) {
    for (const { index: own } of featuresOf(block.cost).heights) {
      const slot = free.indexOf(parameters[block.parameters[own]]);
      const variance = slot < 0 ? 0 : varianceOf(axes, slot);
      if (variance > 0 && free[slot].value ** 2 < (FAINT * scale) ** 2 * variance) faint.push(slot);
    }
  }
  if (faint.length === 0) return false;
  const gains = gainsOf(fcn, scale);
  return faint.some((slot) => gains[slot] < FAINT ** 2);
}

/** The free locations and frequencies of those peaks and waves that are no stronger than a search may find in noise. */
export function placesInNoise(fcn: StatedFCN, scale: number): string[] {
  const [parameters, free] = [fcn.parameters(), fcn.freeParameters()];
  const heightsAt = new Map<Parameter, Set<Parameter>>();
  for (const block of fcn.problem().residualBlocks) {
    for (const { index, places } of featuresOf(block.cost).heights) {
      for (const place of places.map((own) => parameters[block.parameters[own]]).filter(isFree))
        heightsAt.set(place, (heightsAt.get(place) ?? new Set<Parameter>()).add(parameters[block.parameters[index]]));
    }
  }
  if (heightsAt.size === 0) return [];
  const gains = gainsOf(fcn, scale);
  // Each height takes about 1 off chi-squared by chance, wherever it is put.
  const excess = (heights: Set<Parameter>): number =>
    sumOf(Array.from(heights, (height) => (gains[free.indexOf(height)] ?? Infinity) - 1));
  return [...heightsAt].filter(([, heights]) => excess(heights) < CONVINCING ** 2 - 1).map(([{ name }]) => name);
}

/**
 * What it would cost to set each free parameter alone to zero, in standard errors squared. Overlapping parts have large
 * errors and are there all the same, which this shows.
 */
function gainsOf(fcn: StatedFCN, scale: number): Float64Array {
  const objective = fcn.objective();
  const x = new Float64Array(fcn.fillFreeParameters());
  const point = linearize(objective, x);
  const { normal } = point;
  const variance = scale === 1 ? 1 : Dispersion.at(point).estimated;
  return x.map((value, slot) => (value ** 2 * normal.diagonal(slot)) / variance);
}

/** The free parameters that move a corner or a jump of a formula, as indices among the free ones. */
export function breakSlots(fcn: StatedFCN): number[] {
  const slots: number[] = [];
  for (const { cost, parameters } of fcn.problem().residualBlocks) {
    const { switches, isBlackBox } = featuresOf(cost);
    if (isBlackBox || switches.length === 0) continue;
    const free = fcn.layout().free;
    for (const { derivatives } of switches)
      for (const own of derivatives.keys()) slots.push(free.indexOf(parameters[own]));
  }
  return slots.filter((slot, k) => slot >= 0 && slots.indexOf(slot) === k);
}

/** Whether quite different values could fit a few rows about as well: with a wave, a break, or several peaks. */
export function hasRivalMinima(fcn: StatedFCN): boolean {
  const { waves, switches, heights, isBlackBox } = featuresOf(fcn.problem().residualBlocks[0].cost);
  return waves.length > 0 || heights.length > 1 || (switches.length > 0 && !isBlackBox);
}
