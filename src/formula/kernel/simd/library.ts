// Functions over a whole block, called as (bytes, result, ...arguments). Each is compiled once and serves all
// kernels, so a new formula compiles only its arithmetic and finds these already optimised.

import { operation } from "../../operations/functions.js";
import type { Approximation } from "./approximation.js";
import { Body } from "./body.js";
import { exp, expm1, tanh } from "./exponential.js";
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

/** The JavaScript function on each row, or only on those whose result is so far NaN. */
function rowByRow(op: string, onlyGaps: boolean): Routine {
  const { evaluate } = operation(op);
  return (end, out, a, b, c, d) => {
    const doubles = heap();
    for (let at = 0; at < end; at += 8) {
      if (onlyGaps && !Number.isNaN(doubles[(out + at) >> 3])) continue;
      doubles[(out + at) >> 3] = evaluate(
        doubles[(a + at) >> 3],
        doubles[(b + at) >> 3],
        doubles[(c + at) >> 3],
        doubles[(d + at) >> 3],
      );
    }
  };
}

/** The loop has no branch: it leaves NaN in the rows that it cannot do, and those are mended afterwards. */
function vectorised(op: string, approximation: Approximation): Routine {
  const body = new Body();
  const [, out, ...inputs] = body.args;
  const gaps = body.vector();
  body.eachPair((at) => {
    const args = inputs.slice(0, operation(op).arity).map((input) => body.vector(load(i32.add(input, at))));
    const { value, valid } = approximation(body, ...args);
    const gap = body.vector(bits.not(valid));
    body.emit(store(i32.add(out, at), 0, bits.or(value, gap)));
    body.set(gaps, bits.or(gaps, gap));
  });
  body.when(bits.any(gaps), () => body.emit(call(0, body.args)));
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
