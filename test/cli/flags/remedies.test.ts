import { expect, it } from "vitest";
import { withFlags } from "../../../src/cli/flags/remedies.js";
import { measurementOption, phrase, readOption, specKey } from "../../../src/findings/message.js";

it.each([
  [readOption("dateOrder", "dmy"), "--date-order dmy"],
  [readOption("header", false), "--no-header"],
  [readOption("format", "text"), "--input-format text"],
  [readOption("sheet", "Run 2"), '--sheet "Run 2"'],
  [readOption("comment", ""), '--comment ""'],
  [specKey("maxIterations"), "--max-iterations"],
  [specKey("search", "never"), "--search never"],
  [specKey("noise", "hypot(s0, s1*f)"), '--noise "hypot(s0, s1*f)"'],
  [specKey("autocorrelation", "memory"), "--autocorrelation memory"],
  [measurementOption("binWidth"), "binWidth"],
])("words the remedy %j for the terminal", (remedy, words) => {
  expect(withFlags(phrase`Use ${remedy}, or ${remedy}.`)).toBe(`Use ${words}, or ${words}.`);
});
