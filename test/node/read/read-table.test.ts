import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { tableFromArrays, tableToIPC } from "apache-arrow";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { afterAll, describe, expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { readTable } from "../../../src/node/index.js";
import { scratch } from "../../cli/run.js";
import { columnsOf, refusal, warningsOf } from "../../data/read.js";

const folder = scratch(afterAll);

/** Written by fixtures/make.py, where the expected values stand. */
const fixture = (name: string) => new URL(`fixtures/${name}`, import.meta.url);
const readBytes = (bytes: Uint8Array) => readTable(Readable.from([bytes]));
const CSV = "x;µ\r\n1;2,5\r\n3;4,5\r\n";
const COLUMNS = { x: [1, 3], µ: [2.5, 4.5] };

describe("text", () => {
  test("from a file, with its name and with progress", async () => {
    const path = join(folder, "long.xlsx");
    const text = `x,y\n${"0.125,2.5\n".repeat(60_000)}`;
    writeFileSync(path, text);
    const calls: unknown[] = [];
    const data = await readTable(path, { onProgress: (...call) => calls.push(call) });
    expect([data.rows, data.source, data.place(59_999), data.column("y").at(-1)]).toEqual([
      60_000,
      path,
      "line 60001",
      2.5,
    ]);
    expect(calls.length).toBeGreaterThan(1);
    expect(calls.at(-1)).toEqual([text.length, text.length]);
  });

  test("from a stream that gives one byte at a time", async () => {
    const bytes = Array.from(Buffer.from(`\ufeff${CSV}`, "utf16le"), (byte) => Uint8Array.of(byte));
    expect(columnsOf(await readTable(Readable.from(bytes)))).toEqual(COLUMNS);
  });

  test("packed with gzip, as is JSON", async () => {
    expect(columnsOf(await readBytes(gzipSync(CSV)))).toEqual(COLUMNS);
    expect(columnsOf(await readBytes(gzipSync(JSON.stringify(COLUMNS))))).toEqual(COLUMNS);
  });
});

describe("Parquet and Arrow", () => {
  test.each(["types.parquet", "types.feather"])("%s", async (name) => {
    const data = await readTable(fixture(name));
    expect(columnsOf(data)).toMatchObject({
      x: [0.5, NaN, 2.25],
      count: [1, 2, 2 ** 40],
      single: [1.5, 2.5, NaN],
      price: [1.25, -3.5, NaN],
      when: [Date.UTC(2024, 0, 2, 3, 4, 5) / 1000 + 250e-6, NaN, -86_400],
      day: [Date.UTC(2024, 0, 2) / 1000, 86_400, NaN],
      clock: [90, 43_200, NaN],
      run: ["a", "", "b"],
      ok: [1, 0, NaN],
    });
    expect(warningsOf(data)).toMatch(/^Passed over "trace"/);
    expect([data.kind("when"), data.kind("day")]).toEqual(["date", "date"]);
  });

  test.each(["stream", "file"] as const)("an Arrow %s of several batches", async (form) => {
    const part = tableFromArrays({ x: Float64Array.of(1, 3), µ: Float64Array.of(2.5, 4.5) });
    const bytes = tableToIPC(part.slice(0, 1).concat(part.slice(1)), form);
    expect(columnsOf(await readBytes(bytes))).toEqual(COLUMNS);
  });

  test("Feather as pandas packs it", async () => {
    const { x } = columnsOf(await readTable(fixture("lz4.feather")));
    expect(x).toEqual(Array.from({ length: 30_000 }, (_, row) => (row % 7) + 0.5));
  });
});

describe("xlsx", () => {
  test("takes the first sheet with numbers, and says that there is another", async () => {
    const data = await readTable(fixture("book.xlsx"));
    expect(columnsOf(data)).toEqual({
      when: [1, 2, 7].map((second) => Date.UTC(2024, 2, 1, 12, 0, second) / 1000),
      elapsed: [90_001, 90_002, 90_007],
      T: [80.125, 70.375, 61.625],
      typed: [1.5, 2.5, 3],
    });
    expect(data.unit("T")).toBe("°C");
    expect(warningsOf(data)).toMatch(/sheet: "Run 2".*\n.*row 1 .*row 8 /);
  });

  test.each(["run 2", 3, "3"])("takes the sheet %j", async (sheet) => {
    const data = await readTable(fixture("book.xlsx"), { sheet });
    expect(refusal(() => data.column("y"))).toMatch(/row 3, column "y": "oops"/);
  });

  test("gives the same durations in the date system of 1904", async () => {
    const cells = [3600, 97_200].map((seconds, y) => [{ value: seconds / 86_400, format: "[h]:mm:ss" }, { value: y }]);
    const plain = await writeWorkbook([[{ value: "t" }, { value: "y" }], ...cells]).toBuffer();
    const parts = unzipSync(plain);
    const workbook = strFromU8(parts["xl/workbook.xml"]).replace(
      /<workbookPr\b[^>]*>|(?=<bookViews|<sheets)/,
      '<workbookPr date1904="1"/>',
    );
    const shifted = zipSync({ ...parts, "xl/workbook.xml": strToU8(workbook) });
    for (const bytes of [plain, shifted]) expect([...(await readBytes(bytes)).column("t")]).toEqual([3600, 97_200]);
  });

  test("gives times to the millisecond", async () => {
    const data = await readTable(fixture("written.xlsx"), { sheet: "times" });
    const expected = Array.from({ length: 40 }, (_, k) => Date.UTC(2024, 2, 1, 12, 0, 15, 25 * k + (k % 3)) / 1000);
    expect([...data.column("when")]).toEqual(expected);
  });

  test("says that a formula has no result", async () => {
    const data = await readTable(fixture("written.xlsx"), { sheet: "formulas" });
    expect([...data.column("y")]).toEqual([2, NaN, 6]);
    expect(warningsOf(data)).toMatch(/cell C2: "=A2\*2" is a formula that was saved without its result.* All 4 /);
    expect(refusal(() => data.column("twice"))).toMatch(/^formula-without-result: .*"=A2\*2"/);
    expect((await readTable(fixture("written.xlsx"), { sheet: "times" })).warnings).toEqual([]);
    await expect(readTable(fixture("written.xlsx"), { sheet: "bare" })).rejects.toThrow(/no rows.*cell A2: "=1\+1"/);
  });

  test("lists the sheets when one is unknown", async () => {
    await expect(readTable(fixture("book.xlsx"), { sheet: "Run 3" })).rejects.toThrow(/"Notes", "Run 1" and "Run 2"/);
  });
});

describe("refusals", () => {
  test("a missing file and a folder", async () => {
    await expect(readTable(join(folder, "none.csv"))).rejects.toThrow(/none.csv: there is no such file/);
    await expect(readTable(folder)).rejects.toThrow(/it is a folder/);
  });

  test.each(["book.xlsx", "types.parquet", "types.feather"])("%s cut off", async (name) => {
    await expect(readBytes(readFileSync(fixture(name)).subarray(0, -300))).rejects.toMatchObject({
      code: "damaged-file",
    });
  });

  test("Arrow with a byte too many", async () => {
    const bytes = readFileSync(fixture("types.feather"));
    for (const at of [500, 807, 900, 1200]) {
      const shifted = Buffer.concat([bytes.subarray(0, at), Buffer.of(44), bytes.subarray(at)]);
      await expect(readBytes(shifted)).rejects.toMatchObject({ code: "damaged-file" });
    }
  });

  test("Parquet with a damaged schema", async () => {
    const bytes = readFileSync(fixture("types.parquet"));
    // The field after the name counts the children; 5 encodes -3.
    bytes[bytes.lastIndexOf("\x05trace\x15\x02\x15") + 7] = 5;
    await expect(readBytes(bytes)).rejects.toThrow(/do not match its schema/);
  });

  test("gzip cut off", async () => {
    await expect(readBytes(gzipSync(CSV).subarray(0, -6))).rejects.toMatchObject({ code: "damaged-file" });
  });

  test("gzip that unpacks out of all proportion", async () => {
    const endless = Buffer.concat(Array(1000).fill(gzipSync("1000000,2000000\n".repeat(25e4))));
    await expect(readBytes(endless)).rejects.toThrow(/300 times its size/);
  });

  test("a workbook that would not fit in memory", async () => {
    await expect(readTable(fixture("stray-cell.xlsx"))).rejects.toMatchObject({ code: "too-large" });
    const book = Buffer.from(zipSync({ "xl/workbook.xml": Buffer.from("<workbook/>") }, { level: 0 }));
    // The unpacked size in the first entry of the zip's directory.
    book.writeUInt32LE(2e9, book.indexOf("PK\x01\x02") + 24);
    await expect(readBytes(book)).rejects.toThrow(/500,000,000 bytes when unpacked/);
  });

  test("a zip archive that is no workbook", async () => {
    await expect(readBytes(zipSync({ "a.csv": Buffer.from(CSV) }))).rejects.toThrow(/not an xlsx workbook/);
  });
});
