import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { hippofit, scratch } from "../cli/run.js";
import { expectRelative } from "../simulate.js";
import { expectLine, expectSameNumbers, LINE, projectWith } from "./app-checks.js";
import { openPage } from "./app-page.js";
import { launchChromium } from "./browser.js";

const DECAY = readFileSync("data/decay.csv", "utf8");

let browser;

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
});

describe("fitting", () => {
  it("marks a wrong formula in place, and still shows the data", async () => {
    const app = await openPage(browser);
    await app.open("decay.csv", DECAY);
    await app.type("Formula", "a*exq(-t/tau) + c");
    expect(await app.text("mark")).toMatch(/^exq/);
    expect(await app.text(".remark")).toContain('Did you mean "exp"?');
    expect(await app.control("Formula").getAttribute("aria-invalid")).toBe("true");
    expect(await app.page.locator(".picture title").textContent()).toBe("counts against t");
    expect(await app.button("Result").isDisabled()).toBe(true);
    await app.control("Formula").fill("");
    await app.page.keyboard.type("a*exp(-t/tau) + c", { delay: 20 });
    await app.settled();
    expect(await app.page.locator("mark").count()).toBe(0);
    expect(await app.page.locator(".picture text").allTextContents()).toEqual(
      expect.arrayContaining(["95% confidence", "pull"]),
    );
  });

  it("fits statements and a convolution with a column, and says what a complex model lacks", async () => {
    const app = await openPage(browser);
    await app.open("fluorescence.csv", readFileSync("data/fluorescence.csv", "utf8"));
    await app.type("Formula", "f = a*exp(-t/fast) + b*exp(-t/slow) # two lifetimes\nconvolve((t > 0)*f, irf) + c");
    const { valid, values } = await app.result();
    expect(valid).toBe(true);
    // The simulation's lifetimes are 0.6 and 3.5.
    expectRelative(Math.min(values.fast, values.slow), 0.6, 0.05);
    await app.type("Formula", "zarc()");
    expect(await app.text("main")).toContain("The model is complex");
  });

  it("still shows the data when the fit throws, and puts each warning beside its subject", async () => {
    const app = await openPage(browser);
    await app.open("line.csv", `${LINE}6,\n`);
    await app.type("Formula", "a*b*x + c");
    await app.type("Lower limit of c", "0,5");
    expect(await app.text(".verdict")).toMatch(/^NOT VALID/);
    expect(await app.row("b")).toContain('cannot tell "a" and "b" apart');
    expect(await app.row("c")).toContain("is at its lower limit, 0.5");
    expect(await app.text("[aria-label=Columns]")).toContain("1 row was skipped");
    await app.type("Upper limit of c", "0.1");
    expect(await app.row("c")).toContain("is above its upper limit");
    await app.type("Upper limit of c", "");
    await app.choose("Error of y", "Number or formula…");
    await app.type("Error of y as a number or formula", "nothing");
    expect(await app.text(".verdict")).toMatch(/No fit.*no column "nothing"/s);
    expect(await app.page.locator(".picture title").textContent()).toBe("y against x");
  });

  it("fixes a parameter, and gives profile intervals on request", async () => {
    const app = await openPage(browser);
    await app.open("line.csv", LINE);
    await app.type("Formula", "a*x + b");
    await app.tick("Fix b");
    expect(await app.control("Start of b").inputValue()).toBe("0.14");
    await app.type("Start of b", "0");
    await app.choose("Error of y", "Number or formula…");
    await app.type("Error of y as a number or formula", "0.5");
    await app.press("Profile intervals");
    // Through the origin: a = Σxy/Σx² = 109.9/55, and the cost is a parabola of half width 0.5/√55.
    expect(await app.row("a")).toMatch(/1\.998 ± 0\.067\s+1\.931 to 2\.066/);
    expectRelative((await app.result()).intervals.a.upper, 109.9 / 55 + 0.5 / Math.sqrt(55), 1e-6);
  });

  it("sets the range by dragging, also on a log axis, and by keyboard", async () => {
    const app = await openPage(browser);
    const doses = [1, 2, 5, 10, 20, 50, 100];
    await app.open("doses.csv", `x,y\n${doses.map((x, k) => `${x},${x + (k % 2)}\n`).join("")}`);
    await app.type("Formula", "a*x");
    const drag = async (from, to) => {
      // The places are read off the axis's own labels.
      const middle = async (label) => {
        const box = await app.page
          .locator(".picture text[text-anchor=middle], .picture [text-anchor=middle] text")
          .getByText(label, { exact: true })
          .boundingBox();
        return box.x + box.width / 2;
      };
      const { y } = await app.page.locator(".plot").boundingBox();
      await app.page.mouse.move(await middle(from), y + 100);
      await app.page.mouse.down();
      await app.page.mouse.move(await middle(to), y + 120, { steps: 3 });
      await app.page.mouse.up();
      await app.settled();
      return Promise.all(["Fit from", "to"].map(async (label) => Number(await app.control(label).inputValue())));
    };
    await app.control("Log x").uncheck();
    await app.settled();
    const linear = await drag("60", "20");
    [20, 60].forEach((end, k) => expectRelative(linear[k], end, 0.02));
    await app.press("Fit all");
    await app.tick("Log x");
    await app.tick("Log y");
    const logarithmic = await drag("10", "100");
    [10, 100].forEach((end, k) => expectRelative(logarithmic[k], end, 0.02));

    await app.control("Fit from").focus();
    for (const keys of ["ControlOrMeta+a", "2", "Tab", "ControlOrMeta+a", "2", "0"])
      await app.page.keyboard.press(keys);
    expect((await app.result()).rowsUsed).toBe(4);
    await app.page.locator(".plot").dblclick();
    expect((await app.result()).rowsUsed).toBe(7);
  });

  it("cancels a fit of a million rows by ending its worker, without reading them again", async () => {
    const app = await openPage(browser);
    const rows = Array.from({ length: 1e6 }, (_, k) => `${k},${3 * k + ((k * k) % 7)}\n`);
    await app.open("long.csv", `x,y\n${rows.join("")}`);
    const [reader, fitter] = app.page.workers();
    const ended = new Promise((done) => fitter.once("close", done));
    await app.control("Formula").fill(Array(12).fill("voigt()").join(" + "));
    // A worker that is in the middle of a fit does not answer.
    const isAnswering = () =>
      Promise.race([
        fitter.evaluate(() => true).catch(() => false),
        new Promise((done) => setTimeout(done, 1000, false)),
      ]);
    await expect.poll(isAnswering, { timeout: 30_000 }).toBe(false);
    expect(await app.text(".activity")).toBe("Fitting…");
    await app.type("Formula", "a*x + b");
    await ended;
    const result = await app.result();
    expect(result.rowsUsed).toBe(1e6);
    expectRelative(result.values.a, 3, 1e-9);
    expect(app.page.workers()).toHaveLength(2);
    expect(app.page.workers()).toContain(reader);
  });
});

describe("taking the fit away", () => {
  it("downloads the plot, the report and the result", async () => {
    const app = await openPage(browser, { colorScheme: "dark" });
    await app.open("line.csv", LINE);
    await expectLine(app);
    const [svg, png, html] = [await app.download("SVG"), await app.download("PNG"), await app.download("Report")];
    expect([svg.name, png.name, html.name]).toEqual(["line-fit.svg", "line-fit.png", "line-fit.html"]);
    expect(String(svg.bytes)).toMatch(/^<svg.*slope = 1\.960 ± 0\.055/s);
    expect(png.bytes.toString("latin1", 1, 4)).toBe("PNG");
    expect(png.bytes.readUInt32BE(16)).toBe(3 * 720);
    expect(String(html.bytes)).toMatch(/^<!doctype html>.*Valid fit.*hippofit fit line.csv/s);
  });

  it("copies a command and a program that give the page's numbers", async () => {
    const app = await openPage(browser);
    await app.press("Decay");
    await app.type("Formula", "__proto__*exp(-t/τ) + c + `b's`*t");
    await app.type("Fit from", "0.5");
    await app.type("Start of __proto__", "300");
    await app.type("Start of b's", "-0.25");
    await app.tick("Fix b's");
    await app.type("Lower limit of τ", "0");
    await app.choose("Robust loss", "Huber");
    await app.type("Loss scale", "1.5");
    await app.press("Profile intervals");
    const result = await app.result();
    expect(result.spec).toMatchObject({ loss: "huber", lossScale: 1.5, range: [0.5, null], fixed: { "b's": -0.25 } });
    const command = await app.copied("Copy command");
    const table = await app.download("Download decay.csv");
    const { runCommand, runScript } = projectWith(table.name, table.bytes);
    const repeated = runCommand(command);
    expectSameNumbers(repeated, result);
    expectRelative(repeated.intervals.τ.lower, result.intervals.τ.lower, 1e-9);

    await app.choose("Cost", "poisson");
    expectSameNumbers(runScript(await app.copied("Copy TypeScript")), await app.result());
  });
});

describe("the page", () => {
  it("can be worked by keyboard, names every control, and fits a phone", async () => {
    const app = await openPage(browser, { viewport: { width: 360, height: 700 } });
    for (const key of ["Tab", "Tab", "Tab", "Tab", "Enter"]) await app.page.keyboard.press(key);
    await app.press("Profile intervals");
    await app.page.getByText("How the file is read").click();
    const tree = await app.page.locator("body").ariaSnapshot();
    expect(tree).toContain('textbox "Start of mean1"');
    expect(tree).not.toMatch(/- (button|textbox|combobox|checkbox)(?! ")/);
    const overflowing = await app.page.evaluate(() =>
      Array.from(document.querySelectorAll("input, select, button, svg, .value span"))
        .filter((each) => each.getBoundingClientRect().right > innerWidth - 8)
        .map((each) => each.outerHTML.slice(0, 80)),
    );
    expect(overflowing).toEqual([]);
  });

  it("opens with the file that hippofit app was given, served or written", async () => {
    const folder = scratch();
    const file = join(folder, "served.csv");
    writeFileSync(file, LINE);
    const server = spawn(process.execPath, ["dist/cli.js", "app", file, "--no-open"]);
    onTestFinished(() => server.kill());
    const served = await openPage(browser, { address: String(await once(server.stdout, "data")).trim() });
    await expectLine(served);
    expect(await served.copied("Copy command")).toContain(file);

    const out = join(folder, "page.html");
    hippofit(["app", file, "--out", out]);
    const written = await openPage(browser, { address: pathToFileURL(out).href });
    await expectLine(written);
    expect(await written.copied("Copy command")).toMatch(/^hippofit fit served.csv /);
    expect(String((await written.download("Download served.csv")).bytes)).toBe(LINE);
  });

  it("compiles its kernels to WebAssembly under its own policy", async () => {
    const app = await openPage(browser);
    const policy = await app.page.locator("meta[http-equiv]").getAttribute("content");
    expect(policy).toMatch(/^default-src 'none'; script-src 'sha256-[^']+' 'wasm-unsafe-eval';/);
    await app.open("line.csv", LINE);
    const fitter = app.page.workers()[1];
    await fitter.evaluate(() => {
      self.instances = [];
      WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
        construct: (target, args) => (self.instances[self.instances.length] = new target(...args)),
      });
    });
    await expectLine(app);
    expect(await fitter.evaluate(() => self.instances.length)).toBeGreaterThan(0);
  });
});
