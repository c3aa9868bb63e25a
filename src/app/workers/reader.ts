// The worker that reads a table and keeps it, so that a fit can be cancelled without reading again.
import type { DataSource } from "../../data/data-source.js";
import type { ReadOptions } from "../../data/read/read-options.js";
import { type TablePreview, previewOf } from "../state/table-preview.js";
import { readBlob } from "./read-blob.js";
import { serve } from "./serve.js";

let data: DataSource | undefined;

const reader = {
  async read(content: Blob, options: ReadOptions & { source: string }): Promise<TablePreview> {
    data = await readBlob(content, options);
    return previewOf(data);
  },

  /** Sends the table straight to another worker: the page never pays for the copy. */
  share(port: MessagePort): void {
    port.postMessage(data?.toPlain());
  },
};

export type ReadWorker = typeof reader;

serve(reader);
