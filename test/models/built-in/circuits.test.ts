import { describe, expect, it } from "vitest";
import { fit } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { expectRelative } from "../../simulate.js";

const f = Array.from({ length: 36 }, (_, k) => 10 ** (k / 5 - 2));
const y = ["re", "im"];
const withValues = (model, fixed) => fit({ f, re: f, im: f }, { model, x: "f", y, fixed });

// The impedance at 3 Hz is from mpmath, by the textbook formula of each element.
describe.each([
  ["capacitor()", { C: 0.0001 }, [0.0, -530.5164769729845], {}],
  ["inductor()", { L: 0.002 }, [0.0, 0.03769911184307752], {}],
  ["constant_phase()", { Q: 0.0001, n: 0.8 }, [294.94529023045874, -907.7482641096599], { phase: -1.2566370614359175 }],
  [
    "zarc()",
    { R: 250, Q: 2e-5, n: 0.85 },
    [245.67733751181868, -14.291069338974491],
    { tau: 0.001962934858548524, capacitance: 7.851739434194096e-6, peak_frequency: 81.08009412476436 },
  ],
  ["warburg()", { Aw: 40 }, [9.213177319235612, -9.213177319235612], { Y0: 0.017677669529663688 }],
  ["warburg_short()", { Rd: 90, td: 2 }, [10.369786676598201, -10.365041573601582], { Aw: 45.0 }],
  [
    "warburg_open()",
    { Rd: 90, td: 2 },
    [10.359863581098699, -10.364606313616862],
    { Aw: 45.0, capacitance: 0.022222222222222223 },
  ],
  [
    "parallel(R + warburg(), capacitor())",
    { R: 250, Aw: 40, C: 2e-5 },
    [255.0035676060744, -34.01425644359402],
    { Y0: 0.017677669529663688 },
  ],
])("%s", (model, truth, impedance, derived) => {
  it("has the textbook's impedance and derived quantities", () => {
    const result = withValues(model, truth);
    expect(y.map((response) => result.predict(3, { response }) / Math.hypot(...impedance))).toEqual(
      impedance.map((part) => expect.closeTo(part / Math.hypot(...impedance), 14)),
    );
    expect(Object.keys(result.derived)).toEqual(Object.keys(derived));
    for (const [name, value] of Object.entries(derived)) expectRelative(result.derived[name].value, value, 1e-14, name);
  });

  it("is fitted behind a resistor with no start", () => {
    const [circuit, random] = [`Rs + ${model}`, new Random(1)];
    const exact = y.map((response) => withValues(circuit, { Rs: 20, ...truth }).predict(f, { response }));
    const sigma = exact[0].map((re, k) => 0.01 * Math.hypot(re, exact[1][k]));
    const [re, im] = exact.map((part) => part.map((value, k) => value + sigma[k] * random.normal()));
    const { valid, values, errors } = fit({ f, re, im, sigma }, { model: circuit, x: "f", y, sigma: "sigma" });
    expect(valid).toBe(true);
    for (const [name, value] of Object.entries(truth)) {
      expect(Math.abs(values[name] - value), name).toBeLessThan(4 * errors[name]);
      expect(errors[name], name).toBeLessThan(0.1 * value);
    }
  });
});

it("has the top of a zarc's arc at its peak_frequency", () => {
  const result = withValues("zarc()", { R: 250, Q: 2e-5, n: 0.85 });
  const top = y.map((response) => result.predict(result.derived.peak_frequency.value, { response }));
  expect(top).toEqual([125, -125 * Math.tan((0.85 * Math.PI) / 4)].map((part) => expect.closeTo(part, 10)));
});
