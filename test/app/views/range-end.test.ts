import { expect, it } from "vitest";
import { rangeEndAt } from "../../../src/app/views/range-end.js";
import { Scale } from "../../../src/report/plot/scale.js";

const DAY = 86_400;

it.each([
  ["linear", [0, 10], 123.4, "1.23"],
  ["linear", [-3e-9, 7e-9], 123.4, "-1.77e-9"],
  ["linear", [1.7e9, 1.7e9 + 1], 123.4, "1700000000.123"],
  ["linear", [0, 1e5], 123.4, "12300"],
  ["log", [1e-3, 1e7], 350, "3.2"],
  ["date", [0, 1000 * DAY], 31.2, "1970-02-01"],
  ["date", [0, 50 * DAY], 30.1, "1970-01-02T12:00:00Z"],
])("rounds a place on a %s axis over %j to what a pixel can tell", (kind, range, position, text) => {
  expect(rangeEndAt(new Scale({ label: "", kind }, range, [0, 1000]), position)).toBe(text);
});
