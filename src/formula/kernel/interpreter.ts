import { operation } from "../operations/functions.js";
import { evaluateCall } from "../operations/js-function.js";
import { BLOCK_ROWS, SEGMENT_ROWS, totalCount } from "./blocks.js";
import type { Kernel, Rows } from "./kernel.js";
import type { Step, Tape } from "./tape.js";
import { Uniforms } from "./uniforms.js";

type BlockValues = Float64Array;
type Loop = (count: number, out: BlockValues, a: BlockValues, b: BlockValues) => void;

/** The commonest operations have loops of their own, which spares a call for each row. */
const LOOPS: Readonly<Record<string, Loop | undefined>> = {
  add(count, out, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] + b[i];
  },
  subtract(count, out, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] - b[i];
  },
  multiply(count, out, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] * b[i];
  },
  divide(count, out, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] / b[i];
  },
  negate(count, out, a) {
    for (let i = 0; i < count; i++) out[i] = -a[i];
  },
  chain(count, out, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] === 0 || b[i] === 0 ? 0 : a[i] * b[i];
  },
  exp(count, out, a) {
    for (let i = 0; i < count; i++) out[i] = Math.exp(a[i]);
  },
};

type StepRunner = (rows: Rows, from: number, count: number) => void;

function runnerFor({ op, value, opaque }: Step, args: readonly BlockValues[], out: BlockValues): StepRunner {
  if (op === "column") return ({ columns }, from, count) => out.set(columns[value].subarray(from, from + count));
  if (opaque) return (_, __, count) => evaluateCall(opaque, args, count, out);
  const [a, b = a, c = a, d = a] = args;
  const loop = LOOPS[op];
  if (loop) return (_, __, count) => loop(count, out, a, b);
  const { evaluate } = operation(op);
  return (_, __, count) => {
    for (let i = 0; i < count; i++) out[i] = evaluate(a[i], b[i], c[i], d[i]);
  };
}

/** The storage of one pass: a block of values for each step. */
class Workspace {
  readonly outputs: readonly BlockValues[];
  private readonly uniforms: Uniforms;
  private readonly blocks: readonly BlockValues[];
  private readonly runners: readonly StepRunner[];

  constructor(tape: Tape) {
    const storage = new Float64Array(tape.steps.length * BLOCK_ROWS);
    const blocks = tape.steps.map((_, i) => storage.subarray(i * BLOCK_ROWS, (i + 1) * BLOCK_ROWS));
    const blockOf = (index: number): BlockValues => blocks[index];
    this.blocks = blocks;
    this.uniforms = new Uniforms(tape);
    this.outputs = tape.outputs.map(blockOf);
    this.runners = tape.steps
      .slice(tape.uniformCount)
      .map((step, i) => runnerFor(step, step.args.map(blockOf), blocks[tape.uniformCount + i]));
  }

  setParameters(parameters: Float64Array, rowCount: number): void {
    const values = this.uniforms.update(parameters);
    for (let i = 0; i < values.length; i++) this.blocks[i].fill(values[i], 0, rowCount);
  }

  fill(rows: Rows, from: number, count: number): void {
    for (const run of this.runners) run(rows, from, count);
  }
}

/** Adds one block's sums and packed Gram triangle to the totals. */
function addBlock(outputs: readonly BlockValues[], sumCount: number, count: number, totals: Float64Array): void {
  let at = 0;
  for (; at < sumCount; at++) {
    const u = outputs[at];
    let total = 0;
    for (let row = 0; row < count; row++) total += u[row];
    totals[at] += total;
  }
  for (let i = sumCount; i < outputs.length; i++) {
    for (let j = sumCount; j <= i; j++) {
      const u = outputs[i];
      const v = outputs[j];
      let total = 0;
      for (let row = 0; row < count; row++) total += u[row] * v[row];
      totals[at++] += total;
    }
  }
}

/** Runs a tape in JavaScript, one step at a time over a block of rows. */
export class Interpreter implements Kernel {
  readonly backend = "interpreter";
  private readonly tape: Tape;
  private readonly sumCount: number;
  /** A pool. Each pass takes its own workspace, so a called JavaScript function may re-enter this kernel. */
  private readonly pool: Workspace[] = [];

  constructor(tape: Tape, sumCount: number) {
    this.tape = tape;
    this.sumCount = sumCount;
  }

  evaluate(parameters: Float64Array, rows: Rows, from: number, to: number, out: Float64Array): void {
    const workspace = this.pool.pop() ?? new Workspace(this.tape);
    workspace.setParameters(parameters, to - from);
    for (let start = from; start < to; start += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, to - start);
      workspace.fill(rows, start, count);
      workspace.outputs.forEach((block, k) => out.set(block.subarray(0, count), k * (to - from) + start - from));
    }
    this.pool.push(workspace);
  }

  accumulate(parameters: Float64Array, rows: Rows, out: Float64Array): void {
    const workspace = this.pool.pop() ?? new Workspace(this.tape);
    const totals = new Float64Array(totalCount(this.sumCount, this.tape.outputs.length - this.sumCount));
    workspace.setParameters(parameters, rows.length);
    out.fill(0, 0, totals.length);
    for (let segment = 0; segment < rows.length; segment += SEGMENT_ROWS) {
      const end = Math.min(rows.length, segment + SEGMENT_ROWS);
      totals.fill(0);
      for (let start = segment; start < end; start += BLOCK_ROWS) {
        const count = Math.min(BLOCK_ROWS, end - start);
        workspace.fill(rows, start, count);
        addBlock(workspace.outputs, this.sumCount, count, totals);
      }
      for (let k = 0; k < totals.length; k++) out[k] += totals[k];
    }
    this.pool.push(workspace);
  }
}
