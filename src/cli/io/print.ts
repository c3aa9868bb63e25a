import { fstatSync, writeFileSync } from "node:fs";
import { HippofitError } from "../../error.js";

const STANDARD_OUTPUT = 1;
const REASONS: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file has reached the limit on its size",
};

/** Writes to standard output. It resolves once the text has been handed over, so a slow reader slows the writer down. */
export async function write(text: string): Promise<void> {
  // Node's own stream for a file takes a write that was cut short for a whole one.
  if (!fstatSync(STANDARD_OUTPUT).isFile())
    return new Promise((resolve) => process.stdout.write(text, () => resolve()));
  try {
    writeFileSync(STANDARD_OUTPUT, text);
  } catch (error) {
    throw cannotPrint(error as NodeJS.ErrnoException);
  }
}

export function print(line: string): Promise<void> {
  return write(`${line}\n`);
}

export function cannotPrint(cause: NodeJS.ErrnoException): HippofitError {
  const reason = REASONS[cause.code ?? ""] ?? cause.message;
  const message = `Cannot write to standard output: ${reason}. The output is incomplete; send it elsewhere.`;
  return new HippofitError("cannot-write", message, { cause });
}
