/** The first bytes of files that are not text, as Latin-1. */
const SIGNATURES = [
  ["gzip", "\x1f\x8b"],
  ["xlsx", "PK\x03\x04"],
  ["parquet", "PAR1\x15"],
  ["parquet", "PAR1\0"],
  ["arrow", "ARROW1\0"],
  ["arrow", "\xff\xff\xff\xff"],
  ["xls", "\xd0\xcf\x11\xe0"],
  ["a PDF document", "%PDF-"],
  ["a PNG picture", "\x89PNG"],
  ["a JPEG picture", "\xff\xd8\xff"],
  ["an HDF5 file", "\x89HDF"],
  ["npy", "\x93NUMPY"],
  ["a MATLAB file", "MATLAB 5"],
  ["an SQLite database", "SQLite format 3"],
  ["packed with bzip2", "BZh91AY"],
  ["packed with xz", "\xfd7zXZ"],
  ["packed with zstd", "\x28\xb5\x2f\xfd"],
] as const;

/** The format that a file's first bytes show, or a description of one that cannot be read. */
export function signatureOf(head: Uint8Array): (typeof SIGNATURES)[number][0] | undefined {
  const start = String.fromCharCode(...head.subarray(0, 16));
  return SIGNATURES.find(([, signature]) => start.startsWith(signature))?.[0];
}

/** Whether decoded text has more control characters than stray padding would explain. */
export function looksBinary(head: string): boolean {
  let end = Math.min(head.length, 4096);
  // A logger that lost power leaves zeros after its last line.
  const padded = head.slice(0, end).includes("\n\0");
  while (padded && head[end - 1] === "\0") end--;
  let controls = 0;
  for (let at = 0; at < end; at++) if (head[at] < " " && !"\t\n\r\f\x1b".includes(head[at])) controls++;
  return controls > 3 && controls > end * 0.04;
}
