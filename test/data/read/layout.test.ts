import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseTable, type ReadOptions } from "../../../src/index.js";
import { columnsOf, read, refusal, warningsOf } from "../read.js";

const XY = { x: [1, 3], y: [2, 4] };
const NUMBERED = { 1: [1, 3], 2: [2, 4] };

describe("the same table", () => {
  test.each([
    "x,y\n1,2\n3,4",
    "x;y\r\n1;2\r\n3;4\r\n",
    "x\ty\r1\t2\r3\t4\r",
    "x,y\r\r\n1,2\r\r\n3,4\r\r\n",
    "x|y\n1|2\n3|4\n",
    "  x   y\n  1   2\n  3\t4\n",
    "x\ty\n1\t\t2\n3\t\t4\n",
    "sep=;\nx;y\n1;2\n3;4\n",
    " x , y \n 1 , 2 \n 3 , 4 \n",
    '"x","y"\n"1", "2"\n"3" ,"4"\n',
    "x,y,\n1,2,\n\n3,4,\n,,\n,,\n  \n",
    "x,y\n1,2,\n3,4,,\n",
    "# x y\n1 2\n3 4\n",
    "# x y\n1,2\n3,4\n",
    "#x,y\n1,2\n3,4\n",
    "% x y\n1 2 # first\n3 4\n",
    "```csv\nx,y\n1,2\n3,4\n```\n",
    "| x | y |\n|:--|--:|\n| 1 | 2 |\n| 3 | 4 |\n",
    "x    y\n---- ----\n1    2\n3    4\n",
    "x,y\n1,2\n3,4\n\x1a",
  ])("%j, with no warning", (text) => {
    expect(read(text)).toEqual(XY);
    expect(parseTable(text).warnings).toEqual([]);
  });

  test.each<[string, string]>([
    ["Cooling, day 2\n\nx,y\n1,2\n3,4\n", 'line 1 ("Cooling, day 2") above'],
    ['"Run 5" on the 3" tube\nx,y\n1,2\n3,4\n', "line 1 "],
    ["Cooling, day 2, cold\n\n# x,y\n1,2\n3,4\n", "line 1 "],
    ["Sample A\nx y\n1 2\n3 4\n", "line 1 "],
    ["Model,Scope\nRate,100\nGain,2\nOffset,3\nDelay,4\nx,y\n1,2\n3,4\n", "lines 1-5 "],
    ["Date,2024-01-01\nx,y\n1,2\n3,4\n", "line 1 "],
    ["2 2\nx y\n1 2\n3 4\n", "line 1 "],
    ["[Settings]\nmode=fast\n[Data]\nx;y\n1;2\n3;4\n", "lines 1-3 "],
    ["gain,offset\n7,8\n\nx,y\n1,2\n3,4\n", "lines 1-2 "],
    ["Inputs,\nx,y\n1,2\n3,4\n", "line 1 "],
    ['x,y\n1,2\n# 9,"9\n3,4\n', "line 3 "],
    ["x,y\n1,2\n-- paused --\n3,4\n", "line 3 "],
    ["x,y\n1,2\nx,y\n3,4\n", 'line 3 ("x,y") as repeats'],
    ["Run 1\nx,y\n1,2\n\nRun two\nx,y\n3,4\n", "line 6 "],
    ["Run one\nx y\n1 2\n\nSecond run here\nx y\n3 4\n", "line 6 "],
    ["x,y\n1,2\n3,4\nEnd of data\n", 'line 4 ("End of data") as a footer'],
    ["x,y\n1,2\n3,4\nTotal,6\n", "line 4 "],
    ["x,y\n1,2\n3,4\n\nslope,1\nR2,1\n", "lines 5-6 "],
    ["x,y\n1,2\n3,4\n\nslope,offset\n1,1\n", "as another table"],
    ["x,y\n1,2,check this\n3,4\n", "Line 2 "],
  ])("%j, with a warning", (text, warning) => {
    expect(read(text)).toEqual(XY);
    expect(warningsOf(parseTable(text))).toContain(warning);
  });

  test("a last line with no line end is whole if its number is", () => {
    expect(parseTable(`x,y\n${"1.5,12.25\n".repeat(9)}2.5,1.25`).warnings).toEqual([]);
    expect(parseTable(`x,y\n${"1.5,12.25\n1.5,2.5\n".repeat(9)}2.5,1`).warnings).toEqual([]);
  });

  test("below settings that are longer than the first sample", () => {
    const settings = Array.from({ length: 3000 }, (_, index) => `Setting ${index},${index}\n`).join("");
    expect(read(`${settings}x,y\n${"1,2\n".repeat(200)}`).y).toEqual(Array(200).fill(2));
  });

  test.each([
    "1,2\n3,4",
    "1 2\n3 4",
    "1, 2\n3, 4",
    "# made on day 5 of May\n1 2\n3 4",
    "Model,Scope\nRate,100\n\n1,2\n3,4",
  ])("%j, with no header", (text) => expect(read(text)).toEqual(NUMBERED));
});

describe("encodings", () => {
  const text = "t,€ µ°\n1,2\n";
  const little = Buffer.from(text, "utf16le");
  const western = Buffer.from("t,\x80 \xb5\xb0\n1,2\n", "latin1");

  test.each<[string, Uint8Array]>([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["UTF-16LE with no mark", little],
    ["UTF-16BE with no mark", Buffer.from(little).swap16()],
    ["Windows-1252", western],
  ])("%s", (_, bytes) => expect(read(bytes)).toEqual({ t: [1], "€ µ°": [2] }));

  test("another code page is pointed out, and read on request", () => {
    const cyrillic = Buffer.from("t,\xc2\xf0\xe5\xec\xff\n1,2\n", "latin1");
    expect(warningsOf(parseTable(cyrillic))).toMatch(/encoding: /);
    expect(parseTable(cyrillic, { encoding: "windows-1251" }).names).toEqual(["t", "Время"]);
  });

  test("characters and line ends may straddle chunks", () => {
    for (let padding = 0; padding < 9; padding++) {
      const data = parseTable(Buffer.from(`x,${"n".repeat(padding + 1)}\r\n${"1,€é\r\n".repeat(9000)}`));
      expect([...new Set(data.labels(data.names[1])), data.place(8999)]).toEqual(["€é", "line 9001"]);
    }
  });
});

describe("headers", () => {
  test.each([
    ["time,v\ns,mV\n1,2\n", ["s", "mV"]],
    ["time,v\n[s],(furlongs)\n1,2\n", ["s", "furlongs"]],
    ["# time v\n# s km/h\n1 2\n", ["s", "km/h"]],
    ["time,v\n-,-\n1,2\n", [undefined, undefined]],
    ["time;v\n;°C\n1;2\n", [undefined, "°C"]],
    ["time,v\nms,V\nSmp,Avg\n1,2\n", ["ms", "V"]],
  ])("units in %j", (text, units) => {
    const data = parseTable(text);
    expect(columnsOf(data)).toEqual({ time: [1], v: [2] });
    expect([data.unit("time"), data.unit("v")]).toEqual(units);
  });

  test.each([
    ["Model,Scope\nangle,counts\n1,2\n", ["angle", "counts"]],
    ["Sample,B\nV,I\n1,2\n", ["V", "I"]],
    ["Time (s)   Cell voltage\n1.5   2.5\n", ["Time (s)", "Cell voltage"]],
    ["Time (s) Voltage (V)\n1.5 2.5\n", ["Time (s)", "Voltage (V)"]],
    ["y,y,y_2, y \n1,2,3,4\n", ["y", "y_3", "y_2", "y_4"]],
    ['"mass,\n kg",y\n1,2\n', ["mass, kg", "y"]],
    ["nm,10,20\n1,2,3\n4,5,6\n", ["nm", "10", "20"]],
    [",400,450\n0.5,1,2\n1.5,3,4\n", ["1", "400", "450"]],
    ["Na,K\n1,2\n", ["Na", "K"]],
  ])("names in %j", (text, names) => expect(parseTable(text).names).toEqual(names));

  test.each([",x,y\n0,1,2\n1,3,4\n", '"","x","y"\n"1",1,2\n"2",3,4\n', '"x" "y"\n"1" 1 2\n"2" 3 4\n'])(
    "the index in %j is not among the numeric columns",
    (text) => {
      expect(parseTable(text).numericNames).toEqual(["x", "y"]);
      expect(read(text)).toMatchObject(XY);
    },
  );
});

describe("delimiters", () => {
  test.each<[string, object]>([
    ["x\n1,5\n2,75\n", { x: [1.5, 2.75] }],
    ["1,5;2,5\n3,5;4,5\n", { 1: [1.5, 3.5], 2: [2.5, 4.5] }],
    ["1,5 2,5\n3,5 4,5\n", { 1: [1.5, 3.5], 2: [2.5, 4.5] }],
    ["1 100\n2 200\n", { 1: [1, 2], 2: [100, 200] }],
    ["x,n\n1,a;2\n2,b;3\n", { x: [1, 2], n: ["a;2", "b;3"] }],
    ["run 1\t2.5\nrun 2\t3.5\n", { 1: ["run 1", "run 2"], 2: [2.5, 3.5] }],
    ["name      x\nrun A  1.5\nrun B  2.5\n", { name: ["run A", "run B"], x: [1.5, 2.5] }],
    ['x\tn\ty\n1\t\t"2"\n', { x: [1], n: [""], y: [2] }],
    ['x,n\n1,"a\nb"\n2,"c ""d"", e"\n3,5" tube\n', { x: [1, 2, 3], n: ["a\nb", 'c "d", e', '5" tube'] }],
    ["id,y\n#1,2\n#2,3\n", { id: ["#1", "#2"], y: [2, 3] }],
    ["x,y\nNA,NA\n3,4\n", { x: [NaN, 3], y: [NaN, 4] }],
    ["n,y\na,NA\nb,-\nc,4\n", { n: ["a", "b", "c"], y: [NaN, NaN, 4] }],
    ["y\nnull\n4\n", { y: [NaN, 4] }],
    ["x,y\n#N/A,2\n3,4\n", { x: [NaN, 3], y: [2, 4] }],
    ["g,y\nmin,1\nmax,2\nmin,3\nmax,4\n", { g: ["min", "max", "min", "max"], y: [1, 2, 3, 4] }],
  ])("%j", (text, expected) => expect(read(text)).toEqual(expected));
});

describe("a faulty row is never dropped or shifted in silence", () => {
  const rows = ["1,2", "3,4", "5,6", "7,8", "9,10"];

  test.each([0, 1, 2, 3, 4])("a word in row %i", (at) => {
    for (const [faulty, name] of [
      ["oops,1", "x"],
      ["1,oops", "y"],
      ["1O,1", "x"],
    ]) {
      const data = parseTable(`x,y\n${rows.with(at, faulty).join("\n")}\n`);
      expect(refusal(() => data.column(name))).toContain(`Line ${at + 2}, column "${name}"`);
    }
  });

  test.each<[string, RegExp]>([
    ["x,y\n1,2\nbad,worse\n3,4\n5,6\n7,8\n", /Line 3, column "x"/],
    ["x,y\nERR,ERR\n1,2\n", /Line 2, column "x"/],
    ["n,y\na,oops\na,2\nb,3\n", /Line 2, column "y"/],
    ["1,oops\n2,3\n4,5\n", /Line 1, column "2"/],
    ["x\n1\n2\noops\n3\n4\n5\n6\n7\n", /Line 4/],
    ["x,y\n1,5,2,5\n2,5,3,5\n", /ragged-row.*decimal comma/],
    ["x,y\n1,2\n3,1,234\n", /ragged-row: Line 3/],
    ["x y z\n1 2 3\n4 6\n7 8 9\n", /ragged-row: Line 3/],
    ["x,y,z\n1,2,3\n4,5", /cut-off: Line 3/],
    ['x,n\n1,"a\n2,b\n', /open-quote: Line 2/],
    ['x,n\n1,"a\n2,b\n3,"c\n', /open-quote: Line 2/],
  ])("case %#", (text, message) => expect(refusal(() => read(text))).toMatch(message));

  test.each<[string, RegExp]>([
    ["x,y,z\n1,2,3\n4,5\n7,8,9\n", /Line 3.*too few cells/],
    ['x,y,n\n1,2,"\n3,4,"\n5,6,a\n', /Line 2.*stray quotes/],
    ["n,y\na,1\nb,2\nc,3\nd,4\nYhteensä,10\n", /Line 6.*sums.*skipFooter: 1/],
    ["0,1,2\n0.5,1.5,2.5\n", /Line 1.*header: true/],
    ["oops,2\n3,4\n", /Line 1.*header: false/],
    ["n,y\na,1\nb,2\nSubtotal,3\nc,4\n", /Line 4.*"Subtotal" were read as data/],
    ["date,y\n45306,1\n45325,2\n", /days since 1900/],
    [`x,y\n${"1.5,1.234e-05\n".repeat(9)}2.5,1.234`, /Line 11.*may be cut off/],
    [`x;y\n${"1;12,25\n".repeat(9)}2;1`, /Line 11.*may be cut off/],
  ])("%j has a warning", (text, message) => expect(warningsOf(parseTable(text))).toMatch(message));
});

describe("options override the guesses", () => {
  test.each<[string, ReadOptions, object]>([
    ["x:y\n1:2\n3:4\n", { delimiter: ":" }, XY],
    ["1,5\n", { delimiter: "none" }, { 1: [1.5] }],
    ["0,1\n1,2\n3,4\n", { header: true }, { 0: [1, 3], 1: [2, 4] }],
    ["x,y\n1,2\n3,4\n", { header: false }, NUMBERED],
    ["a,b\n5,6\n7,8\n9,9\nx,y\n1,2\n3,4\n", { skipRows: 4 }, XY],
    ["x,y\n1,2\n3,4\n4,6\n\n", { skipFooter: 1 }, XY],
    ["n,y\na,1\nmean,2\n", { skipFooter: 0 }, { n: ["a", "mean"], y: [1, 2] }],
    ["x,y\nfurlongs,fathoms\n1,2\n3,4\n", { unitsRow: true }, XY],
    ["a,b\nm,s\n1,2\n", { unitsRow: false }, { m: [1], s: [2] }],
    ["x,y\n1,2\nREM 5,6\n3,4\n", { comment: "REM" }, XY],
    ["n,y\na,1\n#2,2\n", { comment: "" }, { n: ["a", "#2"], y: [1, 2] }],
    ['["x"],y\n1,2\n', { format: "text" }, { '["x"]': [1], y: [2] }],
  ])("%j with %j", (text, options, expected) => expect(read(text, options)).toEqual(expected));

  test.each<[object, RegExp]>([
    [{ delimeter: ";" }, /Did you mean "delimiter"/],
    [{ delimiter: "." }, /delimiter/],
    [{ skipRows: -1 }, /whole number/],
    [{ encoding: "klingon" }, /encoding "klingon" is unknown/],
  ])("%j is refused", (options, message) =>
    expect(refusal(() => parseTable(Buffer.from("1"), options))).toMatch(message),
  );
});

describe("what is no table", () => {
  test.each<[string, string | Uint8Array, RegExp]>([
    ["nothing", "", /no-data.*empty/],
    ["a header alone", "x,y\n", /no-data.*no rows of numbers/],
    ["a web page", "<!doctype html>\n<title>Not found</title>\n", /no-data.*<!doctype/],
    ["noise", Uint8Array.from({ length: 4000 }, (_, at) => (at * 7919) % 256), /binary-file/],
    ["a picture", Buffer.from("\x89PNG\r\n", "latin1"), /PNG picture/],
    ["a workbook", Buffer.from("PK\x03\x04"), /readTable/],
    ["an endless line", "1".repeat(4_100_000), /too-large.*4,000,000 characters/],
    ["nearly empty rows", `${"1,".repeat(15_000)}\n${"1\n".repeat(1e5)}`, /ragged-row/],
    ["too many columns", `${"1,".repeat(20_001)}\n`, /too-large.*20,000 columns/],
  ])("%s", (_, input, message) => expect(refusal(() => parseTable(input))).toMatch(message));
});

// Simulated files. The expected cells are copied from their text.
test.each<[string, number, Record<string, number>]>([
  ["decimal-comma", 20, { temp: 97.5, ohm: 137.8227, dohm: 0.05 }],
  ["instrument-header", 60, { TIME: 0.0059, CH1: 3.271013, CH2: -0.01374383 }],
  ["fortran-exponents", 24, { r: 50, density: 1.058842e-3, ddensity: 2.09e-5 }],
  ["missing-cells", 31, { conc: 15, v: 9.865478, dv: 0.392, room: NaN }],
])("%s.csv", (name, rows, lastRow) => {
  const data = parseTable(readFileSync(new URL(`fixtures/${name}.csv`, import.meta.url)));
  expect(data.rows).toBe(rows);
  expect(Object.fromEntries(data.names.map((column) => [column, data.column(column).at(-1)]))).toEqual(lastRow);
});

describe("rows and labels that look like something else", () => {
  test.each(["n.d.,n.d.", "OVER,NA", "ND,<LOD"])("%s below the header is data", (first) => {
    const data = parseTable(`x,y\n${first}\n1,2\n2,4\n3,6.1\n`);
    expect([data.names, data.rows]).toEqual([["x", "y"], 4]);
    expect(refusal(() => data.column("x"))).toMatch(/^not-a-number: Line 2/);
  });

  test("a header that is one name short, above numbered rows", () => {
    const data = parseTable("x y\n1 10 2.5\n2 20 3.5\n");
    expect(columnsOf(data)).toMatchObject({ x: [10, 20], y: [2.5, 3.5] });
    expect(warningsOf(data)).toMatch(/"x y" is one name short/);
    expect(parseTable("x y\n1 10 2.5\n3 20 3.5\n").names).toEqual(["1", "2", "3"]);
  });

  test.each([
    [",", 3],
    [",", 20_000],
    [" ", 20_000],
  ])("1.10 is another label than 1.1, between %j and after %i rows", (gap, rows) => {
    const data = parseTable(`g${gap}y\n${`1.1${gap}2.50\n`.repeat(rows)}1.10${gap}3.25\n`);
    expect([...new Set(data.labels("g")), ...new Set(data.column("g"))]).toEqual(["1.1", "1.10", 1.1]);
  });

  test("but not in a column of fixed width, nor 1.0 than 1", () => {
    const data = parseTable("g,h\n0.50,1\n0.25,1.0\n");
    expect([...data.labels("g"), ...data.labels("h")]).toEqual(["0.5", "0.25", "1", "1"]);
  });
});

describe("what pandas and loggers write", () => {
  test("a first row of 0,1 is doubted unless the curve runs on from it", () => {
    expect(warningsOf(parseTable("0,1\n1.0,97.1\n2.0,94.2\n3.0,91.1\n"))).toMatch(/Line 1.*header: true/);
    expect(parseTable("0,1\n1,0.61\n2,0.37\n3,0.22\n").warnings).toEqual([]);
  });

  test("a name in the file wins over the number of an unnamed column", () => {
    expect(read(",0,1\n0,1.5,7\n1,2.5,9\n")).toEqual({ column1: ["0", "1"], 0: [1.5, 2.5], 1: [7, 9] });
  });

  test("a printed data frame keeps its names, and a title is not taken for them", () => {
    expect(read("   x    y\n0  1  2.5\n1  3  4.5\n")).toMatchObject({ x: [1, 3], y: [2.5, 4.5] });
    expect(parseTable("My data\n0  1  2.5\n1  3  4.5\n").names).toEqual(["1", "2", "3"]);
  });

  test("the delimiter that fits the header wins over the spaces in a cell", () => {
    const data = parseTable("time,y\n2024-03-10 12:00:00 CET,2\n2024-03-10 12:01:00 CET,4\n");
    expect([...data.column("y")]).toEqual([2, 4]);
    expect(refusal(() => data.column("time"))).toMatch(/line 2.*nor a date.*14:30\+01:00/i);
  });

  test("Campbell's four header lines", () => {
    const head = '"TOA5","st","CR1000","123"\n"TIMESTAMP","RECORD","T"\n"TS","RN","Deg C"\n"","","Avg"\n';
    const rows = '"1970-01-01 00:01:00",1,2.5\n"1970-01-01 00:02:00",2,4.5\n';
    expect(read(head + rows)).toEqual({ TIMESTAMP: [60, 120], RECORD: [1, 2], T: [2.5, 4.5] });
  });

  test("labels that start with # get their remedy", () => {
    expect(warningsOf(parseTable("g,y\nblank,1\nblank,2\n#1,3\n"))).toMatch(/line 4.*comment: ""/);
    expect(warningsOf(parseTable("x,y\n1,1\n2,2\n#3,3\n"))).not.toMatch(/comment:/);
  });
});
