import type { Node } from "../graph/node.js";
import { hasOperators, withOperators } from "../operators/stage.js";
import { ONE_ROW, totalCount } from "./blocks.js";
import { Interpreter } from "./interpreter.js";
import type { Backend, Kernel } from "./kernel.js";
import { SimdKernel, simdIsAvailable } from "./simd/simd-kernel.js";
import { recordTape } from "./tape.js";
import { Uniforms } from "./uniforms.js";

/** Longer tapes are interpreted. This keeps a module below the 8 MB that browsers compile synchronously. */
const MAX_COMPILED_STEPS = 100_000;

/** What a kernel computes for each row. */
interface Outputs {
  readonly sums: readonly Node[];
  readonly products?: readonly Node[];
}

/** Makes a kernel. It is interpreted if WebAssembly SIMD is unavailable or a JavaScript function is called. */
export function compile({ sums, products = [] }: Outputs, backend: Backend = "simd"): Kernel {
  const roots = [...sums, ...products];
  if (hasOperators(roots)) {
    const rest = (nodes: Node[]): Kernel =>
      compile({ sums: nodes.slice(0, sums.length), products: nodes.slice(sums.length) }, backend);
    const part = (nodes: Node[]): Kernel => compile({ sums: nodes }, backend);
    return withOperators(roots, totalCount(sums.length, products.length), rest, part);
  }
  const tape = recordTape(roots);
  const isCompilable = tape.steps.length <= MAX_COMPILED_STEPS && !tape.steps.some((step) => step.opaque);
  const useSimd = backend === "simd" && isCompilable && simdIsAvailable();
  return useSimd ? new SimdKernel(tape, sums.length) : new Interpreter(tape, sums.length);
}

/** A function that writes the values of `nodes`, which use no columns, to `out`. */
export function evaluateScalars(nodes: readonly Node[]): (parameters: Float64Array, out: Float64Array) => void {
  if (hasOperators(nodes)) {
    const kernel = compile({ sums: nodes });
    return (parameters, out) => kernel.evaluate(parameters, ONE_ROW, 0, 1, out);
  }
  const tape = recordTape(nodes);
  const { outputs } = tape;
  const pool: Uniforms[] = [];
  return (parameters, out) => {
    const uniforms = pool.pop() ?? new Uniforms(tape);
    const values = uniforms.update(parameters);
    for (let k = 0; k < outputs.length; k++) out[k] = values[outputs[k]];
    pool.push(uniforms);
  };
}
