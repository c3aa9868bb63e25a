import { constants, fstatSync, type Stats } from "node:fs";
import { access, open, readlink, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { HippofitError } from "../../error.js";

interface Target {
  /** Where the path leads once links are followed. */
  readonly path: string;
  readonly existing: Stats | undefined;
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist. Make the folder, or choose another path",
  ENOTDIR: "part of its path is not a folder. Choose another path",
  EISDIR: "it is a folder. Give the name of a file",
  EACCES: "permission is denied. Choose another path",
  EPERM: "permission is denied. Choose another path",
  EROFS: "the disk is read-only. Choose another path",
  ENOSPC: "the disk is full. Free some space, or choose another path",
};

/**
 * Throws unless `writeWhole` could write there, so that a mistake shows before a long fit. It returns where the path
 * leads, by which two outputs can be told to be one file.
 */
export async function checkWritable(path: string, inputs: readonly string[] = []): Promise<string> {
  return (await explained(path, () => findTarget(path, inputs))).path;
}

/** Writes a file whole or not at all, and never over one of the `inputs` (`-` is standard input), even by a link. */
export async function writeWhole(
  path: string,
  contents: string | Uint8Array,
  inputs: readonly string[] = [],
): Promise<void> {
  await explained(path, async () => {
    const target = await findTarget(path, inputs);
    // A pipe or a device cannot be replaced by a file.
    await (target.existing?.isFile() === false ? writeFile(path, contents) : replace(target, contents));
  });
}

async function replace({ path, existing }: Target, contents: string | Uint8Array): Promise<void> {
  const draft = join(dirname(path), `.hippofit-${crypto.randomUUID()}.tmp`);
  const file = await open(draft, "wx");
  try {
    try {
      if (existing) await file.chmod(existing.mode);
      await file.writeFile(contents);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

async function findTarget(path: string, inputs: readonly string[]): Promise<Target> {
  const existing = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOENT") return undefined;
    throw error;
  });
  if (existing?.isDirectory() || /(?:^|[\\/])$/.test(path)) throw cannotWrite(path, REASONS.EISDIR);
  if (existing) await access(path, constants.W_OK);
  if (existing && !existing.isFile()) return { path, existing };
  if (existing) await refuseInputs(path, existing, inputs);
  const real = existing ? await realpath(path) : await followToNewFile(path);
  await access(dirname(real), constants.W_OK);
  return { path: real, existing };
}

/** A link may point to a file that is not there yet. */
async function followToNewFile(path: string): Promise<string> {
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? join(folder, basename(path)) : followToNewFile(resolve(folder, link));
}

async function refuseInputs(path: string, existing: Stats, inputs: readonly string[]): Promise<void> {
  for (const input of inputs) {
    const other = input === "-" ? fstatSync(0) : await stat(input).catch(() => undefined);
    if (other?.ino !== existing.ino || other.dev !== existing.dev) continue;
    const name = input === "-" ? "the file on standard input" : `the input "${input}"`;
    throw new HippofitError("overwrites-input", `Writing "${path}" would destroy ${name}. Choose another name.`);
  }
}

/** Runs an action on a file, and turns its failure into a message with a remedy. */
export async function explained<Value>(path: string, action: () => Promise<Value>): Promise<Value> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof HippofitError) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw cannotWrite(path, REASONS[code] ?? `${message}. Choose another path`, error);
  }
}

function cannotWrite(path: string, reason: string, cause?: unknown): HippofitError {
  return new HippofitError("cannot-write", `Cannot write "${path}": ${reason}.`, { cause });
}
