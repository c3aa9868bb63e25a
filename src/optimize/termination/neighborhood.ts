import type { Evaluator } from "../evaluator.js";
import type { Point } from "../point.js";
import type { VariableScaling } from "./scaling.js";

/** A point of an objective, with all that is needed to examine the objective around it. */
export interface Neighborhood {
  readonly evaluator: Evaluator;
  readonly point: Point;
  readonly scaling: VariableScaling;
}
