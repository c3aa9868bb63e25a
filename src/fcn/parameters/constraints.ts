import { Graph } from "../../formula/graph/graph.js";
import { lower } from "../../formula/graph/lower.js";
import { evaluateWithJacobian, parseRelations, type Relation } from "../../formula/syntax/relation.js";
import { singularPairs } from "../../math/jacobi.js";
import { norm } from "../../math/vector.js";
import type { Constraints } from "../../optimize/solver.js";
import type { Problem } from "../problem.js";
import type { ParameterLayout } from "./layout.js";
import { parameterScope } from "./ties.js";

export function relationsOf(constraints: readonly string[] = []): Relation[] {
  return constraints.flatMap((text) => parseRelations(text));
}

/** The problem's constraints as functions of the free parameters, with the others at their `values`. */
export function compileConstraints(problem: Problem, values: readonly number[], layout: ParameterLayout): Constraints {
  const relations = relationsOf(problem.constraints());
  const graph = new Graph();
  const scope = parameterScope(graph, problem.names, problem.ties);
  const margins = relations.map(({ margin }) => lower(graph, margin, scope));
  const evaluate = evaluateWithJacobian(
    graph,
    margins,
    layout.free.map((index) => graph.parameter(index)),
  );
  const all = new Float64Array(values);
  return {
    isEquality: relations.map(({ isEquality }) => isEquality),
    evaluate(x, out, jacobian) {
      evaluate(layout.scatter(x, all), out, jacobian);
    },
  };
}

/** The rank of the equalities' Jacobian at x, since one that follows from the others takes no freedom away. */
export function independentEqualities(constraints: Constraints, x: readonly number[]): number {
  const { isEquality } = constraints;
  const jacobian = new Float64Array(isEquality.length * x.length);
  constraints.evaluate(new Float64Array(x), new Float64Array(isEquality.length), jacobian);
  const rows = isEquality.flatMap((counts, i) => (counts ? [jacobian.subarray(i * x.length, (i + 1) * x.length)] : []));
  if (!jacobian.every(Number.isFinite)) return rows.length;
  const units = x.map((_, j) => Math.max(...rows.map((row) => Math.abs(row[j]))) || 1);
  const scaled = rows.map((row) => row.map((entry, j) => entry / units[j]));
  return singularPairs(scaled.map((row) => row.map((entry) => entry / (norm(row) || 1)))).filter(
    ({ value }) => value > 1e-10,
  ).length;
}
