import { BLOCK_ROWS, SEGMENT_ROWS, totalCount } from "../blocks.js";
import type { Kernel, Rows } from "../kernel.js";
import { sharer } from "../parallel-hook.js";
import { type Schedule, schedule } from "../schedule.js";
import type { Tape } from "../tape.js";
import { Uniforms } from "../uniforms.js";
import { Body } from "./body.js";
import { foldRoutine } from "./fold.js";
import { generate, isInline, slotAddress } from "./generate.js";
import { hastySteps } from "./hasty.js";
import { heap, link, type Routine } from "./memory.js";

let isAvailable: boolean | undefined;

/** False where WebAssembly is missing, lacks SIMD, gets no memory, or is forbidden by a content security policy. */
export function simdIsAvailable(): boolean {
  if (isAvailable === undefined) {
    try {
      const probe = new Body();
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
  /** Places in the memory, counted in doubles. */
  private readonly uniformsAt: number;
  private readonly totalsAt: number;
  private readonly totalCount: number;
  private exact?: Routine;
  private hasty?: Routine;
  private triesHaste: boolean;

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
    this.triesHaste = tape.steps.some(({ op }, i) => op === "chain" && i >= tape.uniformCount);
  }

  evaluate(parameters: Float64Array, rows: Rows, from: number, to: number, out: Float64Array): void {
    const fill = (this.exact ??= generate(this.plan));
    const doubles = this.begin(parameters, this.totalsAt);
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
    if (sharer && rows.length > SEGMENT_ROWS) return sharer(this, parameters, rows, out);
    if (!this.triesHaste) {
      this.pass((this.exact ??= generate(this.plan)), parameters, rows, out);
      return;
    }
    this.hasty ??= generate({ ...this.plan, steps: hastySteps(this.plan.steps) });
    if (this.pass(this.hasty, parameters, rows, out)) return;
    // If the exact code does better, the data hold a row that needs it, and will on later passes too.
    this.triesHaste = !this.pass((this.exact ??= generate(this.plan)), parameters, rows, out);
  }

  /** Returns whether the totals are free of NaN. */
  private pass(fill: Routine, parameters: Float64Array, rows: Rows, out: Float64Array): boolean {
    const { totalsAt, totalCount } = this;
    const fold = foldRoutine();
    const doubles = this.begin(parameters, totalsAt + totalCount);
    for (let k = 0; k < totalCount; k++) out[k] = 0;
    for (let segment = 0; segment < rows.length; segment += SEGMENT_ROWS) {
      const end = Math.min(rows.length, segment + SEGMENT_ROWS);
      for (let k = 0; k < totalCount; k++) doubles[totalsAt + k] = 0;
      for (let start = segment; start < end; start += BLOCK_ROWS) {
        const count = Math.min(BLOCK_ROWS, end - start);
        this.copyIn(doubles, rows, start, count);
        fill(8 * count, 0, 0, 0, 0, 0);
        fold(8 * count, slotAddress(0), 8 * totalsAt, this.sumCount, this.productCount, 0);
      }
      for (let k = 0; k < totalCount; k++) out[k] += doubles[totalsAt + k];
    }
    for (let k = 0; k < totalCount; k++) if (Number.isNaN(out[k])) return false;
    return true;
  }

  private begin(parameters: Float64Array, size: number): Float64Array {
    const values = this.uniforms.update(parameters);
    const doubles = heap(8 * size);
    for (let i = 0; i < values.length; i++) doubles[this.uniformsAt + i] = values[i];
    return doubles;
  }

  private copyIn(doubles: Float64Array, { columns }: Rows, from: number, count: number): void {
    for (const { column, slot } of this.plan.inputs) {
      const at = slotAddress(slot) >> 3;
      copy(columns[column], from, count, doubles, at);
      // The spare lane of an odd block repeats a row, as stale numbers could send it down the slow paths.
      doubles[at + count] = doubles[at + count - 1];
    }
  }
}

function copy(source: Float64Array, from: number, count: number, target: Float64Array, at: number): void {
  target.set(count === source.length ? source : source.subarray(from, from + count), at);
}
