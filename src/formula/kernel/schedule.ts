import type { Step, Tape } from "./tape.js";

/** Loop fusion and storage allocation for the steps of a tape that depend on the row. */
export interface Schedule {
  /** The tape's steps, and a "copy" wherever a value is needed in a slot that it would not otherwise be in. */
  readonly steps: readonly Step[];
  /** Runs of steps that are fused into one loop over the rows. A step that cannot be fused is a stage by itself. */
  readonly stages: readonly (readonly number[])[];
  /** The slot, a block's worth of storage, of each step whose value outlives its stage. Output k is in slot k. */
  readonly slots: ReadonlyMap<number, number>;
  readonly slotCount: number;
  /** The slots to fill from the data before the first stage. */
  readonly inputs: readonly { readonly column: number; readonly slot: number }[];
}

/** The most steps in one fused loop. Longer loops gain nothing and take more than linear time to compile. */
const MAX_STAGE_LENGTH = 128;

export function schedule(tape: Tape, canFuse: (op: string) => boolean): Schedule {
  const steps = [...tape.steps];
  const isUniform = (i: number): boolean => i < tape.uniformCount;
  const rowSteps: number[] = [];
  const copyOf = (i: number): number => {
    rowSteps.push(steps.length);
    return steps.push({ op: "copy", args: [i], value: 0 }) - 1;
  };
  for (let i = tape.uniformCount; i < tape.steps.length; i++) {
    const step = steps[i];
    if (!canFuse(step.op)) steps[i] = { ...step, args: step.args.map((arg) => (isUniform(arg) ? copyOf(arg) : arg)) };
    rowSteps.push(i);
  }
  const slots = new Map<number, number>();
  tape.outputs.forEach((i, k) =>
    slots.set(isUniform(i) || steps[i].op === "column" || slots.has(i) ? copyOf(i) : i, k),
  );
  const columns = rowSteps.filter((i) => steps[i].op === "column");
  const computed = rowSteps.filter((i) => steps[i].op !== "column");
  const isFusable = steps.map(({ op }) => op === "column" || canFuse(op));
  const stages = groupIntoStages(steps, computed, isFusable);
  const slotCount = assignSlots(steps, [columns, ...stages], slots);
  const inputs = columns.map((i) => ({ column: steps[i].value, slot: slots.get(i) as number }));
  return { steps, stages, slots, slotCount, inputs };
}

/**
 * Schedules unfusable steps as early as possible and fusable ones as late as possible. That gives few loops, and few
 * values to store between them.
 */
function groupIntoStages(steps: readonly Step[], computed: number[], isFusable: readonly boolean[]): number[][] {
  const depth = new Int32Array(steps.length);
  for (const i of computed) depth[i] = Math.max(...steps[i].args.map((arg) => depth[arg])) + (isFusable[i] ? 0 : 1);
  const position = new Float64Array(steps.length).fill(steps.length);
  for (const i of computed.toReversed()) {
    if (!isFusable[i]) position[i] = depth[i];
    for (const arg of steps[i].args)
      position[arg] = Math.min(position[arg], isFusable[i] ? position[i] : position[i] - 0.5);
  }
  const stages: number[][] = [];
  for (const i of computed.toSorted((a, b) => position[a] - position[b])) {
    const last = stages.at(-1);
    if (last && isFusable[i] && isFusable[last[0]] && last.length < MAX_STAGE_LENGTH) last.push(i);
    else stages.push([i]);
  }
  return stages;
}

/** Linear-scan allocation: adds to `slots`, reusing each after the stage of its last use. Returns the slot count. */
function assignSlots(steps: readonly Step[], stages: readonly number[][], slots: Map<number, number>): number {
  const lastUse = new Int32Array(steps.length);
  stages.forEach((stage, stageIndex) => {
    for (const i of stage) for (const arg of steps[i].args) lastUse[arg] = stageIndex;
  });
  let count = slots.size;
  const free: number[] = [];
  const released = stages.map((): number[] => []);
  stages.forEach((stage, stageIndex) => {
    for (const i of stage) {
      if (slots.has(i) || lastUse[i] <= stageIndex) continue;
      const slot = free.pop() ?? count++;
      slots.set(i, slot);
      released[lastUse[i]].push(slot);
    }
    free.push(...released[stageIndex]);
  });
  return count;
}
