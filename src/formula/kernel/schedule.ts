import type { Step, Tape } from "./tape.js";

/** The order in which a tape's row steps run on a block, and where their values are kept. */
export interface Schedule {
  /** The tape's steps, and a "copy" wherever a value is needed in a slot that it would not otherwise be in. */
  readonly steps: readonly Step[];
  /** Runs of steps that share one loop over the rows. A step that cannot share stands alone. */
  readonly stages: readonly (readonly number[])[];
  /** The slot, a block's worth of storage, of each step whose value outlives its stage. Output k is in slot k. */
  readonly slots: ReadonlyMap<number, number>;
  readonly slotCount: number;
  /** The slots to fill from the data before the first stage. */
  readonly inputs: readonly { readonly column: number; readonly slot: number }[];
}

/** Longer loops gain nothing and take more than linear time to compile. */
const STAGE_LENGTH = 128;

export function schedule(tape: Tape, canShare: (op: string) => boolean): Schedule {
  const steps = [...tape.steps];
  const isUniform = (i: number): boolean => i < tape.uniformCount;
  const rowSteps: number[] = [];
  const copyOf = (i: number): number => {
    rowSteps.push(steps.length);
    return steps.push({ op: "copy", args: [i], value: 0 }) - 1;
  };
  for (let i = tape.uniformCount; i < tape.steps.length; i++) {
    const step = steps[i];
    if (!canShare(step.op)) steps[i] = { ...step, args: step.args.map((arg) => (isUniform(arg) ? copyOf(arg) : arg)) };
    rowSteps.push(i);
  }
  const slots = new Map<number, number>();
  tape.outputs.forEach((i, k) =>
    slots.set(isUniform(i) || steps[i].op === "column" || slots.has(i) ? copyOf(i) : i, k),
  );
  const columns = rowSteps.filter((i) => steps[i].op === "column");
  const computed = rowSteps.filter((i) => steps[i].op !== "column");
  const shares = steps.map(({ op }) => op === "column" || canShare(op));
  const stages = groupIntoStages(steps, computed, shares);
  const slotCount = assignSlots(steps, [columns, ...stages], slots);
  const inputs = columns.map((i) => ({ column: steps[i].value, slot: slots.get(i) as number }));
  return { steps, stages, slots, slotCount, inputs };
}

/** Lone steps run as early as they can and the others as late, which makes the loops few and stores little. */
function groupIntoStages(steps: readonly Step[], computed: number[], shares: readonly boolean[]): number[][] {
  const depth = new Int32Array(steps.length);
  for (const i of computed) depth[i] = Math.max(...steps[i].args.map((arg) => depth[arg])) + (shares[i] ? 0 : 1);
  const turn = new Float64Array(steps.length).fill(steps.length);
  for (const i of computed.toReversed()) {
    if (!shares[i]) turn[i] = depth[i];
    for (const arg of steps[i].args) turn[arg] = Math.min(turn[arg], shares[i] ? turn[i] : turn[i] - 0.5);
  }
  const stages: number[][] = [];
  for (const i of computed.toSorted((a, b) => turn[a] - turn[b])) {
    const last = stages.at(-1);
    if (last && shares[i] && shares[last[0]] && last.length < STAGE_LENGTH) last.push(i);
    else stages.push([i]);
  }
  return stages;
}

/** Adds to `slots`, reusing each once its last reader's stage is over, and returns how many there are. */
function assignSlots(steps: readonly Step[], stages: readonly number[][], slots: Map<number, number>): number {
  const lastUse = new Int32Array(steps.length);
  stages.forEach((stage, now) => {
    for (const i of stage) for (const arg of steps[i].args) lastUse[arg] = now;
  });
  let count = slots.size;
  const free: number[] = [];
  const released = stages.map((): number[] => []);
  stages.forEach((stage, now) => {
    for (const i of stage) {
      if (slots.has(i) || lastUse[i] <= now) continue;
      const slot = free.pop() ?? count++;
      slots.set(i, slot);
      released[lastUse[i]].push(slot);
    }
    free.push(...released[now]);
  });
  return count;
}
