import type { Definitions, ModelDefinition } from "../definition.js";
import { CIRCUIT_ELEMENTS } from "./circuits.js";
import { DENSITIES } from "./densities.js";
import { PEAKS } from "./peaks.js";
import { BACKGROUNDS } from "./sized.js";
import { DECAYS, POLYNOMIALS, SIGMOIDS, WAVES } from "./trends.js";

/** The built-in models under their headings. None calls another, so a user's definition may take any of their names. */
export const FAMILIES: Readonly<Record<string, Definitions>> = {
  Polynomials: POLYNOMIALS,
  "Exponentials and power laws": DECAYS,
  Peaks: PEAKS,
  Densities: DENSITIES,
  "Steps and saturation": SIGMOIDS,
  Waves: WAVES,
  Backgrounds: BACKGROUNDS,
  "Circuit elements": CIRCUIT_ELEMENTS,
};

export const BUILT_INS: ReadonlyMap<string, ModelDefinition> = new Map(Object.values(FAMILIES).flatMap(Object.entries));
