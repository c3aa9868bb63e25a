import { expect, test } from "vitest";
import { hippofit } from "../run.js";

function inspect(input: string, ...flags: string[]) {
  const env = { ...process.env, TZ: "America/New_York" };
  return hippofit(["inspect", "-", ...flags], { input, env });
}

test("shows the dialect, the columns and what is wrong with them", () => {
  const text =
    "Log \x1b[2J\nwhen;T;run;p\n;°C;;bar\n2024-03-10 02:30;20,5;a;1\n2024-03-11;;b;oops\n2024-03-12;-3;a;2\n";
  const { status, stdout, stderr } = inspect(text);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).not.toContain("\x1b");
  expect(stdout).toMatch(/delimiter +semicolon\n +decimal +comma\n +header +line 2\n +units +line 3\n +rows +3/);
  expect(stdout).toMatch(/when +date +0 +2024-03-10T02:30:00Z to 2024-03-12\n +T +number +°C +1 +-3 to 20.5\n/);
  expect(stdout).toMatch(/run +text +0 +2 distinct: "a" and "b"/);
  expect(stdout).toMatch(/seconds since 1970 in UTC\.\nWarning: .*line 1 .*\n.*line 5, column "p": "oops"/);
});

test("passes each flag to the reader, and prints JSON", () => {
  const flags = "--json --delimiter bar --decimal comma --date-order dmy --skip-rows 1 --skip-footer 1 --no-header";
  const more = "--missing -999 --missing off --comment REM --encoding utf-8 --input-format text";
  const text = "1|1\n01/02/1970|1,234\nREM\n02/02/1970|-999\n03/02/1970|off\n9|9\n";
  expect(JSON.parse(inspect(text, ...`${flags} ${more}`.split(" ")).stdout).columns).toEqual([
    { name: "1", kind: "date", missing: 0, min: 31 * 86_400, max: 33 * 86_400 },
    { name: "2", kind: "number", missing: 2, min: 1.234, max: 1.234 },
  ]);
});

test("refuses an empty input with status 2", () => {
  expect(inspect("")).toMatchObject({ status: 2, stdout: "", stderr: "hippofit: standard input is empty.\n" });
});

test("lists the tables of a file, and reads the one that is chosen", () => {
  const text = "t,v\n0,1.5\n1,2.5\n2,3.5\n\nslope,offset\n1,1.5\n";
  expect(inspect(text).stdout).toMatch(/1 \(read\) +1-4 +3 +t, v\n +2 +6-7 +1 +slope, offset.*--table-index 2/s);
  const { tables, columns } = JSON.parse(inspect(text, "--table-index", "2", "--json").stdout);
  expect([tables.map(({ isRead }) => isRead), columns[0].name]).toEqual([[false, true], "slope"]);
});

test("takes cells such as <0.5 for limits", () => {
  const { stdout } = inspect("day,conc\n0,9.8\n1,6.3\n2,3.5\n3,<0.5\n4,<0.5\n");
  expect(stdout).toMatch(/conc +number +0 +0.5 to 9.8\n\n"conc" has 2 limits/);
});
