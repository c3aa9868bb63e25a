// Functions over a whole block, called as (bytes, result, ...arguments). Each is compiled once and serves all
// kernels, so a new formula compiles only its arithmetic and finds these already optimised.

import { operation } from "../../operations/functions.js";
import type { Approximation } from "./approximation.js";
import { exp, expm1, tanh } from "./exponential.js";
import { FunctionBuilder } from "./function-builder.js";
import { bits, call, i32, load, store } from "./instructions.js";
import { log, log1p } from "./logarithm.js";
import { heap, link, type Routine } from "./memory.js";
import { lowerPower, pow } from "./power.js";
import { atan, cos, sin } from "./trigonometric.js";

const APPROXIMATIONS: Readonly<Record<string, Approximation | undefined>> = {
  exp,
  expm1,
  tanh,
  log,
  log1p,
  pow,
  lowerPower,
  sin,
  cos,
  atan,
};

const routines = new Map<string, Routine>();

/** The scalar JavaScript function, applied to every row or, with `onlyNaN`, to those whose result is NaN so far. */
function rowByRow(op: string, onlyNaN: boolean): Routine {
  const { evaluate } = operation(op);
  return (end, out, a, b, c, d) => {
    const doubles = heap();
    for (let at = 0; at < end; at += 8) {
      if (onlyNaN && !Number.isNaN(doubles[(out + at) >> 3])) continue;
      doubles[(out + at) >> 3] = evaluate(
        doubles[(a + at) >> 3],
        doubles[(b + at) >> 3],
        doubles[(c + at) >> 3],
        doubles[(d + at) >> 3],
      );
    }
  };
}

/**
 * A branch-free loop. It writes NaN in the rows outside the approximation's domain; the scalar function redoes them.
 */
function vectorised(op: string, approximation: Approximation): Routine {
  const body = new FunctionBuilder();
  const [, out, ...inputs] = body.args;
  const anyInvalid = body.vector();
  body.eachPair((at) => {
    const args = inputs.slice(0, operation(op).arity).map((input) => body.vector(load(i32.add(input, at))));
    const { value, valid } = approximation(body, ...args);
    const invalid = body.vector(bits.not(valid));
    body.emit(store(i32.add(out, at), 0, bits.or(value, invalid)));
    body.set(anyInvalid, bits.or(anyInvalid, invalid));
  });
  body.when(bits.any(anyInvalid), () => body.emit(call(0, body.args)));
  return link([rowByRow(op, true)], [body.encode()]);
}

export function blockRoutine(op: string): Routine {
  let routine = routines.get(op);
  if (!routine) {
    const approximation = APPROXIMATIONS[op];
    routine = approximation ? vectorised(op, approximation) : rowByRow(op, false);
    routines.set(op, routine);
  }
  return routine;
}
