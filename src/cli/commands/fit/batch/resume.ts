import { readFile, stat } from "node:fs/promises";
import { HippofitError } from "../../../../error.js";
import type { RowFormat, Status, WrittenRow } from "./row-format.js";

const LINE_FEED = 10;

/** What an earlier run left in the output file. */
export interface ResumedRows {
  /** The length of its whole lines. What follows was torn by a crash. */
  readonly bytes: number;
  /** The status of each row, by its key's id. A file that is named twice has two. */
  readonly rows: Map<string, Status[]>;
}

/**
 * Reads the rows of an earlier run into `format`, and refuses those of another command. It gives nothing if there is
 * no result worth keeping, as then the fits may as well be tried again.
 */
export async function readEarlier(
  path: string,
  format: RowFormat,
  fingerprint: string,
): Promise<ResumedRows | undefined> {
  const found = await stat(path).catch(() => undefined);
  if (!found) return undefined;
  if (!found.isFile()) throw cannotResume(path, "it is not a file");
  const content = await readFile(path).catch((error: Error) => Promise.reject(cannotResume(path, error.message)));
  const rows = new Map<string, Status[]>();
  let [bytes, hasResult] = [0, false];
  for (let end, number = 1; (end = content.indexOf(LINE_FEED, bytes)) >= 0; bytes = end + 1, number++) {
    const row = readLine(format, content.toString("utf8", bytes, end));
    if (!row) throw cannotResume(path, `line ${number} is not one that a batch writes in this format`);
    if (row === "header") continue;
    if (row.fingerprint !== fingerprint)
      throw cannotResume(path, "it was made with another spec, another --derive, other reading flags or other data");
    if (!rows.get(row.id)?.push(row.status)) rows.set(row.id, [row.status]);
    hasResult ||= row.status !== "failed";
  }
  const opening = Buffer.from(format.opening).subarray(0, content.length);
  if (!opening.equals(content.subarray(0, opening.length)))
    throw cannotResume(path, "it does not begin as this batch would");
  return hasResult ? { bytes, rows } : undefined;
}

function readLine(format: RowFormat, line: string): WrittenRow | "header" | undefined {
  try {
    return format.read(line);
  } catch {
    return undefined;
  }
}

function cannotResume(path: string, reason: string): HippofitError {
  const remedy = "Repeat the command that made it, or choose another --out.";
  return new HippofitError("cannot-resume", `Cannot resume "${path}": ${reason}. ${remedy}`);
}
