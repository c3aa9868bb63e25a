import { gzipSync } from "node:zlib";
import { tableFromArrays, tableToIPC } from "apache-arrow";
import { parquetWriteBuffer } from "hyparquet-writer";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { expectRelative } from "../simulate.js";
import { expectLine, expectSameNumbers, LINE, projectWith, X, Y } from "./app-checks.js";
import { openPage } from "./app-page.js";
import { launchChromium } from "./browser.js";

let browser;

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
});

describe("getting a table in", () => {
  it("fits each example", async () => {
    const app = await openPage(browser);
    await app.press("Decay");
    // The truths of data/README.md.
    for (const [title, name, truth] of [
      ["Decay", "tau", 2.2],
      ["Spectrum", "slope", 0.03],
      ["Events", "mean", 6],
    ]) {
      await app.choose("Examples", title);
      const { values, errors } = await app.result();
      expect(await app.text(".verdict")).toMatch(/^Valid fit\./);
      expect(Math.abs(values[name] - truth)).toBeLessThan(3 * errors[name]);
    }
  });

  it("takes a dropped semicolon file with decimal commas, and shows a name like a tag as text", async () => {
    const app = await openPage(browser);
    const tag = "<img src=x onerror=alert(1)>";
    const text = `Zeit;${tag}\n${X.map((x, k) => `${x};${String(Y[k]).replace(".", ",")}\n`).join("")}`;
    const dataTransfer = await app.page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], "<b>run.csv"));
      return transfer;
    }, text);
    await app.page.dispatchEvent("main", "drop", { dataTransfer });
    await expectLine(app);
    expect(await app.text("[aria-label=Data]")).toMatch(/<b>run.csv.*5 rows.*semicolon-separated, decimal comma/s);
    expect(await app.control("y").inputValue()).toBe(tag);
    expect(await app.page.locator(".picture text").allTextContents()).toContain(tag);
    // The slope's error is √(0.092/3/10).
    expect(await app.row("slope")).toContain("1.960 ± 0.055");
    expect(await app.page.locator("img, b").count()).toBe(0);
    expect(String((await app.download("Report")).bytes)).not.toContain("<img");
  });

  it("takes cells that are pasted on the page or into its box", async () => {
    const app = await openPage(browser);
    await app.page.evaluate((text) => navigator.clipboard.writeText(text), LINE.replaceAll(",", "\t").trim());
    await app.page.keyboard.press("ControlOrMeta+v");
    await expectLine(app);
    await app.press("Paste a table");
    await app.page.getByRole("dialog").getByRole("textbox").fill("u v\n1 3\n2 5\n3 7");
    await app.press("Use this table");
    expectRelative((await app.result()).values.slope, 2, 1e-12);
  });

  it("offers the tables of a file that has several", async () => {
    const app = await openPage(browser);
    await app.open("two.csv", `${LINE}\nu,v\n1,3\n2,6\n3,9\n`);
    await expectLine(app);
    await app.choose("Table", "2: 3 rows of u, v (lines 8–11)");
    expectRelative((await app.result()).values.slope, 3, 1e-12);
    await app.open("one.csv", LINE);
    expect(await app.control("Table").isVisible()).toBe(false);
  });

  it("reads gzip, xlsx, Parquet and Arrow", async () => {
    const app = await openPage(browser);
    const columnData = [
      { name: "x", data: X },
      { name: "y", data: Y },
    ];
    const files = {
      "line.csv.gz": gzipSync(LINE),
      "line.xlsx": await writeWorkbook([["x", "y"], ...X.map((x, k) => [x, Y[k]])]).toBuffer(),
      "line.parquet": parquetWriteBuffer({ columnData }),
      "line.arrow": tableToIPC(tableFromArrays({ x: new Float64Array(X), y: new Float64Array(Y) })),
    };
    for (const [name, bytes] of Object.entries(files)) {
      await app.open(name, bytes);
      expect(await app.text("[aria-label=Data]"), name).toContain("5 rows, 2 columns");
      await expectLine(app);
    }
  });

  it("asks about an ambiguous file, and passes the answers on to the command", async () => {
    const app = await openPage(browser);
    const text = "day\tmass\n01/02/2024\t1,100\n02/02/2024\t2,100\n03/02/2024\t3,200\n04/02/2024\t4,100\n";
    await app.open("log.tsv", text);
    expect(await app.text("[aria-label=Data]")).toMatch(/ambiguous date.*is ambiguous/s);
    await app.press("day/month/year");
    await app.page.getByText("How the file is read").click();
    await app.choose("Decimal mark", ",");
    await app.type("Formula", "a*x/86400 + b");
    const result = await app.result();
    // Sxy/Sxx = 5.05/5.
    expectRelative(result.values.a, 1.01, 1e-9);
    const { runCommand } = projectWith("log.tsv", text);
    expectSameNumbers(runCommand(await app.copied("Copy command")), result);
    await app.type("Fit from", "2024-02-02");
    expect((await app.result()).rowsUsed).toBe(3);
  });

  it("says why a file cannot be read, and goes on to the next", async () => {
    const app = await openPage(browser);
    await app.open("paper.pdf", "%PDF-1.7\n");
    expect(await app.text("main")).toMatch(/paper.pdf is a PDF document.*Separator/s);
    await app.open("cut.csv.gz", gzipSync(LINE).subarray(0, 30));
    expect(await app.text("main")).toContain("cannot be read as gzip");
    await app.open("line.csv", LINE);
    await expectLine(app);
  });
});
