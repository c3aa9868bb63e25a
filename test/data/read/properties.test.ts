import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scanNumber, withCodes } from "../../../src/data/read/text/scan-number.js";
import { parseTable } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { columnsOf } from "../read.js";

const digits = (least: number, most: number) =>
  fc.string({ unit: fc.constantFrom(..."0123456789".split("")), minLength: least, maxLength: most, size: "max" });
const numeral = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc.integer().map(String),
  fc
    .tuple(fc.constantFrom("", "-", "+"), digits(1, 12), digits(0, 14), fc.option(fc.integer({ min: -30, max: 30 })))
    .map(([sign, whole, fraction, power]) => `${sign}${whole}.${fraction}${power === null ? "" : `E${power}`}`),
);

function scan(text: string): number {
  const values = new Float64Array(1);
  return scanNumber(withCodes(`${text}\n`), 0, ".".charCodeAt(0), values, 0) === text.length ? values[0] : NaN;
}

test("the number scanner agrees with Number bit for bit, also next to the midpoint of two doubles", () => {
  const random = new Random(1);
  const texts = [
    "9007199254740993",
    "9007199254740993.0001",
    "4503599627370497.5",
    "-0.0",
    "1e23",
    "4.9e-324",
    "1e999",
  ];
  for (let count = 0; count < 20_000; count++) {
    const value = random.uniform() * 10 ** (random.integer(24) - 8);
    // An odd multiple of 2^-53 between 1 and 2 is a midpoint; its decimal digits are cut to 17 to 22.
    const midpoint = String((2n ** 53n + BigInt(2 * random.integer(2 ** 30) + 1) * 4194303n) * 5n ** 53n);
    texts.push(String(value), value.toExponential(18), `1.${midpoint.slice(1, 17 + random.integer(6))}`);
  }
  expect(texts.filter((text) => !Object.is(scan(text), Number(text)))).toEqual([]);
});

test("the fast path agrees with csv-parse and Number bit for bit", () => {
  const cell = fc.oneof(
    { arbitrary: numeral, weight: 8 },
    { arbitrary: numeral.chain((text) => fc.constantFrom(` ${text}`, `${text} `, `"${text}"`, "")), weight: 1 },
  );
  const label = fc.constantFrom("a", "é b", '"a"', '"c,;d"', '"e""f"', '"g\nh"', "");
  const row = fc.tuple(numeral, cell, label, cell);
  const property = fc.property(
    fc.array(row, { minLength: 1, maxLength: 60, size: "max" }),
    fc.constantFrom(",", ";", "\t"),
    (rows, delimiter) => {
      // The fast path starts after the sample and the first survey, which the long first rows get out of the way.
      const lead = Array.from({ length: 1200 }, () => ["0.25", "0.25", "a rather long label", "0.25"]);
      const text = [["x", "y", "n", "z"], ...lead, ...rows, ...rows]
        .map((cells) => `${cells.join(delimiter)}\n`)
        .join("");
      const records = parse(text, { delimiter, trim: true, from: 2 });
      const numbers = (index: number) => records.map((cells) => (cells[index] === "" ? NaN : Number(cells[index])));
      const expected = { x: numbers(0), y: numbers(1), n: records.map((cells) => cells[2]), z: numbers(3) };
      expect(columnsOf(parseTable(text))).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 25 });
});

const dialect = fc
  .record({
    delimiter: fc.constantFrom(",", ";", "\t", "|", " ", "   "),
    decimal: fc.constantFrom(".", ","),
    style: fc.constantFrom("plain", "exponent", "fortran", "thousands", "percent"),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    encoding: fc.constantFrom("utf8", "marked", "utf16le", "utf16be", "latin1"),
    header: fc.constantFrom("plain", "hash", "units", "none"),
    above: fc.subarray(["Cooling of sample 7, second try", "# gain: 2.5", "Operator: none", ""]),
    below: fc.subarray(["", "End of the run", "# 12 rows"]),
    missing: fc.constantFrom("", "NA", "NaN", "#N/A", "null"),
    quoteAll: fc.boolean(),
    trailing: fc.boolean(),
    labels: fc.boolean(),
    repeats: fc.constantFrom(...Array<number>(15).fill(1), 400),
  })
  .filter(({ header, above }) => header !== "none" || above.length === 0);
type Dialect = typeof dialect extends fc.Arbitrary<infer Value> ? Value : never;

function spell(hundredths: number, { style, decimal }: Dialect): string {
  const value = hundredths / 100;
  const text = {
    plain: value.toFixed(2),
    exponent: value.toExponential(8),
    fortran: value.toExponential(8).replace("e", "D"),
    thousands: value.toLocaleString("en", { minimumFractionDigits: 2 }),
    percent: `${value.toFixed(2)}%`,
  }[style];
  return decimal === "." ? text : text.replace(/[.,]/g, (mark) => (mark === "." ? "," : "."));
}

function write(names: string[], rows: string[][], form: Dialect): Uint8Array {
  const spaced = form.delimiter.startsWith(" ");
  const quote = (cell: string) => (form.quoteAll || cell.includes(form.delimiter[0]) ? `"${cell}"` : cell);
  const line = (cells: string[]) =>
    cells.map((cell) => quote(cell || (spaced ? "NA" : ""))).join(form.delimiter) +
    (form.trailing ? form.delimiter : "");
  const units = names.map((name) => (name === "run" ? "-" : "µm"));
  const header = { plain: [line(names)], hash: [`# ${line(names)}`], units: [line(names), line(units)], none: [] };
  const text = [...form.above, ...header[form.header], ...rows.map(line), ...form.below, ""].join(form.lineEnd);
  if (form.encoding === "utf8" || form.encoding === "latin1") return Buffer.from(text, form.encoding);
  if (form.encoding === "marked") return Buffer.from(`\ufeff${text}`);
  const wide = Buffer.from(`\ufeff${text}`, "utf16le");
  return form.encoding === "utf16le" ? wide : wide.swap16();
}

test("a random table in a random dialect reads back", () => {
  const value = fc.integer({ min: -9_999_999, max: 9_999_999 });
  const cell = fc.option(value, { freq: 4 });
  const rows = fc.array(fc.tuple(cell, cell, cell), { minLength: 2, maxLength: 12 });
  const property = fc.property(rows, fc.tuple(value, value, value), dialect, (gappy, full, form) => {
    // A row of empty cells is a blank line; and with no header, a first row with gaps may be one.
    const filled = gappy.filter((row) => row.some((entry) => entry !== null) || form.missing !== "");
    const once = form.header === "none" ? [full, ...filled, full] : [...filled, full];
    const values = Array.from({ length: form.repeats }, () => once).flat();
    const runs = values.map((_, row) => ["été 1", "B"][row % 2]);
    const names = [...(form.labels ? ["run"] : []), "time", "größe", "err"];
    const cells = values.map((row, at) => [
      ...(form.labels ? [runs[at]] : []),
      ...row.map((cell) => (cell === null ? form.missing : spell(cell, form))),
    ]);
    const numbers = [0, 1, 2].map((index) => values.map((row) => (row[index] ?? NaN) / 100));
    const expected = [...(form.labels ? [runs] : []), ...numbers];
    const keys = form.header === "none" ? names.map((_, index) => index + 1) : names;
    expect(columnsOf(parseTable(write(names, cells, form)))).toEqual(
      Object.fromEntries(keys.map((key, at) => [key, expected[at]])),
    );
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});
