import { ARGUMENT_COUNT, type Code, I32, leb, list, V128 } from "./encoding.js";
import { add, i32, multiply } from "./instructions.js";
import { constant } from "./memory.js";

const [LOOP, IF, END, BRANCH_IF, GET, SET, NO_RESULT] = [0x03, 0x04, 0x0b, 0x0d, 0x20, 0x21, 0x40];
/** One SIMD vector: the doubles of two rows. */
const PAIR_BYTES = 16;

/** The code that reads a local variable. */
export type Local = readonly [opcode: number, index: Code];

/** Emits the body of a WebAssembly function, statement by statement. */
export class FunctionBuilder {
  readonly args: readonly Local[] = Array.from({ length: ARGUMENT_COUNT }, (_, i) => [GET, i]);
  private readonly types: number[] = [];
  private readonly statements: Code[] = [];

  /** A new vector variable, 0 unless given a value. */
  vector(value?: Code): Local {
    return this.declare(V128, value);
  }

  integer(value: Code): Local {
    return this.declare(I32, value);
  }

  set([, index]: Local, value: Code): void {
    this.emit([value, SET, index]);
  }

  emit(statement: Code): void {
    this.statements.push(statement);
  }

  when(condition: Code, write: () => void): void {
    this.emit([condition, IF, NO_RESULT]);
    write();
    this.emit(END);
  }

  /** A loop over 0, step, 2·step, … below `end`, which runs at least once. */
  repeat(end: Code, step: number, write: (counter: Local) => void): void {
    const counter = this.integer(i32.constant(0));
    this.emit([LOOP, NO_RESULT]);
    write(counter);
    this.set(counter, i32.add(counter, i32.constant(step)));
    this.emit([i32.less(counter, end), BRANCH_IF, 0, END]);
  }

  /** A loop over a block, two rows at a time. By convention the first argument is the block's length in bytes. */
  eachPair(write: (offset: Local) => void): void {
    this.repeat(this.args[0], PAIR_BYTES, write);
  }

  /** c₀ + c₁x + c₂x² + … by Estrin's scheme, whose chain of dependent operations is short. */
  polynomial(x: Local, coefficients: readonly number[]): Code {
    let terms = coefficients.map(constant);
    for (let power = x; ; power = this.vector(multiply(power, power))) {
      terms = terms.flatMap((term, i, all) => {
        if (i % 2 === 1) return [];
        return [i + 1 < all.length ? add(term, multiply(all[i + 1], power)) : term];
      });
      if (terms.length === 1) return terms[0];
    }
  }

  encode(): Code {
    return [list(this.types.map((type) => [1, type])), this.statements, END];
  }

  private declare(type: number, value?: Code): Local {
    const local: Local = [GET, leb(ARGUMENT_COUNT + this.types.push(type) - 1)];
    if (value !== undefined) this.set(local, value);
    return local;
  }
}
