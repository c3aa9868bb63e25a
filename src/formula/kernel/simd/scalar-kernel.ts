// A tape as WebAssembly for one point at a time. It uses the instructions and routines of the row kernels, with the same
// number in both lanes. The sums over the stages of a Runge-Kutta step run two entries at a time.
import type { Tableau } from "../../../math/ode/vector-field.js";
import type { ScalarKernel } from "../kernel.js";
import type { Tape } from "../tape.js";
import { Uniforms } from "../uniforms.js";
import type { Code } from "./encoding.js";
import { FunctionBuilder } from "./function-builder.js";
import { INLINE, isInline } from "./generate.js";
import { add, call, f64, i32, load, loadBoth, multiply, store } from "./instructions.js";
import { blockRoutine } from "./library.js";
import { constant, heap, link, type Routine, WORKSPACE_START } from "./memory.js";

/** The workspace begins with a pair of doubles for the result and each argument of a routine, and then the step h. */
const CALL_AT = WORKSPACE_START;
const STEP_AT = CALL_AT + 5 * 16;
const UNIFORMS_AT = STEP_AT + 16;

interface CompiledStep {
  readonly tableau: Tableau;
  readonly run: Routine;
  /** Those of the tableau that are not 0, and the addresses of them and of the outputs. */
  readonly weights: Float64Array;
  readonly weightsAt: number;
  readonly outputsAt: number;
}

export class CompiledScalars implements ScalarKernel {
  private readonly uniforms: Uniforms;
  /** Called with the addresses of a point and of the outputs. */
  private readonly run: Routine;
  private readonly pointAt: number;
  private step: CompiledStep | undefined;

  constructor(
    private readonly tape: Tape,
    private readonly width: number,
  ) {
    this.uniforms = new Uniforms(tape);
    this.run = generate(tape);
    this.pointAt = UNIFORMS_AT + 16 * Math.ceil(tape.uniformCount / 2);
  }

  uniformsAt(parameters: Float64Array): Float64Array {
    return this.uniforms.update(parameters).slice();
  }

  evaluate(uniforms: Float64Array, point: Float64Array, out: Float64Array): void {
    const { length } = this.tape.outputs;
    const outAt = this.pointAt + 8 * this.width;
    const doubles = this.copyIn(uniforms, point, outAt + 8 * length);
    this.run(this.pointAt, outAt, 0, 0, 0, 0);
    for (let k = 0, at = outAt >> 3; k < length; k++) out[k] = doubles[at++];
  }

  explicitStep(uniforms: Float64Array, tableau: Tableau, z: Float64Array, h: number, out: Float64Array): void {
    if (this.step?.tableau !== tableau) this.step = this.compileStep(tableau);
    const { run, weights, weightsAt, outputsAt } = this.step;
    const doubles = this.copyIn(uniforms, z, outputsAt + 8 * out.length);
    doubles.set(weights, weightsAt >> 3);
    doubles[STEP_AT >> 3] = h;
    run(8 * this.width, 0, 0, 0, 0, 0);
    out.set(doubles.subarray(outputsAt >> 3, (outputsAt >> 3) + out.length));
  }

  private copyIn(uniforms: Float64Array, point: Float64Array, end: number): Float64Array {
    const doubles = heap(end);
    for (let k = 0, at = UNIFORMS_AT >> 3; k < uniforms.length; k++) doubles[at++] = uniforms[k];
    for (let k = 0, at = this.pointAt >> 3; k < point.length; k++) doubles[at++] = point[k];
    return doubles;
  }

  /** After the point come the argument of a stage, the stages, the weights and the outputs. */
  private compileStep(tableau: Tableau): CompiledStep {
    const { pointAt, width } = this;
    const argumentAt = pointAt + 8 * width;
    const stageAt = (j: number): number => argumentAt + 8 * width * (j + 1);
    const weights = [...new Set([...tableau.stages, ...tableau.outputs].flat().filter(Boolean))];
    const weightsAt = stageAt(tableau.stages.length + 1);
    const outputsAt = weightsAt + 16 * Math.ceil(weights.length / 2);
    const body = new FunctionBuilder();
    const increment = (row: readonly number[], stage: (j: number) => Code): Code => {
      const terms = row.flatMap((weight, j) =>
        weight === 0 ? [] : [multiply(loadBoth(weightsAt + 8 * weights.indexOf(weight)), stage(j))],
      );
      return terms.length === 0
        ? constant(0)
        : multiply(
            loadBoth(STEP_AT),
            terms.reduce((sum, term) => add(sum, term)),
          );
    };
    [[], ...tableau.stages].forEach((row, j) => {
      body.eachPair((at) => {
        const change = increment(row, (earlier) => load(at, stageAt(earlier)));
        body.emit(store(at, argumentAt, add(load(at, pointAt), change)));
      });
      body.emit(call(0, [argumentAt, stageAt(j)].map(i32.constant)));
    });
    body.eachPair((at) => {
      tableau.outputs.forEach((row, k) => {
        const change = increment(row, (j) => load(at, stageAt(j)));
        body.emit(store(at, outputsAt + 8 * width * k, change));
      });
    });
    const run = link([this.run], [body.encode()]);
    return { tableau, run, weights: Float64Array.from(weights), weightsAt, outputsAt };
  }
}

function generate({ steps, uniformCount, outputs }: Tape): Routine {
  const body = new FunctionBuilder();
  const [point, out] = body.args;
  const called: string[] = [];
  const values: Code[] = [];
  steps.forEach(({ op, args, value }, i) => {
    if (i < uniformCount) return values.push(loadBoth(UNIFORMS_AT + 8 * i));
    if (op === "column") return values.push(loadBoth(8 * value, point));
    const operands = args.map((arg) => values[arg]);
    if (isInline(op)) return values.push(body.vector(INLINE[op](...operands)));
    if (!called.includes(op)) called.push(op);
    const [result, ...inputs] = [i, ...args].map((_, k) => CALL_AT + 16 * k);
    operands.forEach((operand, k) => body.emit(store(i32.constant(0), inputs[k], operand)));
    body.emit(call(called.indexOf(op), [8, result, ...inputs].map(i32.constant)));
    return values.push(body.vector(loadBoth(result)));
  });
  outputs.forEach((i, k) => body.emit(f64.store(out, 8 * k, f64.lane(values[i], 0))));
  return link(called.map(blockRoutine), [body.encode()]);
}
