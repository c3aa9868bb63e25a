// Expressions that are evaluated at one point at a time, as the rates of differential equations are.
import type { Tableau } from "../../math/ode/vector-field.js";
import { addScaled } from "../../math/vector.js";
import { Graph, type Node } from "../graph/graph.js";
import { reachable, substituteAll } from "../graph/traverse.js";
import type { ScalarKernel } from "./kernel.js";

/** Compiles expressions of parameters alone. */
type UniformCompiler = (nodes: readonly Node[]) => (parameters: Float64Array, out: Float64Array) => void;

/** The reference for the compiled form. It also serves rates that hold operators. */
export class InterpretedScalars implements ScalarKernel {
  private readonly run: ReturnType<UniformCompiler>;
  /** The point, and then the parameters. */
  private inputs = new Float64Array(0);

  constructor(
    nodes: readonly Node[],
    private readonly width: number,
    compile: UniformCompiler,
  ) {
    const graph = new Graph();
    const leaves = reachable(nodes).filter(({ op }) => op === "column" || op === "parameter");
    const inputOf = ({ op, value }: Node): Node => graph.parameter(op === "column" ? value : width + value);
    this.run = compile(substituteAll(graph, nodes, new Map(leaves.map((leaf) => [leaf, inputOf(leaf)]))));
  }

  uniformsAt(parameters: Float64Array): Float64Array {
    return parameters.slice();
  }

  evaluate(uniforms: Float64Array, point: Float64Array, out: Float64Array): void {
    if (this.inputs.length === 0) this.inputs = new Float64Array(this.width + uniforms.length);
    this.inputs.set(point);
    this.inputs.set(uniforms, this.width);
    this.run(this.inputs, out);
  }

  explicitStep(uniforms: Float64Array, tableau: Tableau, z: Float64Array, h: number, out: Float64Array): void {
    const { width } = this;
    const stages: Float64Array[] = [];
    const increment = (weights: readonly number[]): Float64Array => {
      const sum = new Float64Array(width);
      weights.forEach((weight, j) => weight !== 0 && addScaled(sum, weight, stages[j]));
      return sum.map((entry) => h * entry);
    };
    for (const weights of [[], ...tableau.stages]) {
      const rates = new Float64Array(width);
      this.evaluate(
        uniforms,
        increment(weights).map((entry, c) => z[c] + entry),
        rates,
      );
      stages.push(rates);
    }
    tableau.outputs.forEach((weights, k) => out.set(increment(weights), k * width));
  }
}
