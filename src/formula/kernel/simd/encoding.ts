// The binary format of the WebAssembly Core Specification 2.0, chapter 5, as far as kernels need it.

/** Bytes, nested as is convenient. An expression is its operands' code followed by its opcode. */
export type Code = number | readonly Code[];

export const I32 = 0x7f;
export const V128 = 0x7b;

/** Every function takes this many i32 arguments and returns nothing. Arguments that it has no use for are 0. */
export const ARGUMENT_COUNT = 6;

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const KIND = { function: 0, memory: 2 };
const FUNCTION_TYPE = 0x60;

/** LEB128 of a number that is not negative, valid both as signed and as unsigned. */
export function leb(value: number): Code {
  return value < 0x40 ? value : [(value & 0x7f) | 0x80, leb(value >>> 7)];
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else for (const part of code) flatten(part, bytes);
  return bytes;
}

export function list(items: readonly Code[]): Code {
  return [leb(items.length), items];
}

function sized(code: Code): Code {
  return list(flatten(code));
}

function name(text: string): Code {
  return list(Array.from(text, (character) => character.charCodeAt(0)));
}

/** A module that imports `host.memory` and `host[0]`, `host[1]`, …, and exports its last function as `run`. */
export function encodeModule(importCount: number, bodies: readonly Code[]): Uint8Array<ArrayBuffer> {
  const signature = [FUNCTION_TYPE, list(Array.from({ length: ARGUMENT_COUNT }, () => I32)), list([])];
  const functions = Array.from({ length: importCount }, (_, i) => [name("host"), name(String(i)), KIND.function, 0]);
  const memory = [name("host"), name("memory"), KIND.memory, 0, 1];
  const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
  return Uint8Array.from(
    flatten([
      HEADER,
      section(SECTION.type, [signature]),
      section(SECTION.import, [memory, ...functions]),
      section(
        SECTION.function,
        bodies.map(() => 0),
      ),
      section(SECTION.export, [[name("run"), KIND.function, leb(importCount + bodies.length - 1)]]),
      section(SECTION.code, bodies.map(sized)),
    ]),
  );
}
