import { describe, expect, it } from "vitest";
import {
  changeReadOptions,
  chooseModel,
  chooseX,
  chooseY,
  edit,
  editFormula,
  receiveTable,
} from "../../../src/app/state/actions.js";
import { INITIAL_STATE } from "../../../src/app/state/state.js";
import { BUILT_INS } from "../../../src/models/built-in/catalogue.js";
import { after, opened, outlineOfText } from "../tables.js";

const editing = (changes) => (state) => edit(state, changes);
const typing = (formula) => (state) => editFormula(state, formula);

describe("x and the formula", () => {
  const ranged = after(opened(["time", "n", "a"]), editing({ from: "2" }));

  it("makes x the column that the formula names, without the other's range", () => {
    expect(after(ranged, typing("k*a")).plan.spec).toEqual({ model: "k*a", x: "a", y: "n" });
  });

  it("is not moved by a name that was only passed in typing", () => {
    const typed = after(ranged, ...["a", "am", "amp", "amp*x"].map(typing));
    expect(typed.plan.spec).toEqual({ model: "amp*x", x: "time", y: "n", range: [2, null] });
  });

  it("lays the formula on a newly chosen x", () => {
    const moved = after(ranged, typing("k*exp(-time/tau)"), (state) => chooseX(state, "a"));
    expect(moved.plan.spec).toEqual({ model: "k*exp(-x/tau)", x: "a", y: "n" });
  });
});

it("makes a fit of every built-in model that is chosen", () => {
  const state = opened(["Time (s)", "n", "Depth (m)"]);
  for (const [name, { variables = ["x"] }] of BUILT_INS) {
    const { spec } = chooseModel(state, name).plan;
    expect(spec?.x, name).toEqual(variables.length === 1 ? "Time (s)" : ["Time (s)", "Depth (m)"]);
  }
});

describe("a new y", () => {
  const state = opened(["t", "A", "A_err", "B", "B_err", "C"]);

  it("brings its own errors, or none", () => {
    expect(["B", "C"].map((y) => chooseY(state, y).form.sigma.text)).toEqual(["B_err", ""]);
  });

  it("keeps errors that were typed", () => {
    const sigma = { text: "0.05*y", isTyped: true };
    expect(chooseY(after(state, editing({ sigma })), "B").form.sigma).toEqual(sigma);
  });
});

describe("the next table", () => {
  const fitted = after(opened(["t", "n", "err"]), editing({ formula: "a*t", from: "2" }));

  it("gets the whole fit if it has the same columns", () => {
    expect(opened(["t", "n", "err"], fitted).plan.spec).toEqual(fitted.plan.spec);
    expect(opened(["t", "n"], fitted).plan.spec).toEqual({ model: "a*t", x: "t", y: "n", range: [2, null] });
  });

  it("gets only the formula if it has others", () => {
    expect(opened(["u", "v"], fitted).plan.spec).toEqual({ model: "a*x", x: "u", y: "v" });
  });

  it("is not read with the last one's options", () => {
    const withOptions = after(fitted, (state) => changeReadOptions(state, { decimal: "," }));
    expect(withOptions.readOptions).toEqual({ decimal: "," });
    expect(opened(["u", "v"], withOptions).readOptions).toEqual({});
  });

  it("is refused if it has no numbers", () => {
    const words = outlineOfText('[{"name": "one"}, {"name": "two"}]', {});
    expect(receiveTable(INITIAL_STATE, { value: words }).table.problem.message).toMatch(/No column holds numbers/);
  });
});
