// All kernels of a thread share one small WebAssembly memory, and keep no state in it between passes. It begins with
// the constant pool: the constants and tables of the shared routines.

import { BLOCK_ROWS } from "../blocks.js";
import { type Code, encodeModule } from "./encoding.js";
import { loadBoth } from "./instructions.js";

/** A compiled function. Its arguments are byte counts and addresses. */
export type Routine = (end: number, a: number, b: number, c: number, d: number, e: number) => void;

/** The byte address at which the constant pool ends and the running kernel's workspace begins. */
export const WORKSPACE_START = 8192;

/** One cache line more than a block, so that the same row of different slots falls in different cache sets. */
export const SLOT_BYTES = 8 * BLOCK_ROWS + 64;

const PAGE_BYTES = 65536;

let memory: WebAssembly.Memory | undefined;
let doubles = new Float64Array(0);
let poolEnd = 0;
const pooled = new Map<bigint, number>();

/** The memory as doubles, grown to at least `bytes`. Growing it detaches all earlier views. */
export function heap(bytes = WORKSPACE_START): Float64Array {
  if (8 * doubles.length < bytes) {
    memory ??= new WebAssembly.Memory({ initial: 1 });
    memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES));
    doubles = new Float64Array(memory.buffer);
  }
  return doubles;
}

export function bitsOf(value: number): bigint {
  return new BigUint64Array(Float64Array.of(value).buffer)[0];
}

/** Adds 64-bit patterns to the constant pool, permanently, and returns their address. */
export function storeTable(patterns: readonly bigint[]): number {
  const address = poolEnd;
  new BigUint64Array(heap().buffer, 0, WORKSPACE_START / 8).set(patterns, address / 8);
  poolEnd += 8 * patterns.length;
  return address;
}

/** A bit pattern in both lanes. It is loaded, because V8 builds a `v128.const` anew each time round a loop. */
export function pattern(value: bigint): Code {
  const address = pooled.get(value) ?? storeTable([value]);
  pooled.set(value, address);
  return loadBoth(address);
}

/** A number in both lanes. Only for the fixed routines: a formula's own constants are among its uniform values. */
export function constant(value: number): Code {
  return pattern(bitsOf(value));
}

/** Compiles function bodies, which may call `imports` and each other, and returns the last. */
export function link(imports: readonly Routine[], bodies: readonly Code[]): Routine {
  heap();
  const module = new WebAssembly.Module(encodeModule(imports.length, bodies));
  const host = { ...Object.fromEntries(imports.entries()), memory: memory as WebAssembly.Memory };
  return new WebAssembly.Instance(module, { host }).exports.run as Routine;
}
