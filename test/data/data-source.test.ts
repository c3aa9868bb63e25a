import { decimal, tableFromArrays as flechetteTable } from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import { describe, expect, test } from "vitest";
import { DataSource, parseTable, TupleCut } from "../../src/index.js";
import { columnsOf, refusal } from "./read.js";

const from = (input: unknown) => DataSource.from(input as DataSource);

describe("DataSource.from", () => {
  test("shares Float64Array columns, and passes a DataSource through", () => {
    const x = Float64Array.of(1, 2);
    const data = from({ x });
    expect(data.column("x")).toBe(x);
    expect(from(data)).toBe(data);
  });

  test("converts each kind of value", () => {
    const data = from({
      gaps: [1, null, undefined],
      integers: Int32Array.of(1, 2, 3),
      big: BigInt64Array.of(1n, -2n, 2n ** 60n),
      flags: [true, false, null],
      typed: [" 1.5 ", "2e3", ""],
      when: [new Date(1500), null, new Date(Number.NaN)],
      day: ["1970-01-02", "1970-01-03", null],
      run: ["a", null, "b"],
    });
    expect(columnsOf(data)).toEqual({
      gaps: [1, NaN, NaN],
      integers: [1, 2, 3],
      big: [1, -2, 2 ** 60],
      flags: [1, 0, NaN],
      typed: [1.5, 2000, NaN],
      when: [1.5, NaN, NaN],
      day: [86_400, 172_800, NaN],
      run: ["a", "", "b"],
    });
    expect(["when", "day", "run"].map((name) => data.kind(name))).toEqual(["date", "date", "text"]);
    expect(data.numericNames).not.toContain("run");
  });

  test("takes the keys of all row objects, whatever they are called", () => {
    const data = from(JSON.parse('[{"x":1,"__proto__":5},{"x":2,"constructor":6}]'));
    expect(data.names).toEqual(["x", "__proto__", "constructor"]);
    expect([...data.column("__proto__"), ...data.column("constructor")]).toEqual([5, NaN, NaN, 6]);
    expect(data.has("toString")).toBe(false);
  });

  test("reads tables of apache-arrow and flechette, with their nulls and scales", () => {
    const price = arrow.makeData({
      type: new arrow.Decimal(2, 9, 128),
      length: 2,
      data: Uint32Array.of(125, 0, 0, 0, 7, 0, 0, 0),
    });
    const table = new arrow.Table({
      x: arrow.vectorFromArray([1.5, null], new arrow.Float64()),
      half: arrow.vectorFromArray([0.5, 2], new arrow.Float16()),
      when: arrow.vectorFromArray([new Date(2000), null], new arrow.TimestampMillisecond()),
      price: arrow.makeVector(price),
      run: arrow.vectorFromArray(["a", "b"]),
    });
    const expected = { x: [1.5, NaN], when: [2, NaN], price: [1.25, 0.07], run: ["a", "b"] };
    expect(columnsOf(from(table))).toEqual({ ...expected, half: [0.5, 2] });
    const arrays = { x: [1.5, null], when: [new Date(2000), null], price: [1.25, 0.07], run: ["a", "b"] };
    expect(columnsOf(from(flechetteTable(arrays, { types: { price: decimal(9, 2) } })))).toEqual(expected);
  });

  test.each([
    [{ x: [1, 2], y: [1] }, /unequal-columns.*"y" has 1 values, but "x" has 2/],
    [{ x: [1], y: 5 }, /Column "y" is not an array/],
    [{ x: "12" }, /Column "x" is not an array/],
    [[[1, 2]], /Row 1 .* not an object/],
    [[], /no rows/],
    [{}, /no columns/],
    [null, /not a table/],
    ["decay.csv", /readTable/],
    [Promise.resolve(), /Await/],
  ])("refuses %o", (input, message) => expect(refusal(() => from(input))).toMatch(message));

  test.each(["0x10", "1_000", "1.2.3", [1], {}])("does not take %o for a number", (cell) => {
    expect(refusal(() => from({ x: [1, 2, cell] }).column("x"))).toMatch(/not-a-number: Row 3, column "x"/);
  });
});

describe("a DataSource", () => {
  const data = parseTable("# run 5\nTime,T,t,µ,run\n1,2,3,4,a\n\n5,6,7,oops,b\n8,9,1,2,a\n", { source: "cool.csv" });

  test("finds a name regardless of case only when one column matches", () => {
    expect(["time", "T", "t", "μ", "tim"].map((name) => data.find(name))).toEqual(["Time", "T", "t", "µ", undefined]);
    expect(refusal(() => data.resolve("tiem"))).toMatch(/cool.csv has no column "tiem". Did you mean "Time"/);
    expect(refusal(() => from({ ab: [1], AB: [1] }).resolve("Ab"))).toMatch(/Choose between "ab" and "AB"/);
  });

  test("names the file, line, column and cell of a word, but only when the column is used", () => {
    expect(data.numericNames).toEqual(["Time", "T", "t", "µ"]);
    expect(refusal(() => data.column("µ"))).toMatch(/cool.csv, line 5, column "µ": "oops" is not a number/);
    expect(refusal(() => data.column("run"))).toMatch(/holds text/);
  });

  test("keeps places through a selection and a structured clone", () => {
    const copy = DataSource.fromPlain(structuredClone(data.select([2, 0, 1]).select([0, 1]).toPlain()));
    expect([copy.place(0), copy.place(1), copy.source]).toEqual(["line 6", "line 3", "cool.csv"]);
    expect([...copy.column("µ")]).toEqual([2, 4]);
    expect(copy.warnings).toEqual(data.warnings);
    expect(
      from({ x: [1, 2, 3] })
        .select([2])
        .place(0),
    ).toBe("row 3");
    expect(refusal(() => data.select([3]))).toMatch(/no row 3/);
  });

  test("keeps an ambiguity in a selection that lacks the cell that shows it", () => {
    const selection = parseTable("x\ty\n1\t1,234\n2\t5\n").select([1]);
    expect(refusal(() => selection.column("y"))).toMatch(/ambiguous-number: Column "y": "1,234"/);
  });

  test("gives any column as labels, without merging codes", () => {
    const codes = parseTable("a,b,c,d\n007,12345678901234567,2024-01-02,1.5\n7,12345678901234568,,\n");
    expect(codes.names.map((name) => codes.labels(name))).toEqual([
      ["007", "7"],
      ["12345678901234567", "12345678901234568"],
      ["2024-01-02", ""],
      ["1.5", ""],
    ]);
  });
});

describe("TupleCut", () => {
  test("is inclusive and invertible, and passes no missing value", () => {
    const cut = new TupleCut("t", 1, 2);
    const values = [0.5, 1, 2, 2.5, NaN];
    expect(values.map((value) => cut.accepts(value))).toEqual([false, true, true, false, false]);
    expect(values.map((value) => cut.inverted().accepts(value))).toEqual([true, false, false, true, false]);
    expect(new TupleCut("t").accepts(-Infinity)).toBe(true);
  });

  test("refuses a reversed range and NaN", () => {
    expect(refusal(() => new TupleCut("t", 2, 1))).toMatch(/"t" runs from 2 to 1/);
    expect(refusal(() => new TupleCut("t", NaN))).toMatch(/must be numbers/);
  });
});
