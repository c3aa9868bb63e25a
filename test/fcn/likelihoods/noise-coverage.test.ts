// Seeded simulations: under each stated noise, errors must hold the truth as often as their level says.
import { expect, it } from "vitest";
import { prepare } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { NOISE_KINDS } from "./noise-kinds.js";

const TRIALS = 300;
const ONE_SIGMA = 0.6827;

it.each(Object.entries(NOISE_KINDS))(
  "errors and intervals cover with %s",
  (_, { spec, truth, draw, name = "tau" }) => {
    const prepared = prepare({ ...spec, start: truth, search: "never" });
    const [first] = Object.keys(truth);
    const hits = { first: 0, error: 0, interval: 0 };
    for (let trial = 0; trial < TRIALS; trial++) {
      const result = prepared.fit(draw(new Random(19, trial)));
      const isHeld = (key) => Number(Math.abs(result.values[key] - truth[key]) <= result.errors[key]);
      const { lower, upper } = result.interval(name);
      hits.first += isHeld(first);
      hits.error += isHeld(name);
      hits.interval += Number(lower <= truth[name] && truth[name] <= upper);
    }
    for (const [kind, count] of Object.entries(hits))
      expect(Math.abs(count / TRIALS - ONE_SIGMA), kind).toBeLessThan(
        3 * Math.sqrt((ONE_SIGMA * (1 - ONE_SIGMA)) / TRIALS),
      );
  },
  120_000,
);
