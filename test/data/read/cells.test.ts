import { describe, expect, test } from "vitest";
import { parseDate } from "../../../src/data/read/cells/dates.js";
import { parseTable, type ReadOptions } from "../../../src/index.js";
import { read, refusal, warningsOf } from "../read.js";

const table = (cells: string[], options?: ReadOptions, delimiter = "\t") =>
  parseTable(`x${delimiter}y\n${cells.map((cell, row) => `${row}${delimiter}${cell}\n`).join("")}`, options);
const column = (...args: Parameters<typeof table>) => [...table(...args).column("y")];
const utc = (iso: string) => Date.parse(`${iso}Z`) / 1000;

describe("numbers", () => {
  test.each<[string[], number[]]>([
    [
      ["77.6E0", ".11019", "760.", "+3", "  4  "],
      [77.6, 0.11019, 760, 3, 4],
    ],
    [
      ["1.0D-03", "2.5d2", "1.2345-100"],
      [0.001, 250, 1.2345e-100],
    ],
    [
      ["−2.5", "1e−3", "１２.５"],
      [-2.5, 0.001, 12.5],
    ],
    [
      ["2,5", "1,234", "1,5E+03", ",5"],
      [2.5, 1.234, 1500, 0.5],
    ],
    [
      ["0,123", "1,234"],
      [0.123, 1.234],
    ],
    [
      ["1,234", "1,234,567", "12"],
      [1234, 1234567, 12],
    ],
    [
      ["1,234.5", "12,34,567.5"],
      [1234.5, 1234567.5],
    ],
    [
      ["1.234,5", "1.234"],
      [1234.5, 1234],
    ],
    [
      ["1 234,5", "1\u00a0234", "1\u202f234,5"],
      [1234.5, 1234, 1234.5],
    ],
    [
      ["1'234.5", "2’000"],
      [1234.5, 2000],
    ],
    [
      ["1.234", "2.500"],
      [1.234, 2.5],
    ],
    [
      ["12.5%", "7 %", "0"],
      [12.5, 7, 0],
    ],
    [
      ["$1,200.50", "-$5", "$-6", "($7.00)"],
      [1200.5, -5, -6, -7],
    ],
    [
      ["1,50 €", "2 €"],
      [1.5, 2],
    ],
    [
      ["1.5 mV", "2mV"],
      [1.5, 2],
    ],
    [
      ["inf", "-Infinity", "1"],
      [Infinity, -Infinity, 1],
    ],
    [
      ["TRUE", "false"],
      [1, 0],
    ],
    [
      ["1", "", "NA", "N/A", "n/a", "NaN", "nan", "null", "#N/A", "-", "None"],
      [1, ...Array(10).fill(NaN)],
    ],
  ])("%j", (cells, expected) => expect(column(cells)).toEqual(expected));

  test("a sign beside the numbers becomes the unit", () => {
    expect([table(["5%"]).unit("y"), table(["£5"]).unit("y"), table(["5"]).unit("y")]).toEqual(["%", "£", undefined]);
  });

  test.each([
    [["1.5", "2.5", "3,5"], "3,5"],
    [["5%", "6%", "0.07"], "0.07"],
    [["1", "2", "3%"], "3%"],
    [["$1", "$2", "€3"], "€3"],
    [["5 mV", "6 mV", "2 V"], "2 V"],
    [["1", "2", "<0.5"], "<0.5"],
    [["1", "2", "#DIV/0!"], "#DIV/0!"],
    [["1.5", "2.5", "1,23,4"], "1,23,4"],
    [["1.5", "2.5", "2024-01-02"], "2024-01-02"],
    [["2024-01-02", "2024-01-03", "45000"], "45000"],
    [["2024-01-02", "2024-01-03", "2024-02-30"], "2024-02-30"],
  ])("the odd cell in %j is an error", (cells, odd) => {
    expect(refusal(() => column(cells))).toContain(`Line 4, column "y": "${odd}" is not`);
  });

  test("declared missing values match by text or by value", () => {
    expect(column(["1", "OVER", "-999", "-999.0"], { missing: ["OVER", -999] })).toEqual([1, NaN, NaN, NaN]);
  });

  test("None and Na are labels in a column of text", () => {
    expect(table(["None", "Na", "K", "NA"]).labels("y")).toEqual(["None", "Na", "K", ""]);
  });
});

describe("a number with two readings", () => {
  test.each<[string[], string]>([
    [["1,234", "2,345"], "\t"],
    [['"1,234"', "987"], ","],
    [["850", "1.200"], ";"],
    [["850", "1.200"], "\t"],
  ])("is refused in %j with the option that settles it", (cells, delimiter) => {
    expect(refusal(() => column(cells, {}, delimiter))).toMatch(/ambiguous-number.*column "y".*decimal: /);
  });

  test("is settled by the option", () => {
    expect([column(["1,234"], { decimal: "," }), column(["1,234"], { decimal: "." })]).toEqual([[1.234], [1234]]);
  });

  test("is settled by another column", () => {
    expect(read('x,y\n0.5,"1,234"\n').y).toEqual([1234]);
    expect(read("x\ty\n0,5\t1,234\n").y).toEqual([1.234]);
    expect(read("x;y\n0,5;1.234\n").y).toEqual([1234]);
  });

  test("is not made a thousand by a list in another column of a comma-separated file", () => {
    expect(refusal(() => parseTable('channels,y\n"1,2",1.234\n').column("y"))).toMatch(/ambiguous-number/);
  });

  test("is settled by a cell far below", () => {
    const values = column([...Array(9000).fill("1,234"), "2,5"]);
    expect([values[0], values[8999], values[9000]]).toEqual([1.234, 1.234, 2.5]);
  });

  test("is a decimal between semicolons, with a warning", () => {
    const data = table(["1,234"], {}, ";");
    expect([...data.column("y")]).toEqual([1.234]);
    expect(warningsOf(data)).toMatch(/"1,234" was read as 1.234.*decimal: /);
  });

  test("is pointed out when it is the only thousand among decimals", () => {
    expect(warningsOf(table(["1.5", "3,125", "2.25"]))).toMatch(/Line 3.*"3,125" was read as 3125/);
  });

  test("a change of notation far below is an error, not another number", () => {
    expect(refusal(() => column([...Array(9000).fill("1.25"), "2,5"]))).toMatch(/Line 9002.*"2,5"/);
  });
});

describe("dates and times", () => {
  // The expected values are JavaScript's own reading of the ISO text.
  test.each([
    ["2024-03-10", "2024-03-10T00:00"],
    ["2024-03-10 02:30", "2024-03-10T02:30"],
    ["2024-03-10T02:30:15.250Z", "2024-03-10T02:30:15.250"],
    ["2024-03-10T02:30:00+05:30", "2024-03-09T21:00"],
    ["2024-03-10 02:30:00 -0800", "2024-03-10T10:30"],
    ["2024/3/10", "2024-03-10T00:00"],
    ["2024-03", "2024-03-01T00:00"],
    ["10 Mar 2024", "2024-03-10T00:00"],
    ["10-Mar-24", "2024-03-10T00:00"],
    ["March 10, 2024 12:05 AM", "2024-03-10T00:05"],
    ["Sun, 10 Mar 2024 02:30:00 GMT", "2024-03-10T02:30"],
    ["31.01.1958 13:00:01,5", "1958-01-31T13:00:01.5"],
    ["1/31/24 12:30 PM", "2024-01-31T12:30"],
    ["29/02/2024", "2024-02-29T00:00"],
  ])("%s", (cell, iso) => {
    expect(column([cell])).toEqual([utc(iso)]);
    expect(table([cell]).kind("y")).toBe("date");
  });

  test.each(["2023-02-29", "2024-13-01", "2024-01-01 25:00", "2024-01-01 12:00 EST", "01/02/2024", "Mar-24"])(
    "%s has no sure reading",
    (text) => expect(parseDate(text)).toBeUndefined(),
  );

  test("day and month are never guessed", () => {
    for (const cells of [["01/02/2024", "03/02/2024"], ["01.02.2024"], ["24/01/15", "24/01/16"]]) {
      expect(refusal(() => column(cells))).toMatch(/ambiguous-date: Line 2.*dateOrder: /);
    }
    expect(column(["01/02/2024"], { dateOrder: "mdy" })).toEqual([utc("2024-01-02T00:00")]);
    expect(column(["24/01/15"], { dateOrder: "ymd" })).toEqual([utc("2024-01-15T00:00")]);
  });

  test("one date settles the order, however far below", () => {
    expect(column([...Array(5000).fill("01/02/2024"), "13/02/2024"])[0]).toBe(utc("2024-02-01T00:00"));
    expect(column(["13/01/24", "14/01/24"])[0]).toBe(utc("2024-01-13T00:00"));
  });

  test("20240131 is a number with a warning, or a date on request", () => {
    expect(warningsOf(table(["20240131", "20240201"]))).toMatch(/dateOrder: "ymd"/);
    expect(column(["20240131"], { dateOrder: "ymd" })).toEqual([utc("2024-01-31T00:00")]);
  });

  test("times and durations are seconds", () => {
    expect(column(["0:00:05", "12:30:05.5", "100:00:00", "1:05 PM", "02:03.5"])).toEqual([
      5, 45005.5, 36e4, 47100, 123.5,
    ]);
    expect(warningsOf(table(["12:30"]))).toMatch(/hours and minutes/);
    expect(warningsOf(table(["23:59:59", "00:00:01"]))).toMatch(/Line 3.*midnight/);
  });
});

test("durations with days, and the dates of C's ctime", () => {
  const durations = ["0 days 00:01:00", "2 days 01:00:00.5", "-1 days +23:59:59", "1 day, 0:00:03", "0:00:07"];
  expect([...read(`t;y\n${durations.map((cell) => `${cell};1\n`).join("")}`).t]).toEqual([
    60, 176_400.5, -1, 86_403, 7,
  ]);
  expect(parseDate("Sun Mar  3 12:00:05 2024")).toBe(Date.UTC(2024, 2, 3, 12, 0, 5) / 1000);
});

test("labels that look like exponents stay as they are written", () => {
  const data = parseTable("well,y\n1E1,1\n10,2\n1E2,3\n");
  expect(data.labels("well")).toEqual(["1E1", "10", "1E2"]);
  expect([...data.column("well")]).toEqual([10, 10, 100]);
});

test("whole numbers that doubles cannot tell apart are said to be rounded", () => {
  const nanoseconds = (step) =>
    parseTable(`t,y\n${[0n, 1n, 2n].map((k) => `${1700000000000000001n + k * step},1\n`).join("")}`);
  expect(warningsOf(nanoseconds(100n))).toMatch(/line 2.*more digits than a double/i);
  expect(nanoseconds(1_000_000n).warnings).toEqual([]);
});
