import type { Schedule } from "../schedule.js";
import type { Code } from "./encoding.js";
import { FunctionBuilder } from "./function-builder.js";
import * as wasm from "./instructions.js";
import { blockRoutine } from "./library.js";
import { constant, link, type Routine, SLOT_BYTES, WORKSPACE_START } from "./memory.js";

const { bits } = wasm;

const isTrue = (x: Code): Code => wasm.notEqual(x, constant(0));
const asNumber = (mask: Code): Code => bits.and(mask, constant(1));

export const INLINE: Readonly<Record<string, (...args: Code[]) => Code>> = {
  copy: (x) => x,
  add: wasm.add,
  subtract: wasm.subtract,
  multiply: wasm.multiply,
  divide: wasm.divide,
  negate: wasm.negate,
  sqrt: wasm.sqrt,
  abs: wasm.abs,
  min: wasm.min,
  max: wasm.max,
  commonExponent: wasm.max,
  chain: (a, b) => bits.and(wasm.multiply(a, b), bits.and(isTrue(a), isTrue(b))),
  sign: (x) => bits.select(bits.or(bits.and(x, constant(-0)), constant(1)), x, wasm.greater(wasm.abs(x), constant(0))),
  select: (condition, a, b) => bits.select(a, b, isTrue(condition)),
  "<": (a, b) => asNumber(wasm.less(a, b)),
  "<=": (a, b) => asNumber(wasm.lessOrEqual(a, b)),
  ">": (a, b) => asNumber(wasm.greater(a, b)),
  ">=": (a, b) => asNumber(wasm.greaterOrEqual(a, b)),
  "==": (a, b) => asNumber(wasm.equal(a, b)),
  "!=": (a, b) => asNumber(wasm.notEqual(a, b)),
  "&&": (a, b) => asNumber(bits.and(isTrue(a), isTrue(b))),
  "||": (a, b) => asNumber(bits.or(isTrue(a), isTrue(b))),
};

/** Whether an operation takes only a few instructions, and so can be fused into a loop with others. */
export function isInline(op: string): boolean {
  return op in INLINE;
}

/** A kernel's workspace holds its slots, then its uniform values, then its totals. */
export function slotAddress(slot: number): number {
  return WORKSPACE_START + slot * SLOT_BYTES;
}

/** The fused loop of one stage. Values that no other stage needs stay in registers. */
function stageBody(stage: readonly number[], { steps, slots, slotCount }: Schedule): Code {
  const body = new FunctionBuilder();
  const locals = new Map<number, Code>();
  body.eachPair((at) => {
    const read = (i: number): Code => {
      const slot = slots.get(i);
      return (
        locals.get(i) ??
        (slot === undefined ? wasm.loadBoth(slotAddress(slotCount) + 8 * i) : wasm.load(at, slotAddress(slot)))
      );
    };
    for (const i of stage) {
      const value = body.vector(INLINE[steps[i].op](...steps[i].args.map(read)));
      const slot = slots.get(i);
      locals.set(i, value);
      if (slot !== undefined) body.emit(wasm.store(at, slotAddress(slot), value));
    }
  });
  return body.encode();
}

/** Compiles the routine that fills the output slots from the input slots, given the block's length in bytes. */
export function generate(plan: Schedule): Routine {
  const { steps, stages, slots } = plan;
  const called = [...new Set(stages.map(([first]) => steps[first].op))].filter((op) => !isInline(op));
  const address = (i: number): Code => wasm.i32.constant(slotAddress(slots.get(i) as number));
  const bodies: Code[] = [];
  const main = new FunctionBuilder();
  const [end] = main.args;
  for (const stage of stages) {
    const { op, args } = steps[stage[0]];
    if (isInline(op)) main.emit(wasm.call(called.length + bodies.push(stageBody(stage, plan)) - 1, [end]));
    else main.emit(wasm.call(called.indexOf(op), [end, ...[stage[0], ...args].map(address)]));
  }
  return link(called.map(blockRoutine), [...bodies, main.encode()]);
}
