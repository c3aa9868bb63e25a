import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { tooLarge } from "../../../data/limits.js";
import { fileChunks } from "../../../node/read/bytes.js";
import { escapeXml } from "../../../report/escape.js";

const PLACEHOLDER = "<!--enclosed file-->";
/** In bytes. The browser holds the file as one string, a third longer. */
const LARGEST_ENCLOSED = 200_000_000;

/**
 * The built page, with a file inside it if one is given. A page that is to be shared does not tell the file's folder,
 * and offers the file for download.
 */
export async function pageWith(file: string | undefined, { isShared }: { isShared: boolean }): Promise<string> {
  const page = await readFile(createRequire(import.meta.url).resolve("#dist/app.html"), "utf8");
  if (file === undefined) return page;
  const name = isShared ? basename(file) : file;
  const attributes = `data-name="${escapeXml(name)}"${isShared ? "" : " data-on-disk"}`;
  const content = (await bytesOf(file)).toString("base64");
  return page.replace(PLACEHOLDER, () => `<script type="text/plain" id="enclosed" ${attributes}>${content}</script>`);
}

async function bytesOf(file: string): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of fileChunks(file, file)) {
    if ((length += chunk.length) > LARGEST_ENCLOSED) {
      const remedy = "Run hippofit app without it and drop it on the page, or use hippofit fit.";
      throw tooLarge(file, LARGEST_ENCLOSED, "bytes", remedy);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
