import { expect, it } from "vitest";
import { withButtons } from "../../../src/app/views/remedies.js";
import { phrase, readOption, specKey } from "../../../src/findings/message.js";

it.each([
  ["decimal", ",", "decimal comma"],
  ["dateOrder", "mdy", "month/day/year"],
  ["header", false, "no line of names"],
  ["skipRows", 12, "skip 12 at the top"],
  ["missing", ["over (range)"], "over (range) as missing"],
  ["sheet", "Run 2", "sheet Run 2"],
  ["format", "text", "read as text"],
])("turns the reader's advice on %s into something to press", (key, value, label) => {
  expect(withButtons(phrase`Use ${readOption(key, value)}.`)).toEqual([
    "Use ",
    { label, options: { [key]: value } },
    ".",
  ]);
});

it("leaves alone a cell that only looks like advice", () => {
  const message = "The cell skipRows: 7 is a word.";
  expect(withButtons({ message })).toEqual([message]);
});

it("says where to give an option that the page has no field for", () => {
  expect(withButtons(phrase`Give ${specKey("noise", "s0*f")}.`)).toEqual([
    "Give ",
    "the noise formula s0*f (--noise on the command line)",
    ".",
  ]);
});
