import { type FileHandle, open } from "node:fs/promises";
import { explained } from "../../../../node/write/write-file.js";
import { write } from "../../../io/print.js";

/** Standard output, or a file. The file is left untouched until there is a row, so a false start destroys nothing. */
export class Output {
  private file: FileHandle | undefined;

  /** The first `keptBytes` of the file stay. */
  constructor(
    private readonly path: string | undefined,
    private readonly keptBytes: number,
  ) {}

  /** Resolves once the text has been handed over, so a slow reader slows the batch down. */
  async write(text: string): Promise<void> {
    const { path } = this;
    if (path === undefined) return write(text);
    await explained(path, async () => {
      if (!this.file) {
        this.file = await open(path, this.keptBytes > 0 ? "a" : "w");
        if (this.keptBytes > 0) await this.file.truncate(this.keptBytes);
      }
      await this.file.appendFile(text);
    });
  }

  async close(): Promise<void> {
    await this.file?.close();
  }
}
