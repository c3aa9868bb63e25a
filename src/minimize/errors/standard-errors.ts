import { varianceOf } from "../../covariance/factor.js";
import { listNames } from "../../did-you-mean.js";
import { notComputed } from "../../findings/catalogue/after-fit.js";
import { atLimit, atSaddle, collinear, nearLimit, noEffect } from "../../findings/catalogue/parameters.js";
import type { Warning } from "../../findings/warning.js";
import { ProfilePath } from "../../inference/profile/profile-path.js";
import type { Variables } from "../variables.js";
import type { ProfiledObjective } from "./profiled-objective.js";
import { slotQuantity } from "./quantity.js";
import type { MinimumShape } from "./shape.js";

/** A profile is level if it rises by less than this fraction of `errorDef` over a tenth of the variable's unit. */
const LEVEL_RISE = 1e-7;
/** An error that correlations make this many times longer is checked by a refit, which should rise by 0.01 at a tenth of it. */
const SUSPECT_INFLATION = 100;

/** The covariance of the free variables, as Σ aaᵀ over the factor, and the doubts about it. */
export interface StandardErrors {
  readonly factor: readonly Float64Array[];
  readonly undetermined: readonly number[];
  readonly warnings: readonly Warning[];
}

/** A variable that presses on a limit has as its error the distance that it could move back, as in a fit. */
export function standardErrors(shape: MinimumShape, profiled: ProfiledObjective, variables: Variables): StandardErrors {
  const { origin, oneSided, falling, units } = shape;
  const { x, bounds } = origin;
  const errorDef = profiled.errorDefFor();
  const name = (j: number): string => variables.label(variables.free[j]);
  if (falling.length > 0) return { factor: [], undetermined: [...x.keys()], warnings: [atSaddle(falling.map(name))] };
  const pathOf = (j: number): ProfilePath => new ProfilePath(profiled, slotQuantity(variables, x, j), errorDef);
  const inwards = oneSided.map((j) => pathOf(j).crossing(x[j] === bounds.lower[j] ? 1 : -1, 1).at - x[j]);
  const unbounded = oneSided.filter((_, k) => !Number.isFinite(inwards[k]));
  const factor = [
    ...shape.determined,
    ...oneSided.flatMap((j, k) => (unbounded.includes(j) ? [] : [new Float64Array(x.length).with(j, inwards[k])])),
  ];
  const isLevel = (j: number, move: number, rise: number): boolean =>
    [-move, move].some(
      (step) =>
        x[j] + step >= bounds.lower[j] &&
        x[j] + step <= bounds.upper[j] &&
        pathOf(j).visit(x[j] + step).cost - origin.cost < rise * errorDef + 100 * origin.noise,
    );
  // A run stops a little off the floor of a curved valley, where there is a slight curvature even if the floor is level.
  const level = [...x.keys()].filter((j) => {
    const move = Math.min(0.1 * units[j], (bounds.upper[j] - bounds.lower[j]) / 2);
    if (origin.undetermined.includes(j)) return isLevel(j, move, LEVEL_RISE);
    const error = Math.sqrt(varianceOf(shape.determined, j));
    return error > SUSPECT_INFLATION * units[j] && isLevel(j, 0.1 * error, 1e-4);
  });
  const undetermined = [...new Set([...origin.undetermined, ...unbounded, ...level])].sort((a, b) => a - b);
  const uneven = undetermined.filter((j) => !level.includes(j));
  const clearance = (j: number): number => Math.min(x[j] - bounds.lower[j], bounds.upper[j] - x[j]);
  const near = [...x.keys()].filter(
    (j) => !undetermined.includes(j) && clearance(j) > 0 && clearance(j) < Math.sqrt(varianceOf(factor, j)),
  );
  const warnings = [
    ...(level.length > 0 ? [levelWarning(level.map(name), Math.max(shape.irregular, 1))] : []),
    ...(uneven.length > 0 ? [noParabola(uneven.map(name))] : []),
    ...[...x.keys()]
      .filter((j) => clearance(j) === 0 && !level.includes(j))
      .map((j) =>
        atLimit({ name: name(j), value: x[j], lower: bounds.lower[j], upper: bounds.upper[j] }, oneSided.includes(j)),
      ),
    ...(near.length > 0 ? [nearLimit(near.map(name))] : []),
  ];
  return { factor, undetermined, warnings };
}

function levelWarning(names: readonly string[], redundant: number): Warning {
  return redundant >= names.length ? noEffect(names, false) : collinear(names, { redundant, isNormalised: false });
}

function noParabola(names: readonly string[]): Warning {
  const message = "The objective is not a parabola there, as at a kink or in a fourth power. Quote a profile interval.";
  return { ...notComputed(`The error analysis of ${listNames(names)}`, { message }), parameters: names };
}
