import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseTable } from "../../../src/index.js";
import { columnsOf, read, refusal, warningsOf } from "../read.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const unitsOf = (data) => data.names.map((name) => data.unit(name));

describe("JCAMP-DX", () => {
  const spectrum = (data, count = 10) =>
    `##TITLE=t\n##JCAMP-DX=4.24\n##FIRSTX=1\n##LASTX=${count}\n##NPOINTS=${count}\n##XYDATA=(X++(Y..Y))\n${data}\n##END=\n`;

  // The series of table VIIb of McDonald and Wilks, in each form.
  test.each([
    ["FIX", "1 1 2 3 3 2\n6 1 0 -1 -2 -3"],
    ["commas", "1,1,2,3,3,2,1,0,-1,-2,-3"],
    ["exponents", "1.0E+00 1.0E+00 2 3 3 2 1 0 -1.0E+00 -2 -30E-01"],
    ["PAC", "1+1+2+3+3+2+1+0-1-2-3"],
    ["SQZ", "1ABCCBA@abc"],
    ["SQZ with DUP", "1ABCTBA@abc"],
    ["DIF", "1AJJ%jjjjjj\n10c"],
    ["DIFDUP", "1AJT%jX\n10c"],
    ["DIF over two lines", "1AJJ%j\n5Bjjjjj\n10c"],
  ])("%s", (_, data) =>
    expect(read(spectrum(data))).toEqual({ x: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], y: [1, 2, 3, 3, 2, 1, 0, -1, -2, -3] }),
  );

  test("numbers of several digits, E as a digit, long repeats and invalid points", () => {
    expect(read(spectrum("1E12e05?A00", 4)).y).toEqual([512, -505, NaN, 100]);
    expect(read(spectrum("1A0J5S2", 13)).y).toEqual(Array.from({ length: 13 }, (_, k) => 10 + 15 * k));
  });

  test("factors, units and a falling axis", () => {
    const data = parseTable(fixture("compressed.jdx"));
    expect(columnsOf(data)).toEqual({
      x: [10, 9, 8, 7, 6, 5, 4, 3, 2, 1],
      y: [1, 2, 3, 3, 2, 1, 0, -1, -2, -3].map((y) => y / 4),
    });
    expect([unitsOf(data), data.place(9), data.warnings]).toEqual([["1/CM", "ABSORBANCE"], "line 12", []]);
  });

  test.each([
    ["1AJJ%j\n5Cjjjjj", /Line 8: the check value is 3, but the line before ends with 2/],
    ["1ABC", /10 points are announced, but the table has 3/],
    ["1AB*C", /Line 7: "1AB\*C" is not/],
    ["1As999999999", /Line 7/],
  ])("%j is refused", (data, message) => expect(refusal(() => read(spectrum(data)))).toMatch(message));

  test("linked blocks are tables to choose from", () => {
    const peaks = "##TITLE=peaks\n##PEAK TABLE=(XY..XY)\n41,100 43,55; 57,20\n##END=\n";
    const text = `##TITLE=both\n##JCAMP-DX=4.24\n##DATA TYPE=LINK\n${peaks}${spectrum("1ABCD", 4)}##END=\n`;
    expect([read(text).y, read(text, { table: 1 })]).toEqual([[1, 2, 3, 4], { x: [41, 43, 57], y: [100, 55, 20] }]);
    expect(warningsOf(parseTable(text))).toContain("table: 1");
  });

  test("NTUPLES with a real and an imaginary page", () => {
    const head =
      "##TITLE=t\n##JCAMP-DX=5.0\n##NTUPLES=NMR FID\n##VAR_NAME=TIME, RE, IM, PAGE\n##SYMBOL=X, R, I, N\n##VAR_DIM=3, 3, 3, 2\n";
    const scales = "##UNITS=SECONDS, , ,\n##FIRST=0, 2, 30, 1\n##LAST=1, 6, 10, 2\n##FACTOR=0.5, 2, 10, 1\n";
    const pages =
      "##PAGE=N=1\n##DATA TABLE=(X++(R..R)), XYDATA\n0ABC\n##PAGE=N=2\n##DATA TABLE=(X++(I..I)), XYDATA\n0CBA\n##END NTUPLES=NMR FID\n##END=\n";
    expect(read(head + scales + pages)).toEqual({ TIME: [0, 0.5, 1], RE: [2, 4, 6], IM: [30, 20, 10] });
  });
});

describe("Grace", () => {
  test("sets are tables, named by their legends and their type", () => {
    const data = parseTable(fixture("two-sets.xvg"));
    expect(columnsOf(data)).toEqual({ "Time (ps)": [0, 1, 2], Angle: [3.5, 4.5, 5.5], dy: [0.3, 0.4, 0.5] });
    expect([data.unit("Angle"), data.place(0)]).toEqual(["kJ/mol", "line 10"]);
    expect(read(fixture("two-sets.xvg"), { table: 1 }).Bond).toEqual([1.5, 2.5]);
  });

  test("columns side by side are sets, in a file of any length", () => {
    const data = parseTable(`@ s0 legend "Rg"\n@ s1 legend "Rg\\sX\\N"\n${"1.5 2.5 3.5\n".repeat(30_000)}# end\n`);
    expect([data.names, data.rows, data.place(29_999), data.warnings]).toEqual([
      ["1", "Rg", "RgX"],
      30_000,
      "line 30002",
      [],
    ]);
  });
});

test("LabVIEW without a column for x, in segments, with decimal commas", () => {
  const data = parseTable(fixture("no-x-column.lvm"));
  expect(columnsOf(data)).toEqual({
    X_Value: [0, 0.25, 10, 10.25],
    Drive: [1.5, 3.5, 5.5, 7.5],
    Load: [2.5, 4.5, 6.5, NaN],
  });
  expect(unitsOf(data)).toEqual([undefined, "Volts", "Amps"]);
  expect(read(fixture("no-x-column.lvm"), { table: 2 }).X_Value).toEqual([10, 10.25]);
});

test("Maestro's counts, with their channels and energies", () => {
  const text = fixture("calibrated.Spe");
  expect(read(text)).toEqual({ channel: [2, 3, 4, 5], counts: [23, 26, 25, 7], energy: [7, 11.5, 17, 23.5] });
  expect(refusal(() => read(text.replace("  7\n", "")))).toMatch(/cut-off: Line 6: channels 2 to 5 .* 3 counts/);
});

describe("a start and an increment", () => {
  test("beside the names", () => {
    const data = parseTable(fixture("start-and-increment.csv"));
    expect([data.numericNames, [...data.column("time")], data.unit("CH2")]).toEqual([
      ["time", "CH1", "CH2"],
      [-0.5, -0.25, 0],
      "Volt",
    ]);
  });

  test("among the settings", () => {
    const data = parseTable("Model,Scope\nXStart,1.0\nXIncrement,0.5\n\nCH1\n3.5\n2.5\n4.5\n");
    expect(columnsOf(data)).toEqual({ time: [1, 1.5, 2], CH1: [3.5, 2.5, 4.5] });
    expect(warningsOf(data)).toMatch(/Line 2: the header gives a start of 1 and a step of 0.5/);
  });

  test("are not used where the table has its own axis", () => {
    expect(parseTable("Start,400\nIncrement,2\nnm,A\n400,0.5\n402,0.25\n404,0.75\n").names).toEqual(["nm", "A"]);
  });
});

describe("XML", () => {
  test.each([
    '<?xml version="1.0"?>\n<scan>\n<point x="1" y="2" />\n<point x="3" y="4" />\n<point x="5" y="6" />\n</scan>\n',
    "<scan>\n<p> 1 2 </p>\n<p> 3 4 </p>\n<p> 5 6 </p>\n</scan>\n",
    '<?xml version="1.0"?>\n<scan>\n<counts>1 2 3 4 5 6 7</counts>\n</scan>\n',
  ])("%j is refused", (text) =>
    expect(refusal(() => read(text))).toMatch(/no-data: .* is XML or HTML.*Export the data as CSV/),
  );

  test("a plain table between tags is read, with a warning", () => {
    const data = parseTable('<?xml version="1.0"?>\n<data>\n1 2\n3 4\n5 6\n</data>\n');
    expect(columnsOf(data)).toEqual({ 1: [1, 3, 5], 2: [2, 4, 6] });
    expect(warningsOf(data)).toContain("XML");
  });
});

test("an option that describes the layout asks for a plain table", () => {
  expect(parseTable(fixture("two-sets.xvg"), { skipRows: 6, comment: "&" }).rows).toBe(5);
});
