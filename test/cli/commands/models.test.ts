import { Command } from "commander";
import { afterEach, describe, expect, it, vi } from "vitest";
import { addModelsCommand } from "../../../src/cli/commands/models.js";
import { BUILT_INS } from "../../../src/models/built-in/catalogue.js";
import { model } from "../../../src/models/model.js";

function run(...args) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const program = new Command();
  addModelsCommand(program);
  program.parse(["models", ...args], { from: "user" });
  return log.mock.lastCall[0];
}

afterEach(() => vi.restoreAllMocks());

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
    expect(() => run("lorenzian")).toThrow('Did you mean "lorentzian"?');
  });
});
