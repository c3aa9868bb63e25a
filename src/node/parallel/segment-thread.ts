// A helper of one large fit: it adds up segments of each pass that it is told of.
import { parentPort } from "node:worker_threads";
import type { Kernel } from "../../formula/kernel/kernel.js";
import { SimdKernel } from "../../formula/kernel/simd/simd-kernel.js";
import { COPIED, claim, DONE, NEXT, type Pass, segmentOf, totalsOf } from "./pass.js";

const kernels = new Map<number, Kernel>();

function waitForCopy({ counters }: Pass, segment: number): void {
  for (let copied; (copied = Atomics.load(counters, COPIED)) <= segment; ) Atomics.wait(counters, COPIED, copied);
}

parentPort?.on("message", (pass: Pass) => {
  const { kernelId, program, parameters, rows, counters, states } = pass;
  if (program) kernels.set(kernelId, new SimdKernel(program.tape, program.sumCount));
  const kernel = kernels.get(kernelId) as Kernel;
  for (let segment; (segment = Atomics.add(counters, NEXT, 1)) < states.length; ) {
    waitForCopy(pass, segment);
    if (!claim(pass, segment)) return;
    kernel.accumulate(parameters, segmentOf(rows, segment), totalsOf(pass, segment));
    Atomics.store(states, segment, DONE);
  }
});
