import { combine, involvedIn } from "../../covariance/factor.js";
import type { ProfileOrigin } from "../../inference/profile/profiled-cost.js";
import { unitVectors } from "../../math/jacobi.js";
import { addScaled, dot, maxAbs } from "../../math/vector.js";
import { SQP } from "../../optimize/constrained/sqp.js";
import { Basis } from "../../optimize/quasi-newton/basis.js";
import type { Bounds } from "../../optimize/solver.js";
import type { LocalRun } from "../local-run.js";
import type { MinimizeProblem, SmoothFunction } from "../problem.js";
import { CostSurface } from "./cost-surface.js";
import { principalAxes } from "./principal-axes.js";

/** A variable has a part in a direction if its entry is this fraction of the largest. Smaller ones are rounding... */
const MIN_FLAT_ENTRY = 1e-4;
/** ...or, for a saddle, not worth naming. */
const MIN_NAMED_ENTRY = 0.1;

/** The objective about the end of a run. Indices and vectors are over the free variables. */
export interface MinimumShape {
  readonly origin: ProfileOrigin;
  /** The covariance is Σ aaᵀ over these, with the active constraints and the `oneSided` variables held. */
  readonly determined: readonly Float64Array[];
  /** The variables that press on a limit. */
  readonly oneSided: readonly number[];
  /** The variables along which the objective falls. */
  readonly falling: readonly number[];
  /** The number of directions that give no error. */
  readonly irregular: number;
  readonly units: Float64Array;
}

/** An active inequality or limit: its inward normal, and the rate at which the objective rises with its margin. */
interface ActiveFace {
  readonly normal: Float64Array;
  readonly slope: number;
}

/** Under constraints the curvature is that of the Lagrangian, along them (Nocedal and Wright, section 12.5). */
export function measureShape(
  problem: MinimizeProblem,
  { solver, outcome }: LocalRun,
  bounds: Bounds,
  errorDef: number,
): MinimumShape {
  const { x, value } = outcome;
  const { multipliers, equalities, inequalities, gradient } = activeConstraints(problem, solver);
  const surface = new CostSurface(lagrangianOf(problem, multipliers), x, bounds, errorDef);
  const { units, noise } = surface;
  const oneSided = [...x.keys()].filter((j) => pressesOnLimit(surface, j, gradient[j]));
  const faces = inequalities.concat(
    oneSided.map((j) => ({
      normal: new Float64Array(x.length).with(j, Math.sign(gradient[j])),
      slope: Math.abs(gradient[j]),
    })),
  );
  const tangents = tangentsTo([...equalities, ...faces.map(({ normal }) => normal)], units);
  const { determined, irregular, falling } = principalAxes(surface, tangents);
  const inUnits = (axis: Float64Array): number => maxAbs(axis.map((entry, j) => entry / units[j]));
  // A profile may also go where there is no standard error, and needs only a rough length for those directions.
  const factor = [
    ...determined,
    ...[...irregular, ...falling].map((axis) => scaled(axis, 1 / inUnits(axis))),
    ...faces.map((face) => inwardAxis(face, tangentsTo(equalities, units), errorDef)),
  ]
    .filter((axis) => axis.every(Number.isFinite))
    .map((axis) => scaled(axis, 1 / Math.sqrt(errorDef)));
  const undetermined = falling.length > 0 ? [...x.keys()] : involvedIn(irregular, units, MIN_FLAT_ENTRY);
  return {
    origin: { x, cost: value, bounds, factor, undetermined, noise },
    determined,
    oneSided,
    falling: involvedIn(falling, units, MIN_NAMED_ENTRY),
    irregular: irregular.length,
    units,
  };
}

interface ActiveConstraints {
  /** For each constraint; 0 if it is not active. */
  readonly multipliers: readonly number[];
  /** Their normals. */
  readonly equalities: readonly Float64Array[];
  readonly inequalities: readonly ActiveFace[];
  /** Of the Lagrangian. */
  readonly gradient: Float64Array;
}

function activeConstraints({ conditions }: MinimizeProblem, solver: LocalRun["solver"]): ActiveConstraints {
  const gradient = solver.gradient.slice();
  if (!(solver instanceof SQP)) return { multipliers: [], equalities: [], inequalities: [], gradient };
  const { local } = solver;
  const multipliers = solver.active().map((isActive, i) => (isActive ? solver.multipliers[i] : 0));
  return {
    multipliers,
    equalities: local.normals.filter((_, i) => conditions[i].isEquality),
    inequalities: local.normals
      .map((normal, i) => ({ normal, slope: multipliers[i] }))
      .filter(({ slope }, i) => slope > 0 && !conditions[i].isEquality),
    gradient: local.subtractFrom(gradient, Float64Array.from(multipliers)),
  };
}

/** The move off a face, within the span of `allowed`, over which its slope gives a rise of `errorDef`. */
function inwardAxis({ normal, slope }: ActiveFace, allowed: readonly Float64Array[], errorDef: number): Float64Array {
  const weights = Float64Array.from(allowed, (axis) => dot(axis, normal));
  return scaled(combine(allowed, weights, normal.length), errorDef / (slope * dot(weights, weights)));
}

function scaled(axis: Float64Array, factor: number): Float64Array {
  return axis.map((entry) => entry * factor);
}

/** Whether a variable is on a limit, with a slope that outweighs its curvature over a rise of `errorDef`. */
function pressesOnLimit(surface: CostSurface, j: number, slope: number): boolean {
  const { x, bounds, errorDef } = surface;
  if (slope === 0 || x[j] !== (slope > 0 ? bounds.lower[j] : bounds.upper[j])) return false;
  const move = Math.min(errorDef / Math.abs(slope) / 2, Math.abs(surface.room(j)));
  const [rise, linear] = [surface.rise(j, Math.sign(slope) * move), Math.abs(slope) * move];
  return rise > 0 && rise < linear * (1 + linear / errorDef);
}

/** A basis of the directions that are orthogonal to the normals. It is orthonormal in the given units. */
function tangentsTo(normals: readonly Float64Array[], units: Float64Array): Float64Array[] {
  const basis = new Basis();
  for (const normal of normals) basis.append(basis.project(normal.map((entry, j) => entry * units[j])));
  const rank = basis.q.length;
  for (const axis of unitVectors(units.length)) basis.append(basis.project(axis));
  return basis.q.slice(rank).map((axis) => axis.map((entry, j) => entry * units[j]));
}

/** f − λᵀc, with the derivatives that all its terms have. */
function lagrangianOf({ objective, conditions }: MinimizeProblem, multipliers: readonly number[]): SmoothFunction {
  const terms = [
    { f: objective, weight: 1 },
    ...conditions.map(({ margin }, i) => ({ f: margin, weight: -multipliers[i] })).filter(({ weight }) => weight !== 0),
  ];
  const sumOf = (derivative: "gradient" | "hessian"): SmoothFunction["gradient"] => {
    if (!terms.every(({ f }) => f[derivative])) return undefined;
    return (x, out) => {
      const part = out.fill(0).slice();
      let value = 0;
      for (const { f, weight } of terms) {
        value += weight * (f[derivative]?.(x, part) ?? 0);
        addScaled(out, weight, part);
      }
      return value;
    };
  };
  return {
    value: (x) => terms.reduce((sum, { f, weight }) => sum + weight * f.value(x), 0),
    gradient: sumOf("gradient"),
    hessian: sumOf("hessian"),
  };
}
