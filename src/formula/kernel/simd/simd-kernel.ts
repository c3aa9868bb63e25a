import { BLOCK_ROWS, SEGMENT_ROWS, totalCount } from "../blocks.js";
import type { Kernel, Rows } from "../kernel.js";
import { parallelAccumulator } from "../parallel-hook.js";
import { type Schedule, schedule } from "../schedule.js";
import type { Tape } from "../tape.js";
import { Uniforms } from "../uniforms.js";
import { withoutZeroGuards } from "./fast-path.js";
import { FunctionBuilder } from "./function-builder.js";
import { generate, isInline, slotAddress } from "./generate.js";
import { heap, link, type Routine } from "./memory.js";
import { reductionRoutine } from "./reduction.js";

let isAvailable: boolean | undefined;

/** False where WebAssembly is missing, lacks SIMD, gets no memory, or is forbidden by a content security policy. */
export function simdIsAvailable(): boolean {
  if (isAvailable === undefined) {
    try {
      const probe = new FunctionBuilder();
      probe.vector();
      link([], [probe.encode()]);
      isAvailable = true;
    } catch {
      isAvailable = false;
    }
  }
  return isAvailable;
}

/** Runs a tape as WebAssembly SIMD code, which is compiled when first needed. */
export class SimdKernel implements Kernel {
  readonly backend = "simd";
  private readonly plan: Schedule;
  private readonly uniforms: Uniforms;
  private readonly productCount: number;
  /** Offsets into the memory, in doubles. */
  private readonly uniformsAt: number;
  private readonly totalsAt: number;
  private readonly totalCount: number;
  private guarded?: Routine;
  /** The same code without zero guards. It is tried first, and the pass is repeated with `guarded` if it gives NaN. */
  private unguarded?: Routine;
  private tryFastPath: boolean;

  constructor(
    readonly tape: Tape,
    readonly sumCount: number,
  ) {
    this.plan = schedule(tape, isInline);
    this.uniforms = new Uniforms(tape);
    this.productCount = tape.outputs.length - sumCount;
    this.uniformsAt = slotAddress(this.plan.slotCount) / 8;
    this.totalsAt = this.uniformsAt + tape.uniformCount;
    this.totalCount = totalCount(sumCount, this.productCount);
    this.tryFastPath = tape.steps.some(({ op }, i) => op === "chain" && i >= tape.uniformCount);
  }

  evaluate(parameters: Float64Array, rows: Rows, from: number, to: number, out: Float64Array): void {
    const fill = (this.guarded ??= generate(this.plan));
    const doubles = this.loadUniforms(parameters, this.totalsAt);
    for (let start = from; start < to; start += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, to - start);
      this.copyIn(doubles, rows, start, count);
      fill(8 * count, 0, 0, 0, 0, 0);
      for (let k = 0; k < this.sumCount + this.productCount; k++) {
        copy(doubles, slotAddress(k) >> 3, count, out, k * (to - from) + start - from);
      }
    }
  }

  accumulate(parameters: Float64Array, rows: Rows, out: Float64Array): void {
    if (parallelAccumulator && rows.length > SEGMENT_ROWS) return parallelAccumulator(this, parameters, rows, out);
    if (!this.tryFastPath) {
      this.pass((this.guarded ??= generate(this.plan)), parameters, rows, out);
      return;
    }
    this.unguarded ??= generate({ ...this.plan, steps: withoutZeroGuards(this.plan.steps) });
    if (this.pass(this.unguarded, parameters, rows, out)) return;
    // If the guards removed the NaN, some row needs them and will on later passes too, so give up the fast path.
    this.tryFastPath = !this.pass((this.guarded ??= generate(this.plan)), parameters, rows, out);
  }

  /** Returns whether the totals are free of NaN. */
  private pass(fill: Routine, parameters: Float64Array, rows: Rows, out: Float64Array): boolean {
    const { totalsAt, totalCount } = this;
    const reduce = reductionRoutine();
    const doubles = this.loadUniforms(parameters, totalsAt + totalCount);
    for (let k = 0; k < totalCount; k++) out[k] = 0;
    for (let segment = 0; segment < rows.length; segment += SEGMENT_ROWS) {
      const end = Math.min(rows.length, segment + SEGMENT_ROWS);
      for (let k = 0; k < totalCount; k++) doubles[totalsAt + k] = 0;
      for (let start = segment; start < end; start += BLOCK_ROWS) {
        const count = Math.min(BLOCK_ROWS, end - start);
        this.copyIn(doubles, rows, start, count);
        fill(8 * count, 0, 0, 0, 0, 0);
        reduce(8 * count, slotAddress(0), 8 * totalsAt, this.sumCount, this.productCount, 0);
      }
      for (let k = 0; k < totalCount; k++) out[k] += doubles[totalsAt + k];
    }
    for (let k = 0; k < totalCount; k++) if (Number.isNaN(out[k])) return false;
    return true;
  }

  private loadUniforms(parameters: Float64Array, size: number): Float64Array {
    const values = this.uniforms.update(parameters);
    const doubles = heap(8 * size);
    for (let i = 0; i < values.length; i++) doubles[this.uniformsAt + i] = values[i];
    return doubles;
  }

  private copyIn(doubles: Float64Array, { columns }: Rows, from: number, count: number): void {
    for (const { column, slot } of this.plan.inputs) {
      const at = slotAddress(slot) >> 3;
      copy(columns[column], from, count, doubles, at);
      // Pad an odd block by repeating its last row: a stale value in the spare lane could trigger the scalar fallback.
      doubles[at + count] = doubles[at + count - 1];
    }
  }
}

function copy(source: Float64Array, from: number, count: number, target: Float64Array, at: number): void {
  target.set(count === source.length ? source : source.subarray(from, from + count), at);
}
