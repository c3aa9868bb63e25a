import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import { afterAll, describe, expect, it } from "vitest";

const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(page, "utf8");
const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(([, code]) => code);
const commandsOf = (page) =>
  blocksOf(page, "sh")
    .flatMap((block) => block.replaceAll("\\\n", " ").split("\n"))
    .filter((line) => /^(npx )?hippofit /.test(line));

// A user's project: the package is installed in it, and the example data lie beside the scripts.
const project = mkdtempSync(join(tmpdir(), "hippofit-docs-"));
afterAll(() => rmSync(project, { recursive: true }));
mkdirSync(join(project, "node_modules"));
symlinkSync(resolve("."), join(project, "node_modules/hippofit"));
for (const name of ["@types", "danfojs-node"])
  symlinkSync(resolve("node_modules", name), join(project, "node_modules", name));
writeFileSync(join(project, "package.json"), '{ "type": "module" }');

async function run(program, args, cwd) {
  const { code = 0, stdout, stderr } = await promisify(execFile)(program, args, { cwd }).catch((error) => error);
  expect(code, `${args.at(-1)}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

function folderFor(page) {
  const folder = join(project, page.replaceAll("/", "-"));
  cpSync("data", join(folder, "data"), { recursive: true });
  return folder;
}

const shell = (command, folder) =>
  run(
    "bash",
    ["-c", `hippofit() { "${process.execPath}" "${resolve("dist/cli.js")}" "$@"; }\n${command.replace(/^npx /, "")}`],
    folder,
  );

describe.concurrent("the code in the docs", () => {
  it.each(pages.filter((page) => commandsOf(page).length + blocksOf(page, "ts").length > 0))(
    "runs in %s",
    async (page) => {
      const folder = folderFor(page);
      for (const command of commandsOf(page)) await shell(command, folder);
      for (const [k, code] of blocksOf(page, "ts").entries()) {
        writeFileSync(join(folder, `${k}.js`), transformSync(code, { loader: "ts" }).code);
        await run(process.execPath, [`${k}.js`], folder);
      }
    },
  );

  it("is strict TypeScript", async () => {
    const files = pages.flatMap((page) =>
      blocksOf(page, "ts").map((code, k) => {
        const file = `${page.replaceAll("/", "-")}-${k}.ts`;
        writeFileSync(join(project, file), code);
        return file;
      }),
    );
    const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node".split(" ");
    await run(process.execPath, [resolve("node_modules/typescript/bin/tsc"), ...flags, ...files], project);
  });

  it.each(["README.md", "docs/worked-examples.md", "docs/differential-equations.md"])(
    "prints what %s shows",
    async (page) => {
      const folder = folderFor(`shown-${page}`);
      for (const [k, shown] of blocksOf(page, "text").entries()) {
        const printed = await shell(commandsOf(page)[k], folder);
        for (const line of shown.split("\n").filter((each) => !each.includes("…"))) expect(printed).toContain(line);
      }
    },
  );
});

it.each(pages)("links in %s lead somewhere", (page) => {
  const prose = textOf(page).replace(/```[^]*?```|`[^`\n]*`/g, "");
  const anchorsOf = (path) =>
    [...textOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor !== "" && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
