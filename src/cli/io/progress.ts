import { createRequire } from "node:module";
import type { SingleBar } from "cli-progress";

/** Work that ends sooner than this shows no bar, and never loads the package that draws it. */
const QUIET_MILLISECONDS = 400;
const REDRAW_MILLISECONDS = 100;

/** A progress bar on standard error. */
export interface Progress {
  /** Reports how much is done. It draws at once, so it works from a synchronous loop; it is cheap to call often. */
  readonly update: (done: number, total?: number) => void;
  /** Erases the bar. Call it before printing anything else. */
  readonly stop: () => void;
}

function createBar(label: string): SingleBar {
  const { SingleBar } = createRequire(import.meta.url)("cli-progress") as typeof import("cli-progress");
  return new SingleBar({
    stream: process.stderr,
    clearOnComplete: true,
    // Leaves the terminal's own wrapping alone, so that an interrupt has nothing to restore.
    linewrap: true,
    format: (_options, { progress, value }, { known }: { known: boolean }) => {
      if (!known) return `${label} ${value.toLocaleString("en")}`;
      return `${label} [${"=".repeat(Math.round(progress * 30)).padEnd(30)}] ${Math.floor(progress * 100)}%`;
    },
  });
}

/** Starts a bar that appears only on a terminal, and only once the work has taken a while. Without a total it counts. */
export function startProgress(label: string): Progress {
  let bar: SingleBar | undefined;
  let nextDraw = process.stderr.isTTY ? performance.now() + QUIET_MILLISECONDS : Infinity;
  return {
    update(done, total) {
      if (performance.now() < nextDraw) return;
      nextDraw = performance.now() + REDRAW_MILLISECONDS;
      const payload = { known: total !== undefined };
      if (bar === undefined) {
        bar = createBar(label);
        bar.start(total ?? Infinity, done, payload);
      }
      bar.setTotal(total ?? Infinity);
      bar.update(done, payload);
      bar.render();
    },
    stop() {
      nextDraw = Infinity;
      bar?.stop();
    },
  };
}
