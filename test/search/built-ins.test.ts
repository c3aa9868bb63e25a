import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { BUILT_INS } from "../../src/models/built-in/catalogue.js";
import { PLAIN_MODELS } from "../models/built-in/references.js";
import { expectRecovered } from "./reaching.js";

/** For each built-in model, the range of x and the true values in the order of its parameters. */
const CASES = {
  constant: [0, 10, [3]],
  linear: [0, 10, [2, -7]],
  quadratic: [-5, 10, [2, -7, 30]],
  parabola: [1990, 2020, [-0.3, 2003, 80]],
  polynomial: [-3, 3, [1, -2, 0.5, 0.7]],
  exponential: [0, 1e-6, [4e4, 3e6]],
  stretched_exponential: [0, 900, [7, 120, 0.6]],
  power_law: [1e3, 1e4, [5e7, -1.7]],
  broken_power_law: [1, 50, [20, 14, 0.8, -1.5]],
  log_parabola: [0.3, 8, [5, 0.7, 0.4]],
  gaussian: [400, 700, [90, 532, 6]],
  lorentzian: [7.199e9, 7.201e9, [-3e4, 7.2004e9, 6e4]],
  voigt: [0, 20, [10, 12, 0.6, 0.5]],
  pseudo_voigt: [0, 20, [10, 12, 1.5, 0.4]],
  emg: [0, 20, [10, 5, 0.5, 2]],
  crystal_ball: [80, 100, [50, 93, 1, 1.1, 3]],
  novosibirsk: [0, 20, [50, 12, 1.2, 0.3]],
  landau: [0, 400, [1000, 80, 9]],
  pearson7: [20, 24, [900, 22.3, 0.3, 1.8]],
  moffat: [0, 40, [5e4, 17, 3, 2.5]],
  fano: [480, 560, [20, 520, 4, -2.5]],
  doniach_sunjic: [280, 290, [3e3, 286, 0.3, 0.15]],
  skewed_gaussian: [0, 20, [10, 7, 3, 4]],
  split_gaussian: [0, 2e-6, [3e-7, 8e-7, 1e-7, 2.5e-7]],
  split_lorentzian: [0, 20, [-10, 12, 1.5, 0.6]],
  back_to_back: [9800, 10400, [5e4, 1e4, 12, 0.06, 0.02]],
  gaussian_2d: [0, 20, [100, 12, 7, 1.5, 2.5, 0.4]],
  log_normal: [0, 3e-6, [2, 6e-7, 0.4]],
  gamma: [0, 600, [50, 4, 40]],
  weibull: [0, 30, [50, 2.2, 9]],
  chi_square: [0, 40, [50, 9]],
  erfc_step: [1000, 1100, [4, 1062, -3]],
  logistic: [1950, 2020, [8e6, 0.2, 1991]],
  gompertz: [0, 48, [2, 0.25, 15]],
  hill: [0, 1e-6, [95, 10, 2e-7, 1.8]],
  logistic5: [0, 1e-6, [95, 10, 1e-7, 3, 0.5]],
  log_dose: [-9, -4, [5, 100, -6.7, 1.2]],
  michaelis_menten: [0, 5e-3, [3e-7, 6e-4]],
  sine: [0, 0.1, [3, 170, -2]],
  damped_sine: [0, 0.1, [3, 170, 2, 25]],
};

it.each(PLAIN_MODELS.map(([name]) => name))("%s recovers its parameters from simulated data with no start", (name) => {
  const [from, to, values] = CASES[name];
  const { parameters, variables = ["x"] } = BUILT_INS.get(name);
  const truth = Object.fromEntries(parameters.map((parameter, k) => [parameter, values[k]]));
  const random = new Random(4);
  const columns = Object.fromEntries(
    variables.map((variable) => [
      variable,
      Float64Array.from({ length: 200 }, () => from + (to - from) * random.uniform()),
    ]),
  );
  const spec = { model: `${name}(${[...variables, ...parameters].join()})`, x: variables, y: "z" };
  const curve = fit({ ...columns, z: columns.x }, { ...spec, fixed: truth }).predict(columns);
  const noise = 0.01 * Math.max(...curve.map(Math.abs));
  const result = fit({ ...columns, z: curve.map((value) => value + noise * random.normal()) }, spec);
  expect(result.valid).toBe(true);
  expectRecovered(result, truth);
});
