import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { HippofitError, parseTable } from "../../../src/index.js";
import { columnsOf, read, refusal, warningsOf } from "../read.js";

const T = [0.5, 1.5, 2.5, 3.5, 4.5, 5.5];
const U = [10.25, 8.75, 7.25, 6.75, 5.25, 4.75];
const V = [0.125, 0.375, 0.625, 0.875, 1.125, 1.375];
const ROWS = T.map((t, row) => [t, U[row], V[row]]);
const NAMED = { t: T, u: U, v: V };
const NUMBERED = { 1: T, 2: U, 3: V };

const DRESSINGS = {
  commas: (cells) => cells.join(","),
  semicolons: (cells) => cells.join(";"),
  tabs: (cells) => cells.join("\t"),
  spaces: (cells) => cells.join(" "),
  "aligned columns": (cells) => cells.map((cell) => String(cell).padStart(14)).join(""),
};
const lines = (rows, dress = DRESSINGS.commas) =>
  rows.map((row) => `${typeof row === "string" ? row : dress(row)}\n`).join("");
const listed = (text, options?) =>
  parseTable(text, options)
    .toPlain()
    .tables.map(({ first, last, rows, isRead }) => [first, last, rows, isRead]);

describe.each(Object.entries(DRESSINGS))("between %s", (_, dress) => {
  const header = ["t", "u", "v"];

  test.each<[string, unknown[], object]>([
    ["numeric settings of other widths", ["Run 7 of May", [6, 0, 0, 1, 6], [0, 0, 0, 0], ...ROWS], NUMBERED],
    ["a count of the rows", [[6], ...ROWS], NUMBERED],
    ["numeric settings above the names", [[0, 4, 0.5, 1, 2.6], [6], header, ...ROWS], NAMED],
    ["settings as wide as the table, above a marker", [[1, 6, 0], "BEGIN", ...ROWS], NUMBERED],
    [
      "words far above a table without names",
      [["Raman", "shift", "export"], "", "Gain: 2", "Scans: 4", "Dark: no", ">>>", ...ROWS],
      NUMBERED,
    ],
    ["a setting just above a table without names", [["Gain", 2], ["Rate", 100], ...ROWS], NUMBERED],
    ["a label before the names", [["Data:", ...header], ...ROWS], NAMED],
    ["a label before names in a comment", [["# Columns: t", "u", "v"], ...ROWS], NAMED],
    ["a marker below the names", [header, "START", ...ROWS], NAMED],
    ["narrower results below", [header, ...ROWS, "", "Results", [1, 2], ["A", 0.5], ["B", 0.25]], NAMED],
    [
      "a wider table right below",
      [header, ...ROWS, ["n", "a", "b", "c", "d"], [1, 2, 3, 4, 5], [2, 3, 4, 5, 6]],
      NAMED,
    ],
    ["wider numbers below a gap", [header, ...ROWS, "", [1, 2, 3, 4, 5], [2, 3, 4, 5, 6]], NAMED],
    ["a smaller table above", [["a", "b", "c"], [1, 2, 3], [4, 5, 6], "", header, ...ROWS], NAMED],
    ["a faulty table above", [["a", "b"], [1, 2], [4, 5, 6], "", header, ...ROWS], NAMED],
    ["a note that is a number with a unit", [header, ...ROWS, "620nm", "protein.mth"], NAMED],
    [
      "settings between two runs",
      [header, ...ROWS.slice(0, 3), "", ["Run", 2], ["Gain", 5], header, ...ROWS.slice(3)],
      NAMED,
    ],
  ])("%s", (_, rows, expected) => {
    const data = parseTable(lines(rows, dress));
    expect(columnsOf(data)).toEqual(expected);
    if (!String(rows[0]).includes(":")) expect(warningsOf(data)).toContain("Passed over");
  });

  test("each table is listed with its lines, and can be chosen", () => {
    const text = lines(
      ["Title", "", ["a", "b"], [1, 2], [3, 4], "", header, ...ROWS, "", "Fit", ["p", "q"], [5, 6]],
      dress,
    );
    expect(listed(text)).toEqual([
      [3, 5, 2, false],
      [7, 13, 6, true],
      [16, 17, 1, false],
    ]);
    expect([1, 2, 3].map((table) => read(text, { table }))).toEqual([
      { a: [1, 3], b: [2, 4] },
      NAMED,
      { p: [5], q: [6] },
    ]);
    expect(warningsOf(parseTable(text))).toMatch(/lines 3-5, 16-17 .* as another table.*table: 1/);
    expect(refusal(() => read(text, { table: 4 }))).toMatch(/unknown-table: .*3 tables/);
  });
});

describe("several tables", () => {
  test("the larger is read, however far down it begins", () => {
    const text = `a,b\n${"1,2\n".repeat(50_000)}\nx,y\n${"3,4\n".repeat(60_000)}`;
    expect(listed(text)).toEqual([
      [1, 50_001, 50_000, false],
      [50_003, 110_003, 60_000, true],
    ]);
    expect(parseTable(text, { table: 1 }).names).toEqual(["a", "b"]);
    expect(parseTable(text, { header: true }).names).toEqual(["a", "b"]);
  });

  test("each has its own delimiter", () => {
    const text = `a,b\n1,2\n3,4\n\n${lines([["t", "u", "v"], ...ROWS], DRESSINGS["aligned columns"])}\np;q\n1,5;2,5\n`;
    expect([1, 2, 3].map((table) => read(text, { table }))).toEqual([
      { a: [1, 3], b: [2, 4] },
      NAMED,
      { p: [1.5], q: [2.5] },
    ]);
  });

  test("runs with the same names are one table, unless one is chosen", () => {
    const text = "Run 1\nx,y\n1,2\n3,4\n\nRun 2\nx,y\n5,6\n7,8\n";
    expect(listed(text)).toEqual([
      [2, 4, 2, true],
      [8, 9, 2, true],
    ]);
    expect(read(text)).toEqual({ x: [1, 3, 5, 7], y: [2, 4, 6, 8] });
    expect(read(text, { table: 2 })).toEqual({ x: [5, 7], y: [6, 8] });
    expect(parseTable(text, { table: 2 }).place(0)).toBe("line 8");
  });

  test("a repeated header of numbers is no row", () => {
    expect(read("Read 1\n,1,2\nA,0.5,1.5\nB,2.5,3.5\n\nRead 2\n,1,2\nA,4.5,5.5\nB,6.5,7.5\n")[1]).toEqual([
      0.5, 2.5, 4.5, 6.5,
    ]);
  });

  test("comments that name other columns begin another table", () => {
    const text = "# t x\n1 2\n3 4\n\n# t y\n5 6\n7 8\n9 9\n";
    expect([read(text), read(text, { table: 1 })]).toEqual([
      { t: [5, 7, 9], y: [6, 8, 9] },
      { t: [1, 3], x: [2, 4] },
    ]);
  });

  test("the rows of JSON are searched as those of a sheet are", () => {
    const text = JSON.stringify([["a", "b"], [1, 2], [], ["t", "u", "v"], ...ROWS]);
    expect([read(text), read(text, { table: 1 })]).toEqual([NAMED, { a: [1], b: [2] }]);
    expect(refusal(() => read('{"x":[1,2]}', { table: 2 }))).toMatch(/has 1 table,/);
  });
});

describe("names and units", () => {
  test.each<[string, string[], (string | undefined)[]?]>([
    [
      "Time\tSample\tProgram\tSample\n\tWeight\tTemp\tTemp\n1\t2\t3\t4\n",
      ["Time", "Sample Weight", "Program Temp", "Sample Temp"],
    ],
    ["Time   Sample   Program\n       Weight   Temp\n1.5    2.5      3.5\n", ["Time", "Sample Weight", "Program Temp"]],
    ["       Sample   Program\nTime   Temp     Temp\n1.5    2.5      3.5\n", ["Time", "Sample Temp", "Program Temp"]],
    ["A,A,B,B\nx,y,x,y\n1,2,3,4\n", ["x", "y", "x_2", "y_2"]],
    ["Index      t      T\n         [s]   [°C]\n    0    0.5   31.2\n", ["Index", "t", "T"], [undefined, "s", "°C"]],
    ["x-axis,1\nsecond,Volt\n0.5,2\n", ["x-axis", "1"], ["second", "Volt"]],
    ["% Year, Month,  Excess\n\n 1990  1  0.25\n", ["Year", "Month", "Excess"]],
    ['"f (Hz)   Re   Im"\n1,2,3\n', ["f (Hz)", "Re", "Im"]],
    ['f,"B,2"(re),"B,2"(im)\n1,2,3\n', ["f", "B,2(re)", "B,2(im)"]],
    ["Operator: Ann Lee\n1.5 2.5\n", ["1", "2"]],
    ["Detector: QX2\n1.5 2.5\n", ["1", "2"]],
    ["TITLE\tglass\nXUNITS\t1/CM\nYUNITS\tCOUNTS\nXYDATA\n1.5\t2.5\n3.5\t4.5\n", ["1", "2"]],
  ])("%j", (text, names, units) => {
    const data = parseTable(text);
    expect(data.names).toEqual(names);
    if (units) expect(names.map((name) => data.unit(name))).toEqual(units);
  });

  test.each([
    ['"Time, GMT+02:00",y\n1970-01-01 03:00,1\n', 3600],
    ["Time (UTC-5),y\n1970-01-01 03:00,1\n", 8 * 3600],
    ["Time UTC+0530,y\n1970-01-01 06:00,1\n", 1800],
    ["Time GMT+02:00,y\n1970-01-01 03:00Z,1\n", 3 * 3600],
  ])("the zone in %j", (text, seconds) => expect(Object.values(read(text))[0]).toEqual([seconds]));
});

describe("columns of fixed width", () => {
  test("have blanks, and labels with spaces and numbers", () => {
    const text =
      "Source      mag   err  flux\nField 12   8.10        6.40\nKnot A     8.41  0.06  6.67\nKX 9 east 18.72  0.05\nRidge            0.04  7.21\n";
    expect(read(text)).toEqual({
      Source: ["Field 12", "Knot A", "KX 9 east", "Ridge"],
      mag: [8.1, 8.41, 18.72, NaN],
      err: [NaN, 0.06, 0.05, 0.04],
      flux: [6.4, 6.67, NaN, 7.21],
    });
  });

  test("may have their first blank far down", () => {
    const data = parseTable(`    x     y     z\n${"  1.5   2.5   3.5\n".repeat(20_000)}  4.5         6.5\n`);
    expect(data.names.map((name) => data.column(name).at(-1))).toEqual([4.5, NaN, 6.5]);
  });

  test("a short row that does not keep to them is refused", () => {
    expect(
      refusal(() => read("  x     y     z\n1.5   2.5   3.5\n1.5   2.5   3.5\n4.5 6.5\n1.5   2.5   3.5\n")),
    ).toMatch(/ragged-row: Line 4/);
  });

  test("IPAC's lines of types, units and nulls", () => {
    const head =
      "\\fixlen = T\n|  name  |   mjd  |  mag  |\n|  char  | double |  real |\n|        |    d   |  mag  |\n|  null  |  null  | -99.9 |\n";
    const data = parseTable(`${head}  M 31     58100.1   14.4\n  M 33     58101.5  -99.9\n  Vega     58102.5    0.1\n`);
    expect(columnsOf(data)).toEqual({
      name: ["M 31", "M 33", "Vega"],
      mjd: [58100.1, 58101.5, 58102.5],
      mag: [14.4, NaN, 0.1],
    });
    expect([data.unit("mjd"), data.unit("mag")]).toEqual(["d", "mag"]);
    expect(read("|--ra--|--dec--|\n  1.5     2.5\n  3.5     4.5\n")).toEqual({ ra: [1.5, 3.5], dec: [2.5, 4.5] });
  });
});

test("a LaTeX table", () => {
  const text = String.raw`\begin{table}
\caption{Viscosity at 1 bar}
\begin{tabular}{lrr}
\toprule
\textbf{Oil} & $T$ & eta \\ \midrule
A \& B & $-5$ & $1.5\times10^{-3}$ \\[2pt]
C & 10 & \num{2.5} \\ % checked
C & 20 & -- \\ \bottomrule
\end{tabular}
\end{table}
`;
  expect(read(text)).toEqual({ Oil: ["A & B", "C", "C"], T: [-5, 10, 20], eta: [0.0015, 2.5, NaN] });
});

describe("one series written several to a line", () => {
  const counts = Array.from({ length: 200 }, (_, at) =>
    Math.round(40 + 900 * Math.exp(-(((at - 90) / 12) ** 2)) + ((at * 37) % 11)),
  );
  const wrapped = Array.from({ length: 20 }, (_, row) => counts.slice(10 * row, 10 * row + 10));

  test.each([
    ["alone", wrapped],
    ["after the first channel of the line", wrapped.map((row, at) => [10 * at, ...row])],
  ])("%s has a warning", (_, rows) =>
    expect(parseTable(lines(rows, DRESSINGS.spaces)).warnings.map(({ code }) => code)).toEqual(["wrapped-series"]),
  );

  test("a table of counts by channel has none", () => {
    expect(parseTable(lines(counts.map((count, at) => [at, count, count + 3, count + 1, count + 2]))).warnings).toEqual(
      [],
    );
  });
});

test("an option that a refusal or a warning advises takes it away", () => {
  const fault = fc.constantFrom(
    ["oops"],
    [1],
    [1, 2, 3, 4, 5],
    ["a", "b", "c"],
    [],
    ["1,5", "2,5"],
    ["Total", 3, 4],
    [7, 8],
  );
  const dress = fc.constantFrom(
    ...Object.values(DRESSINGS),
    (cells) => cells.join(":"),
    (cells) => cells.join("~"),
  );
  const messagesOf = (text, options) => {
    try {
      return parseTable(text, options).warnings;
    } catch (error) {
      if (error instanceof HippofitError) return [error];
      throw error;
    }
  };
  let followed = 0;
  const property = fc.property(
    fc.array(fc.tuple(fc.nat(8), fault), { maxLength: 3 }),
    dress,
    fc.boolean(),
    fc.boolean(),
    (faults, dress, isHeaded, isCut) => {
      const rows: unknown[] = [...(isHeaded ? [["t", "u", "v"]] : []), ...ROWS];
      for (const [at, row] of faults) rows.splice(at, 0, row);
      const text = lines(rows, dress).slice(0, isCut ? -8 : undefined);
      for (const message of messagesOf(text, {})) {
        for (const { key, value } of message.remedies ?? []) {
          const after = messagesOf(text, { [key]: value });
          followed++;
          expect(after.map((next) => next.message)).not.toContain(message.message);
          if (message instanceof HippofitError && message.code !== "no-data")
            expect(after[0]).not.toBeInstanceOf(HippofitError);
        }
      }
    },
  );
  fc.assert(property, { seed: 3, numRuns: 600 });
  expect(followed).toBeGreaterThan(100);
});
