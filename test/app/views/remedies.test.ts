import { expect, it } from "vitest";
import { withRemedies } from "../../../src/app/views/remedies.js";
import { setting } from "../../../src/data/read/read-options.js";

it.each([
  ["decimal", ",", "decimal comma"],
  ["dateOrder", "mdy", "month/day/year"],
  ["header", false, "no line of names"],
  ["skipRows", 12, "skip 12 at the top"],
  ["missing", ["over (range)"], "over (range) as missing"],
  ["sheet", "Run 2", "sheet Run 2"],
  ["format", "text", "read as text"],
])("turns the reader's advice on %s into something to press", (key, value, label) => {
  expect(withRemedies(`Use ${setting(key, value)}.`)).toEqual(["Use ", { label, options: { [key]: value } }, "."]);
});

it("leaves alone a cell that only looks like advice", () => {
  const message = 'The cell --a b (constructor: "c") or --skip-rows 1 (skipRows: 007) is a word.';
  expect(withRemedies(message)).toEqual([message]);
});
