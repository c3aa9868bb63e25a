import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { hippofit, scratch } from "../run.js";

const TABLE = "x,y\n1,2\n2,</script>$&\n";

let folder;
beforeEach(() => {
  folder = scratch();
  writeFileSync(join(folder, "table.csv"), TABLE);
});

const inFolder = (args) => args.map((arg) => (/\.(csv|html)$/.test(arg) ? join(folder, arg) : arg));
const run = (...args) => hippofit(["app", ...inFolder(args)]);
const written = (name) => readFileSync(join(folder, name), "utf8");
const enclosedIn = (page) => atob(/<script type="text\/plain" id="enclosed"[^>]*>([^<]*)</.exec(page)[1]);

async function serve(args, browser = "") {
  const env = { ...process.env, BROWSER: browser };
  const child = spawn(process.execPath, ["dist/cli.js", "app", ...inFolder(args)], { env });
  onTestFinished(() => child.kill());
  return { child, address: new URL(String(await once(child.stdout, "data"))) };
}

async function ask(address, options = {}) {
  const [response] = await once(request(address, { agent: false, ...options }).end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

describe("hippofit app --out", () => {
  it("writes one page that refers to nothing else, with the licences of what it holds", () => {
    expect(run("--out", "page.html").status).toBe(0);
    const page = written("page.html");
    const markup = page.replace(/<script>.*<\/script>/s, "");
    expect(markup.match(/\b(?:src|href)="[a-z]*:?|url\(|@import/g)).toEqual(['href="data:']);
    expect(markup).toMatch(/Content-Security-Policy" content="default-src 'none';/);
    expect(markup).not.toMatch(/'unsafe-(eval|inline)'/);
    for (const name of ["@e965/xlsx", "d3-array", "fflate", "hyparquet"]) expect(markup).toContain(`\n${name} `);
  });

  it("encloses a table under its name, as text, and without its folder", () => {
    const file = '"><b>$&.csv';
    writeFileSync(join(folder, file), TABLE);
    expect(run(file, "--out", "page.html").status).toBe(0);
    const page = written("page.html");
    expect(enclosedIn(page)).toBe(TABLE);
    expect(page).toContain('data-name="&quot;&gt;&lt;b&gt;$&amp;.csv">');
    expect(page).not.toContain(folder);
  });

  it.each([
    [["table.csv", "--out", "table.csv"], /would destroy the input/],
    [["absent.csv", "--out", "table.csv"], /no such file/],
    [["--out", "absent/page.html"], /folder does not exist/],
    [["--out", "page.html", "--port", "8000"], /cannot be used with/],
    [["--port", "http"], /from 0 to 65535/],
  ])("refuses %j and leaves the folder as it was", (args, message) => {
    expect(run(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(readdirSync(folder)).toEqual(["table.csv"]);
    expect(written("table.csv")).toBe(TABLE);
  });
});

describe("hippofit app FILE", () => {
  it("serves the page with the file in it, on loopback, under its own name, and nothing else", async () => {
    const { address } = await serve(["table.csv", "--no-open"]);
    expect(address.hostname).toBe("127.0.0.1");
    const { status, headers, body } = await ask(address);
    expect([status, headers["cache-control"], enclosedIn(body)]).toEqual([200, "no-store", TABLE]);

    const statusOf = async (options) => (await ask(address, options)).status;
    expect(await statusOf({ headers: { host: `localhost:${address.port}` } })).toBe(200);
    for (const host of ["example.com", "localhost.example.com", `127.0.0.1.example.com:${address.port}`]) {
      expect(await statusOf({ headers: { host } }), host).toBe(403);
    }
    for (const path of ["/", "/table.csv", `${address.pathname}/../table.csv`]) {
      expect(await statusOf({ path }), path).toBe(404);
    }
    expect(await statusOf({ method: "POST" })).toBe(405);
    expect(run("--port", address.port, "--no-open")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/in use/),
    });
  });

  it("hands the address to the browser", async () => {
    const browser = join(folder, "browser");
    writeFileSync(browser, '#!/bin/sh\nprintf %s "$1" > "$0.opened"\n', { mode: 0o755 });
    const { address } = await serve([], browser);
    await expect.poll(() => written("browser.opened"), { timeout: 20_000 }).toBe(address.href);
  });

  it("goes on serving if there is no browser", async () => {
    const { child, address } = await serve([], join(folder, "absent"));
    let said = "";
    child.stderr.on("data", (chunk) => (said += chunk));
    await expect.poll(() => said, { timeout: 20_000 }).toMatch(/No browser could be started/);
    expect((await ask(address)).status).toBe(200);
  });
});
