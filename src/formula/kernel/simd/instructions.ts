import { ARGUMENT_COUNT, type Code, leb } from "./encoding.js";

type Instruction = (...operands: Code[]) => Code;

const PREFIX = 0xfd;
const ALIGNMENT = 3;

function scalar(opcode: number): Instruction {
  return (...operands) => [operands, opcode];
}

function vector(opcode: number): Instruction {
  return (...operands) => [operands, PREFIX, opcode < 0x80 ? opcode : [opcode, 1]];
}

// Both lanes as doubles. A comparison gives a mask: all ones where it holds.
export const add = vector(240);
export const subtract = vector(241);
export const multiply = vector(242);
export const divide = vector(243);
export const min = vector(244);
export const max = vector(245);
export const abs = vector(236);
export const negate = vector(237);
export const sqrt = vector(239);
export const equal = vector(71);
export const notEqual = vector(72);
export const less = vector(73);
export const greater = vector(74);
export const lessOrEqual = vector(75);
export const greaterOrEqual = vector(76);

/** Both lanes as 64 bits. */
export const bits = {
  not: vector(77),
  and: vector(78),
  /** The first operand where the second is clear. */
  andNot: vector(79),
  or: vector(80),
  xor: vector(81),
  /** The first operand where the third is set, else the second. */
  select: vector(82),
  any: vector(83),
  shiftLeft: vector(203),
  shiftRight: vector(205),
  add: vector(206),
  subtract: vector(209),
  /** The low 32 bits of a lane, as an i32. */
  low: (value: Code, lane: number): Code => [vector(27)(value), 2 * lane],
};

export const i32 = {
  constant: (value: number): Code => [0x41, leb(value)],
  equal: scalar(0x46),
  less: scalar(0x48),
  add: scalar(0x6a),
  subtract: scalar(0x6b),
  multiply: scalar(0x6c),
  and: scalar(0x71),
  shiftLeft: scalar(0x74),
};

export const f64 = {
  add: scalar(0xa0),
  lane: (value: Code, lane: number): Code => [vector(33)(value), lane],
  load: (address: Code, offset: number): Code => [address, 0x2b, ALIGNMENT, leb(offset)],
  store: (address: Code, offset: number, value: Code): Code => [address, value, 0x39, ALIGNMENT, leb(offset)],
};

/** The first lane of each of two vectors. */
export function pair(first: Code, second: Code): Code {
  return [vector(13)(first, second), [0, 16].map((from) => Array.from({ length: 8 }, (_, byte) => from + byte))];
}

export function load(address: Code, offset = 0): Code {
  return [vector(0)(address), ALIGNMENT, leb(offset)];
}

/** The double at an offset from an address, by default from 0, in both lanes. */
export function loadBoth(offset: number, address = i32.constant(0)): Code {
  return [vector(10)(address), ALIGNMENT, leb(offset)];
}

/** One double for each lane, each from its own address. */
export function gather([first, second]: readonly Code[], offset: number): Code {
  const low = [vector(93)(first), ALIGNMENT, leb(offset)];
  return [vector(87)(second, low), ALIGNMENT, leb(offset), 1];
}

export function store(address: Code, offset: number, value: Code): Code {
  return [vector(11)(address, value), ALIGNMENT, leb(offset)];
}

/** Calls a function by its index; the imported ones come first. */
export function call(index: number, args: readonly Code[]): Code {
  return [Array.from({ length: ARGUMENT_COUNT }, (_, i) => args[i] ?? i32.constant(0)), 0x10, leb(index)];
}
