import {
  chmodSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkWritable, writeWhole } from "../../../src/node/write/write-file.js";
import { scratch } from "../../cli/run.js";

function withFile() {
  const folder = scratch();
  const file = join(folder, "old.txt");
  writeFileSync(file, "old");
  return { folder, file };
}

test("a file is replaced, keeps its permissions, and leaves no draft", async () => {
  const { folder, file } = withFile();
  chmodSync(file, 0o600);
  await writeWhole(file, "new");
  expect([readFileSync(file, "utf8"), statSync(file).mode & 0o777, readdirSync(folder)]).toEqual([
    "new",
    0o600,
    ["old.txt"],
  ]);
});

test("a write that fails half way leaves the old file", async () => {
  const { folder, file } = withFile();
  function* failing() {
    yield "half";
    throw Object.assign(new Error("full"), { code: "ENOSPC" });
  }
  await expect(writeWhole(file, failing())).rejects.toMatchObject({
    code: "cannot-write",
    message: expect.stringContaining("the disk is full"),
  });
  expect([readFileSync(file, "utf8"), readdirSync(folder)]).toEqual(["old", ["old.txt"]]);
});

test("an input is not written over under any of its names", async () => {
  const { folder, file } = withFile();
  symlinkSync(file, join(folder, "soft"));
  linkSync(file, join(folder, "hard"));
  for (const name of ["old.txt", "./old.txt", "soft", "hard"]) {
    await expect(writeWhole(`${folder}/${name}`, "new", ["absent.csv", file])).rejects.toMatchObject({
      code: "overwrites-input",
    });
  }
  expect(readFileSync(file, "utf8")).toBe("old");
});

test("a link is written through, also to a file that is not there yet", async () => {
  const folder = scratch();
  symlinkSync("target", join(folder, "link"));
  await writeWhole(join(folder, "link"), "new");
  expect([lstatSync(join(folder, "link")).isSymbolicLink(), readFileSync(join(folder, "target"), "utf8")]).toEqual([
    true,
    "new",
  ]);
});

test.each([
  ["missing/fit.svg", "its folder does not exist"],
  ["old.txt/fit.svg", "part of its path is not a folder"],
  [".", "it is a folder"],
])("%s is refused beforehand, with the reason", async (path, reason) => {
  const { folder } = withFile();
  await expect(checkWritable(join(folder, path))).rejects.toThrow(reason);
  expect(readdirSync(folder)).toEqual(["old.txt"]);
});
