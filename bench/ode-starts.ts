// How often a fit of differential equations with no start and no limits reaches the minimum that the truth leads to.
import type * as Hippofit from "../src/index.js";
import { Random } from "../src/math/random.js";
import { maxAbs } from "../src/math/vector.js";
import { benchFile } from "./harness/programs.js";
import { median } from "./harness/race.js";
import { printTable } from "./harness/table.js";
import { FAMILY_NAMES, problemOf } from "./ode/families.js";

const FIRST_SEED = Number(process.env.BENCH_SEED ?? 1000);
const SEEDS = 20;
/** As a fraction of each response's largest value. */
const NOISE = 0.02;

export async function run(): Promise<void> {
  const { fit } = (await import(benchFile("../dist/index.js"))) as typeof Hippofit;
  const attempt = (family: string, seed: number): { isLowest: boolean; isSilent: boolean; seconds: number } => {
    const random = new Random(seed);
    const { model, truth, t, responses = 1, columns } = problemOf(family, random);
    const y = ["y1", "y2"].slice(0, responses);
    const table = (cells: readonly ArrayLike<number>[]): Hippofit.DataInput => ({
      t,
      ...columns,
      ...Object.fromEntries(y.map((name, k) => [name, cells[k]])),
    });
    const exact = fit(table([t, t]), { model, x: "t", y, fixed: truth });
    const curves = y.map((_, response) => exact.predict(t, { response }));
    const sigma = curves.map((curve) => NOISE * maxAbs(curve));
    const data = table(curves.map((curve, k) => curve.map((value) => value + sigma[k] * random.normal())));
    const reference = fit(data, { model, x: "t", y, sigma, start: truth, search: "never" });
    const began = performance.now();
    const { minimum, valid, warnings } = fit(data, { model, x: "t", y, sigma });
    return {
      isLowest: minimum < reference.minimum + 0.1,
      isSilent: valid && warnings.length === 0,
      seconds: (performance.now() - began) / 1000,
    };
  };
  printTable(
    FAMILY_NAMES.map((family) => {
      const fits = Array.from({ length: SEEDS }, (_, k) => attempt(family, FIRST_SEED + k));
      const seconds = fits.map((each) => each.seconds);
      return {
        family,
        [`lowest, of ${SEEDS}`]: fits.filter(({ isLowest }) => isLowest).length,
        "higher, with no warning": fits.filter(({ isLowest, isSilent }) => !isLowest && isSilent).length,
        "median, s": median(seconds),
        "longest, s": Math.max(...seconds),
      };
    }),
  );
}
