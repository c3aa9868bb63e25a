// The fixtures hold simulated values. fixtures/make-arrays.py writes the arrays.
import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { tableFromIPC } from "@uwdata/flechette";
import { expect, test } from "vitest";
import { DataSource, parseTable } from "../../../src/index.js";
import { readTable } from "../../../src/node/index.js";
import { hippofit } from "../../cli/run.js";

const fixture = (name: string) => `test/node/read/fixtures/${name}`;
const column = async (name: string, wanted: string) => [...(await readTable(fixture(name))).column(wanted)];
const WHEN = Date.UTC(2024, 0, 2, 3, 4, 5) / 1000;

test.each(["chart-tab.xlsx", "old-excel.xls", "open-document.ods"])("reads the workbook %s", async (name) => {
  expect(await column(name, "t")).toEqual([0, 1, 2, 3, 4, 5]);
});

test("takes durations of more than 60 days for seconds", async () => {
  expect((await column("long-durations.xlsx", "t")).at(-1)).toBe(7_200_000);
});

test.each(["Asia/Tokyo", "America/Denver"])("takes ISO date cells for UTC in the zone %s", (zone) => {
  const { stdout } = hippofit(["inspect", fixture("iso-dates.xlsx"), "--json"], { env: { ...process.env, TZ: zone } });
  expect(JSON.parse(stdout).columns[0].min).toBe(Date.UTC(2024, 2, 7, 12) / 1000);
});

test.each([
  ["parquet-decimal.parquet", 1.25, -3.5],
  ["parquet-date.parquet", Date.UTC(2024, 2, 10) / 1000, -86_400],
  ["parquet-time.parquet", 1.5, 3],
])("reads %s, which has only one of the two type annotations", async (name, first, last) => {
  const values = await column(name, "v");
  expect([values[0], values.at(-1)]).toEqual([first, last]);
});

test.each([{}, { useBigIntTimestamp: true, useBigInt: true }, { useDate: true }])(
  "reads encoded Arrow times under %j",
  (options) => {
    const data = DataSource.from(tableFromIPC(readFileSync(fixture("encoded.feather")), options));
    for (const name of ["when", "when_runs"])
      expect([data.kind(name), ...data.column(name)]).toEqual(["date", WHEN, WHEN, NaN]);
    for (const name of ["wait", "wait_runs"]) expect([...data.column(name)]).toEqual([90, 90, 0.001]);
  },
);

test.each(["by-rows.npy", "by-columns.npy", "half.npy"])("reads the matrix in %s", async (name) => {
  expect([await column(name, "1"), await column(name, "2")]).toEqual([
    [0, 1, 2],
    [1.5, -2.25, 4],
  ]);
});

test("reads NumPy records by their fields, and refuses complex numbers", async () => {
  const data = await readTable(fixture("records.npy"));
  expect(["when", "wait", "count"].map((name) => [...data.column(name)])).toEqual([
    [WHEN + 0.5, NaN],
    [5400, 60],
    [-3, 2 ** 40],
  ]);
  expect(data.kind("run")).toBe("text");
  await expect(readTable(fixture("complex.npy"))).rejects.toThrow(/type "<c16"/);
});

test.each([
  ['[{"x": 1},\n {"x": 2},\n]', /Line 2, character 10: JSON does not allow a comma before/],
  ['{\n  // run 4\n  "x": [1, 2]\n}', /Line 2, character 3: JSON does not allow a comment/],
  ['{"url": "http://a,]", "x": [1, 2] /* m */}', /character 35: JSON does not allow a comment/],
])("gives the place and the cause in the JSON %j", (text, message) => {
  expect(() => parseTable(text)).toThrow(message);
});

test.each(["*****", "-1.#IND", "1.#QNAN0", "-nan(ind)"])("takes %s among numbers for a missing value", (cell) => {
  expect([...parseTable(`x,y\n1,2.5\n2,${cell}\n3,4.5\n`).column("y")]).toEqual([2.5, NaN, 4.5]);
});

test("an xls file whose sectors form a ring is refused", async () => {
  const bytes = readFileSync(fixture("old-excel.xls"));
  const [fat, directory] = [bytes.readInt32LE(76), bytes.readInt32LE(48)];
  bytes.writeInt32LE(directory, 512 * (fat + 1) + 4 * directory);
  await expect(readTable(Readable.from([bytes]))).rejects.toThrow(/ring/);
});
