import { expect, it } from "vitest";
import { RIGHT_NOISE, WRONG_NOISE } from "../../../bench/noise/scenarios.js";
import { prepare } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { codesOf } from "../../simulate.js";

function codesIn({ spec, draw }, fits: number): string[][] {
  const [prepared, random] = [prepare(spec), new Random(1)];
  return Array.from({ length: fits }, () => codesOf(prepared.fit(draw(random))));
}

const countWarned = (codes: string[][]) => codes.filter((each) => each.length > 0).length;

it("warns of fewer than 2% of fits whose noise is right", () => {
  const warned = Object.entries(RIGHT_NOISE).map(([name, scenario]) => {
    const count = countWarned(codesIn(scenario, 200));
    // scipy: binom.sf(12, 200, 0.02) is 2e-4.
    expect(count, name).toBeLessThanOrEqual(12);
    return count;
  });
  expect(warned.reduce((sum, count) => sum + count) / (200 * warned.length)).toBeLessThan(0.02);
}, 60_000);

it.each(["hypot(0.5, 0.08*f), 50 rows", "AR(1) of 0.6, 50 rows", "AR(1) of 0.6, 50 rows, sigma"])(
  "flags %s nine times in ten",
  (name) => {
    expect(countWarned(codesIn(WRONG_NOISE[name], 1000))).toBeGreaterThanOrEqual(900);
  },
  30_000,
);

it.each(Object.keys(WRONG_NOISE))("gives one warning for %s, and mostly the right one", (name) => {
  const codes = codesIn(WRONG_NOISE[name], 100);
  expect(codes.filter((each) => each.length > 1)).toEqual([]);
  const named = codes.filter(([code]) => code === WRONG_NOISE[name].code || code === "poor-fit");
  expect(named.length).toBeGreaterThanOrEqual(80);
});
