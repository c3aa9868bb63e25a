import { open, stat } from "node:fs/promises";
import { extname } from "node:path";
import { HippofitError } from "../../error.js";
import { checkWritable, explained } from "../../node/write/write-file.js";

/** What a flag writes. */
export interface OutputKind {
  readonly flag: string;
  /** Those that suit it, the usual one first. */
  readonly endings: readonly string[];
  /** How its files begin. Any other file may be somebody's data, and is not overwritten. */
  readonly firstLine?: RegExp;
}

/** Endings that promise a format. Others, such as .txt and .dat, may hold anything. */
const KNOWN_ENDING =
  /^\.(csv|tsv|jsonl?|ndjson|xlsx?|ods|parquet|arrow|feather|html?|xml|md|tex|pdf|docx?|svg|png|jpe?g|eps|gz|zip)$/;
const LONGEST_LINE = 1 << 20;

/** Refuses a path that cannot be written, that promises another format, or that holds something else. */
export async function checkOutput(path: string, kind: OutputKind, inputs: readonly string[]): Promise<void> {
  await checkWritable(path, inputs);
  checkName(path, kind);
  const { flag, firstLine } = kind;
  if (!firstLine) return;
  const found = await explained(path, () => firstLineOf(path));
  if (found === undefined || firstLine.test(found)) return;
  throw new HippofitError(
    "overwrites-other-file",
    `${flag} would overwrite "${path}", which is not a file that ${flag} wrote. Put the name of a new file after ${flag}, or delete this one first.`,
  );
}

function checkName(path: string, { flag, endings }: OutputKind): void {
  if (path === "-")
    throw new HippofitError(
      "bad-flag",
      `${flag} cannot write to standard output. Name a file, as in ${flag} out${endings[0]}.`,
    );
  const ending = extname(path).toLowerCase();
  if (KNOWN_ENDING.test(ending) && !endings.includes(ending))
    throw new HippofitError("unknown-format", `${flag} cannot write "${path}" as ${ending}. End it in ${endings[0]}.`);
}

/** Undefined where there is nothing to lose: no file, an empty one, a pipe or a device. */
async function firstLineOf(path: string): Promise<string | undefined> {
  const existing = await stat(path).catch(() => undefined);
  if (!existing?.isFile() || existing.size === 0) return undefined;
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(LONGEST_LINE)).finally(() => file.close());
  return new TextDecoder().decode(buffer.subarray(0, bytesRead)).split(/\r?\n/, 1)[0];
}
