import { expect, test } from "vitest";
import { SEGMENT_ROWS } from "../../../src/formula/kernel/blocks.js";
import { withSharer } from "../../../src/formula/kernel/parallel-hook.js";
import { fit } from "../../../src/index.js";
import { fitParallel } from "../../../src/node/index.js";
import { ThreadGroup } from "../../../src/node/parallel/thread-group.js";
import { decay, SPEC } from "../batch/decays.js";

const data = decay(3, 9 * SEGMENT_ROWS + 77);
const alone = (spec, table = data) => JSON.stringify(fit(table, spec));

/** Fits again until the helpers have taken part, as they need a while to start. */
async function fitWithHelp(team, spec, table = data) {
  const expected = alone(spec, table);
  const helpInOneFit = () => {
    const before = team.helped;
    expect(JSON.stringify(withSharer(team.accumulate, () => fit(table, spec)))).toBe(expected);
    return team.helped - before;
  };
  while (helpInOneFit() === 0) await new Promise((resolve) => setTimeout(resolve, 50));
}

function startTeam({ onTestFinished }, helpers) {
  const team = new ThreadGroup(helpers);
  team.start();
  onTestFinished(() => team.stop());
  return team;
}

test.for([1, 3])("%i helpers change no bit", async (helpers, context) => {
  const team = startTeam(context, helpers);
  await fitWithHelp(team, SPEC);
  await fitWithHelp(team, { ...SPEC, loss: "huber", cuts: [{ column: "x", min: 1 }] });
  await fitWithHelp(team, { model: "exp(-y/tau)", cost: "unbinned", start: { tau: 2 } });
});

test("columns that are on shared memory already are used as they are", async (context) => {
  const shared = new Float64Array(new SharedArrayBuffer(data.y.byteLength + 8)).subarray(1);
  shared.set(data.y);
  await fitWithHelp(startTeam(context, 1), SPEC, { x: data.x, y: shared });
});

test("a helper that dies with a segment in hand does not hold the fit up", (context) => {
  const team = startTeam(context, 0);
  let passes = 0;
  const claimAndDie = ({ states }) => {
    passes++;
    states.fill(1, 0, 2);
  };
  team.helpers.push({ postMessage: claimAndDie, terminate() {} });
  expect(JSON.stringify(withSharer(team.accumulate, () => fit(data, SPEC)))).toBe(alone(SPEC));
  expect(passes).toBeGreaterThan(0);
});

test("fitParallel is fit, also for small tables and with callbacks", async () => {
  let iterations = 0;
  expect(
    JSON.stringify(await fitParallel(data, { ...SPEC, onIteration: () => ++iterations > 0 }, { threads: 2 })),
  ).toBe(alone(SPEC));
  expect(iterations).toBeGreaterThan(0);
  expect(JSON.stringify(await fitParallel(decay(0), SPEC))).toBe(alone(SPEC, decay(0)));
  await expect(fitParallel(data, SPEC, { threads: 1.5 })).rejects.toThrow(/whole number/);
});

test("a table of many more segments than the relay holds keeps its bits", async (context) => {
  await fitWithHelp(startTeam(context, 1), { ...SPEC, search: "never" }, decay(4, 40 * SEGMENT_ROWS + 5));
});
