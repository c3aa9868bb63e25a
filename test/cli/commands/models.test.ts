import { describe, expect, it } from "vitest";
import { BUILT_INS } from "../../../src/models/built-in/catalogue.js";
import { model } from "../../../src/models/model.js";
import { hippofit } from "../run.js";

const run = (...args) => hippofit(["models", ...args]).stdout.trimEnd();

describe("hippofit models", () => {
  it("lists every model with its formula", () => {
    const text = run();
    for (const [name, { formula }] of BUILT_INS) {
      expect(text).toContain(`  ${name}(x, `);
      expect(text).toContain(`= ${formula}\n`);
    }
  });

  it("shows one model with its limits and derived quantities", () => {
    expect(run("pseudo_voigt")).toMatch(
      /^pseudo_voigt\(x, area, center, fwhm, eta\).*where u = .*0 ≤ eta ≤ 1.*height = /s,
    );
  });

  it("prints definitions that define accepts", () => {
    const define = JSON.parse(run("--json"));
    expect(Object.keys(define)).toEqual([...BUILT_INS.keys()]);
    expect(model("voigt", { define }).derived).toEqual(model("voigt").derived);
    expect(Object.keys(JSON.parse(run("hill", "--json")))).toEqual(["hill"]);
  });

  it("suggests a name", () => {
    expect(hippofit(["models", "lorenzian"]).stderr).toContain('Did you mean "lorentzian"?');
  });
});
