import type { IntegrationFailure } from "../../findings/catalogue/convergence.js";
import { gradient } from "../graph/derivative.js";
import { isOperator, type Node } from "../graph/node.js";
import { reachable } from "../graph/traverse.js";
import { operatorOf } from "../operators/registry.js";
import type { Compiler } from "../operators/sampler.js";
import { hasOperators, withOperators } from "../operators/stage.js";
import { ONE_ROW, totalCount } from "./blocks.js";
import { Interpreter } from "./interpreter.js";
import type { Backend, Kernel, Rows, ScalarKernel } from "./kernel.js";
import { InterpretedScalars } from "./scalar.js";
import { CompiledScalars } from "./simd/scalar-kernel.js";
import { simdIsAvailable, SimdKernel } from "./simd/simd-kernel.js";
import { recordTape } from "./tape.js";
import { Uniforms } from "./uniforms.js";

/** Longer tapes are interpreted. This keeps a module below the 8 MB that browsers compile synchronously. */
const MAX_COMPILED_STEPS = 100_000;

/** Each step of a scalar kernel is a local variable, of which a function may have 50,000. */
const MAX_SCALAR_STEPS = 40_000;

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
    return withOperators(roots, totalCount(sums.length, products.length), rest, compilerFor(backend));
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

/** Makes a kernel for points of `width` entries, an even number. */
function compileScalars(nodes: readonly Node[], width: number, backend: Backend): ScalarKernel {
  const tape = backend === "simd" && !hasOperators(nodes) && simdIsAvailable() ? recordTape(nodes) : undefined;
  return tape && tape.steps.length <= MAX_SCALAR_STEPS
    ? new CompiledScalars(tape, width)
    : new InterpretedScalars(nodes, width, evaluateScalars);
}

function compilerFor(backend: Backend): Compiler {
  return Object.assign((nodes: Node[]) => compile({ sums: nodes }, backend), {
    backend,
    scalars: (nodes: readonly Node[], width: number) => compileScalars(nodes, width, backend),
  });
}

/** Why an expression has no value at some of these rows, if one of its operators can say. */
export function failureOf(root: Node, parameters: Float64Array, rows: Rows): IntegrationFailure | undefined {
  for (const node of reachable([root], isOperator).filter(isOperator)) {
    const failure = operatorOf(node).failure?.(node, parameters, rows, compilerFor("simd"), gradient);
    if (failure) return failure;
  }
  return undefined;
}
