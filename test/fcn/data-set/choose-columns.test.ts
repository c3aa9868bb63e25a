import { describe, expect, it } from "vitest";
import { chooseColumns, chooseVariables, columnTraits } from "../../../src/fcn/data-set/choose-columns.js";
import { model, parseTable } from "../../../src/index.js";
import { tableText } from "../../app/tables.js";

function chosen(text) {
  const { x, y = "", sigma = "" } = chooseColumns(columnTraits(parseTable(text, { header: true })));
  return [x, y, sigma];
}

describe("the first guess at the columns", () => {
  it.each([
    ["t counts err", "t counts err"],
    ["y x", "x y"],
    ["x dx y dy", "x y dy"],
    ["x xerr y yerr", "x y yerr"],
    ["x sx y sy", "x y sy"],
    ["x y x_err", "x y"],
    ["time signal signalError", "time signal signalError"],
    ["T R σ_R", "T R σ_R"],
    ["T ΔT R ΔR", "T R ΔR"],
    ["dose mean SD n", "dose mean SD"],
    ["t A B B_err", "t A"],
    ["t A B err", "t A"],
    ["index time level", "time level"],
    ["index level", "index level"],
    ["U I", "U I"],
    ["E counts", "E counts"],
    ["strain sigma", "strain sigma"],
    ["t e e_max", "t e"],
  ])("takes of %s: %s", (names, wanted) => {
    const [x, y, sigma = ""] = wanted.split(" ");
    expect(chosen(tableText(names.split(" ")))).toEqual([x, y, sigma]);
  });

  it("looks past units", () => {
    const names = ["Time (s)", "Voltage [mV]", "Std. dev. (mV)"];
    expect(chosen(tableText(names))).toEqual(names);
  });

  it("passes over text, a second date, and errors that are not positive", () => {
    expect(chosen("run,start,end,level,err\na,2024-01-01,2024-01-02,5,0\nb,2024-01-03,2024-01-04,6,1\n")).toEqual([
      "start",
      "level",
      "",
    ]);
  });

  it("takes a lone column for events", () => {
    expect(chosen("mass\n1.5\n2.5\n")).toEqual(["mass", "", ""]);
  });
});

it.each([
  ["a*x + b", ["t"]],
  ["a*p + b", ["p"]],
  ["a*p + b*t", ["t", "p"]],
  ["a*p + b*x", ["t", "p"]],
  ["a + b", ["t"]],
])("takes the variables of %s, with t as x, to be %j", (formula, variables) => {
  expect(chooseVariables(model(formula), ["t", "p"], "t")).toEqual(variables);
});
