// A tape as WebAssembly for one point at a time. It uses the instructions and routines of the row kernels, with the same
// number in both lanes. The sums over the stages of a Runge-Kutta step run two entries at a time.
import type { Tableau } from "../../../math/ode/vector-field.js";
import { scratch } from "../../../math/scratch.js";
import type { ScalarKernel } from "../kernel.js";
import type { Tape } from "../tape.js";
import { Uniforms } from "../uniforms.js";
import type { Code } from "./encoding.js";
import { withoutZeroGuards } from "./fast-path.js";
import { FunctionBuilder } from "./function-builder.js";
import { INLINE, isInline } from "./generate.js";
import { add, call, i32, load, loadBoth, multiply, pair, store } from "./instructions.js";
import { blockRoutine } from "./library.js";
import { constant, heap, link, type Routine, WORKSPACE_START } from "./memory.js";

/** The workspace begins with a pair of doubles for the result and each argument of a routine, for the step h, and for a sum that shows NaN. */
const CALL_AT = WORKSPACE_START;
const STEP_AT = CALL_AT + 5 * 16;
const TOTAL_AT = STEP_AT + 16;
const UNIFORMS_AT = TOTAL_AT + 16;

/** Where the parts of a Runge-Kutta step lie: after the point come the argument of a stage, the stages, and these. */
interface StepLayout {
  readonly tableau: Tableau;
  /** Those of the tableau that are not 0. */
  readonly weights: Float64Array;
  readonly weightsAt: number;
  readonly outputsAt: number;
  /** A view of the outputs. It becomes empty when the memory grows. */
  outputs?: Float64Array;
}

/** The routines of one form of the tape. `rates` is called with the addresses of a point and of the outputs. */
interface Routines {
  readonly rates: Routine;
  step?: Routine;
}

export class CompiledScalars implements ScalarKernel {
  private readonly uniforms: Uniforms;
  private readonly pointAt: number;
  /** The form without zero guards is tried first, and the other if that gives NaN. */
  private readonly unguarded: Routines;
  private guarded: Routines | undefined;
  private layout: StepLayout | undefined;

  constructor(
    private readonly tape: Tape,
    private readonly width: number,
  ) {
    this.uniforms = new Uniforms(tape);
    this.unguarded = { rates: generate({ ...tape, steps: withoutZeroGuards(tape.steps) }) };
    this.pointAt = UNIFORMS_AT + 16 * Math.ceil(tape.uniformCount / 2);
  }

  uniformsAt(parameters: Float64Array): Float64Array {
    const values = this.uniforms.update(parameters);
    const copy = scratch(values.length);
    copy.set(values);
    return copy;
  }

  evaluate(uniforms: Float64Array, point: Float64Array, out: Float64Array): void {
    if (!this.evaluateWith(this.unguarded, uniforms, point, out))
      this.evaluateWith(this.withGuards(), uniforms, point, out);
  }

  explicitStep(uniforms: Float64Array, tableau: Tableau, z: Float64Array, h: number, out: Float64Array): void {
    const layout = (this.layout ??= this.layoutOf(tableau));
    const doubles = this.copyIn(uniforms, z, layout.outputsAt + 8 * out.length);
    doubles.set(layout.weights, layout.weightsAt >> 3);
    doubles[STEP_AT >> 3] = h;
    this.stepWith(this.unguarded, layout);
    if (Number.isNaN(doubles[TOTAL_AT >> 3] + doubles[(TOTAL_AT >> 3) + 1])) this.stepWith(this.withGuards(), layout);
    if (layout.outputs?.length !== out.length)
      layout.outputs = new Float64Array(doubles.buffer, layout.outputsAt, out.length);
    out.set(layout.outputs);
  }

  /** Returns whether the outputs are free of NaN. */
  private evaluateWith({ rates }: Routines, uniforms: Float64Array, point: Float64Array, out: Float64Array): boolean {
    const { length } = this.tape.outputs;
    const outAt = this.pointAt + 8 * this.width;
    const doubles = this.copyIn(uniforms, point, outAt + 8 * (length + 1));
    rates(this.pointAt, outAt, 0, 0, 0, 0);
    let sum = 0;
    for (let k = 0, at = outAt >> 3; k < length; k++) sum += out[k] = doubles[at++];
    return !Number.isNaN(sum);
  }

  private stepWith(routines: Routines, layout: StepLayout): void {
    (routines.step ??= this.compileStep(routines.rates, layout))(8 * this.width, 0, 0, 0, 0, 0);
  }

  private withGuards(): Routines {
    return (this.guarded ??= { rates: generate(this.tape) });
  }

  private copyIn(uniforms: Float64Array, point: Float64Array, end: number): Float64Array {
    const doubles = heap(end);
    for (let k = 0, at = UNIFORMS_AT >> 3; k < uniforms.length; k++) doubles[at++] = uniforms[k];
    for (let k = 0, at = this.pointAt >> 3; k < point.length; k++) doubles[at++] = point[k];
    return doubles;
  }

  /** The argument of a stage is at −1. */
  private stageAt(j: number): number {
    return this.pointAt + 8 * this.width * (j + 2);
  }

  private layoutOf(tableau: Tableau): StepLayout {
    const weights = Float64Array.from(new Set([...tableau.stages, ...tableau.outputs].flat().filter(Boolean)));
    const weightsAt = this.stageAt(tableau.stages.length + 1);
    return { tableau, weights, weightsAt, outputsAt: weightsAt + 16 * Math.ceil(weights.length / 2) };
  }

  private compileStep(rates: Routine, { tableau, weights, weightsAt, outputsAt }: StepLayout): Routine {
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
    const rows = [[], ...tableau.stages];
    rows.forEach((row, j) => {
      body.eachPair((at) => {
        const change = increment(row, (earlier) => load(at, this.stageAt(earlier)));
        body.emit(store(at, this.stageAt(-1), add(load(at, this.pointAt), change)));
      });
      body.emit(call(0, [this.stageAt(-1), this.stageAt(j)].map(i32.constant)));
    });
    const total = body.vector();
    body.eachPair((at) => {
      const stages = rows.map((_, j) => body.vector(load(at, this.stageAt(j))));
      tableau.outputs.forEach((row, k) => {
        const output = body.vector(increment(row, (j) => stages[j]));
        body.emit(store(at, outputsAt + 8 * this.width * k, output));
        body.set(total, add(total, output));
      });
    });
    body.emit(store(i32.constant(0), TOTAL_AT, total));
    return link([rates], [body.encode()]);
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
  // Outputs are stored in pairs, as they will be loaded. A load that spans two recent stores stalls the processor.
  for (let k = 0; k < outputs.length; k += 2)
    body.emit(store(out, 8 * k, pair(values[outputs[k]], values[outputs[k + 1] ?? outputs[k]])));
  return link(called.map(blockRoutine), [body.encode()]);
}
