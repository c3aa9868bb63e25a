import { operation } from "../operations/functions.js";
import { evaluateCall } from "../operations/js-function.js";
import type { Operation } from "../operations/operation.js";
import type { Step, Tape } from "./tape.js";

const [PARAMETER, ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, MULTIPLY_NO_NAN, CALL] = [0, 1, 2, 3, 4, 5, 6, 7];
const OPCODES = ["parameter", "add", "subtract", "multiply", "divide", "negate", "chain", "call"];
/** The integers in one instruction of `code`. */
const INSTRUCTION_LENGTH = 4;

/** Runs the steps of a tape that do not depend on the row. */
export class Uniforms {
  /** The result of each such step, after `update`. */
  readonly values: Float64Array;
  /** For each step but the constants: opcode, target, first and second operand. */
  private readonly code: Int32Array;
  private readonly steps: readonly Step[];
  private readonly functions: Operation["evaluate"][] = [];

  constructor({ steps, uniformCount }: Tape) {
    this.steps = steps;
    this.values = new Float64Array(uniformCount);
    const code: number[] = [];
    for (let i = 0; i < uniformCount; i++) {
      const { op, args, value } = steps[i];
      if (op === "constant") this.values[i] = value;
      else code.push(OPCODES.indexOf(op), i, args[0] ?? value, args[1] ?? 0);
      if (op !== "constant" && !OPCODES.includes(op)) this.functions[i] = operation(op).evaluate;
    }
    this.code = Int32Array.from(code);
  }

  update(parameters: Float64Array): Float64Array {
    const { code, values } = this;
    for (let at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
      const target = code[at + 1];
      if (code[at] === PARAMETER) {
        values[target] = parameters[code[at + 2]];
        continue;
      }
      const a = values[code[at + 2]];
      const b = values[code[at + 3]];
      switch (code[at]) {
        case ADD:
          values[target] = a + b;
          break;
        case SUBTRACT:
          values[target] = a - b;
          break;
        case MULTIPLY:
          values[target] = a * b;
          break;
        case DIVIDE:
          values[target] = a / b;
          break;
        case NEGATE:
          values[target] = -a;
          break;
        case MULTIPLY_NO_NAN:
          values[target] = a === 0 || b === 0 ? 0 : a * b;
          break;
        case CALL:
          this.call(target);
          break;
        default: {
          const { args } = this.steps[target];
          values[target] = this.functions[target](a, b, values[args[2] ?? 0], values[args[3] ?? 0]);
        }
      }
    }
    return values;
  }

  private call(target: number): void {
    const { args, opaque } = this.steps[target];
    const cell = (index: number): Float64Array => this.values.subarray(index, index + 1);
    if (opaque) evaluateCall(opaque, args.map(cell), 1, cell(target));
  }
}
