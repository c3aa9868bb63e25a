// The reduction of a block: the sums of some outputs, and the Gram matrix of the others.

import type { Code } from "./encoding.js";
import { FunctionBuilder, type Local } from "./function-builder.js";
import { abs, add, bits, call, f64, i32, less, load, multiply, store } from "./instructions.js";
import { constant, link, type Routine, SLOT_BYTES } from "./memory.js";

/** The side of a tile of the Gram matrix. Its running sums and operands about fill sixteen registers. */
const TILE = 3;
const HEIGHTS = Array.from({ length: TILE }, (_, i) => i + 1);

/**
 * With more outputs than this in the Gram matrix, tiny values are flushed to zero first; the extra loop is then cheap
 * by comparison. A subnormal product takes a hundred times as long as another, and the tails of narrow peaks make many.
 */
const MAX_UNFLUSHED_PRODUCTS = 12;

function addLanesTo(body: FunctionBuilder, address: Code, offset: number, sum: Local): void {
  body.emit(
    f64.store(address, offset, f64.add(f64.load(address, offset), f64.add(f64.lane(sum, 0), f64.lane(sum, 1)))),
  );
}

function loadSlots(body: FunctionBuilder, first: Local, at: Local, count: number): Local[] {
  const address = body.integer(i32.add(first, at));
  return Array.from({ length: count }, (_, k) => body.vector(load(address, k * SLOT_BYTES)));
}

/** (bytes, slots, totals): adds up `height` neighbouring slots. */
function sumTile(height: number): Code {
  const body = new FunctionBuilder();
  const [, slots, totals] = body.args;
  const sums = Array.from({ length: height }, () => body.vector());
  body.eachPair((at) =>
    loadSlots(body, slots, at, height).forEach((value, k) => body.set(sums[k], add(sums[k], value))),
  );
  sums.forEach((sum, k) => addLanesTo(body, totals, 8 * k, sum));
  return body.encode();
}

/** (bytes, slots of its rows, slots of its columns, address of its corner, 8 × its first row): one tile of products. */
function productTile(height: number, onDiagonal: boolean): Code {
  const body = new FunctionBuilder();
  const [, rowSlots, columnSlots, corner, rowBytes] = body.args;
  const sums = Array.from({ length: height }, (_, i) =>
    Array.from({ length: onDiagonal ? i + 1 : TILE }, () => body.vector()),
  );
  body.eachPair((at) => {
    const u = loadSlots(body, rowSlots, at, height);
    const v = onDiagonal ? u : loadSlots(body, columnSlots, at, TILE);
    sums.forEach((row, i) => row.forEach((sum, j) => body.set(sum, add(sum, multiply(u[i], v[j])))));
  });
  sums.forEach((row, i) => {
    const address = body.integer(i32.add(corner, i32.multiply(rowBytes, i32.constant(i))));
    row.forEach((sum, j) => addLanesTo(body, address, 8 * ((i * (i + 1)) / 2 + j), sum));
  });
  return body.encode();
}

/** (bytes, slot): sets to 0 the numbers whose squares underflow. */
function flushSlot(): Code {
  const body = new FunctionBuilder();
  body.eachPair((at) => {
    const address = body.integer(i32.add(body.args[1], at));
    const value = body.vector(load(address));
    body.emit(store(address, 0, bits.andNot(value, less(abs(value), constant(2 ** -511)))));
  });
  return body.encode();
}

function plusTimes(base: Code, count: Code, size: number): Code {
  return i32.add(base, i32.multiply(count, i32.constant(size)));
}

/** Splits `count` slots into bands of a tile's height or, at the end, less. */
function eachBand(body: FunctionBuilder, count: Local, write: (first: Local, height: number) => void): void {
  body.repeat(count, TILE, (first) => {
    const remaining = body.integer(i32.subtract(count, first));
    for (const height of HEIGHTS) {
      const fits =
        height < TILE ? i32.equal(remaining, i32.constant(height)) : i32.less(i32.constant(TILE - 1), remaining);
      body.when(fits, () => write(first, height));
    }
  });
}

function compileReduction(): Routine {
  const tiles: Code[] = [];
  const body = new FunctionBuilder();
  const callTile = (tile: Code, ...args: Code[]): void => body.emit(call(tiles.push(tile) - 1, [end, ...args]));
  const [end, slots, totals, sumCount, productCount] = body.args;
  const products = body.integer(plusTimes(slots, sumCount, SLOT_BYTES));
  // With an odd number of rows, the last vector's second lane is padding. Zero it, so that it adds nothing.
  body.when(i32.and(end, i32.constant(8)), () => {
    body.repeat(i32.add(sumCount, productCount), 1, (k) =>
      body.emit(store(plusTimes(i32.add(slots, end), k, SLOT_BYTES), 0, constant(0))),
    );
  });
  body.when(i32.less(i32.constant(MAX_UNFLUSHED_PRODUCTS), productCount), () => {
    body.repeat(productCount, 1, (k) => callTile(flushSlot(), plusTimes(products, k, SLOT_BYTES)));
  });
  eachBand(body, sumCount, (k, height) =>
    callTile(sumTile(height), plusTimes(slots, k, SLOT_BYTES), plusTimes(totals, k, 8)),
  );
  eachBand(body, productCount, (i, height) => {
    const row = body.integer(
      plusTimes(plusTimes(totals, sumCount, 8), i32.multiply(i, i32.add(i, i32.constant(1))), 4),
    );
    const tileAt = (j: Local, onDiagonal: boolean): void => {
      const operands = [i, j].map((index) => plusTimes(products, index, SLOT_BYTES));
      callTile(productTile(height, onDiagonal), ...operands, plusTimes(row, j, 8), i32.multiply(i, i32.constant(8)));
    };
    body.when(i, () => body.repeat(i, TILE, (j) => tileAt(j, false)));
    tileAt(i, true);
  });
  return link([], [...tiles, body.encode()]);
}

let reduction: Routine | undefined;

/** (bytes, slots, totals, sum count, product count): adds a block's sums and packed Gram triangle to the totals. */
export function reductionRoutine(): Routine {
  reduction ??= compileReduction();
  return reduction;
}
