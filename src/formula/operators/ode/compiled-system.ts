import type { Tableau, VectorField } from "../../../math/ode/vector-field.js";
import { scratch } from "../../../math/scratch.js";
import type { Node } from "../../graph/graph.js";
import type { ScalarKernel } from "../../kernel/kernel.js";
import type { Compiler } from "../sampler.js";
import type { SensitivityEquations } from "./sensitivities.js";

/** The kernels of a system and its sensitivities. Those of doses and switches are compiled when first needed. */
export class CompiledSystem {
  /** As in `VectorField`. */
  readonly time: number;
  readonly width: number;
  readonly rates: ScalarKernel;
  readonly jacobian: ScalarKernel;
  /** Gives what each mode should be. */
  readonly modes: ScalarKernel | undefined;
  private readonly others = new Map<unknown, ScalarKernel>();

  constructor(
    readonly equations: SensitivityEquations,
    private readonly compile: Compiler["scalars"],
  ) {
    const { graph, rates, switches } = equations;
    this.time = rates.length;
    this.width = 2 * Math.ceil((this.time + 1) / 2);
    this.rates = compile([...rates, graph.constant(1), graph.constant(0)].slice(0, this.width), this.width);
    this.jacobian = compile(equations.jacobian(), this.width);
    this.modes =
      switches.length > 0
        ? compile(
            switches.map(({ wanted }) => wanted),
            this.width,
          )
        : undefined;
  }

  initial(parameters: Float64Array): Float64Array {
    return this.evaluate("initial", () => this.equations.initial, parameters, scratch(this.width));
  }

  /** What a dose statement adds to z. */
  dose(index: number, parameters: Float64Array, z: Float64Array): Float64Array {
    return this.evaluate(index, () => this.equations.doses[index], parameters, z);
  }

  /** z after a switch, at the same time. */
  jump(switching: Node, parameters: Float64Array, z: Float64Array): Float64Array {
    const jumped = this.evaluate(switching, () => this.equations.jump(switching), parameters, z);
    jumped[this.time] = z[this.time];
    return jumped;
  }

  private evaluate(
    key: unknown,
    nodes: () => readonly Node[],
    parameters: Float64Array,
    z: Float64Array,
  ): Float64Array {
    const kernel = this.others.get(key) ?? this.compile(nodes(), this.width);
    this.others.set(key, kernel);
    const out = scratch(this.width);
    kernel.evaluate(kernel.uniformsAt(parameters), z, out);
    return out;
  }
}

/** A compiled system at some values of its parameters, inputs and modes. */
export class BoundSystem implements VectorField {
  readonly states: number;
  readonly time: number;
  readonly width: number;
  private uniforms: Partial<Record<"rates" | "jacobian" | "modes", Float64Array>> = {};

  constructor(
    private readonly system: CompiledSystem,
    private readonly parameters: Float64Array,
  ) {
    this.states = system.equations.states;
    this.time = system.time;
    this.width = system.width;
  }

  /** To be called when the parameters have changed. */
  update(): void {
    this.uniforms = {};
  }

  rates(z: Float64Array, out: Float64Array): void {
    const { rates } = this.system;
    rates.evaluate((this.uniforms.rates ??= rates.uniformsAt(this.parameters)), z, out);
  }

  explicitStep(tableau: Tableau, z: Float64Array, h: number, out: Float64Array): void {
    const { rates } = this.system;
    rates.explicitStep((this.uniforms.rates ??= rates.uniformsAt(this.parameters)), tableau, z, h, out);
  }

  jacobian(z: Float64Array, out: Float64Array): void {
    const { jacobian } = this.system;
    jacobian.evaluate((this.uniforms.jacobian ??= jacobian.uniformsAt(this.parameters)), z, out);
  }

  wantedModes(z: Float64Array, out: Float64Array): void {
    const { modes } = this.system;
    modes?.evaluate((this.uniforms.modes ??= modes.uniformsAt(this.parameters)), z, out);
  }
}
