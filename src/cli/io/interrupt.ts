import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

interface Interrupt {
  readonly signal: AbortSignal;
  /** The status that a shell gives a process ended by the signal that came. */
  exitStatus(): number;
  release(): void;
}

/** Turns the first Ctrl-C or SIGTERM into an abort, for an orderly end. A second one ends the process as usual. */
export function watchForInterrupt(): Interrupt {
  const controller = new AbortController();
  let received: NodeJS.Signals = "SIGINT";
  const release = (): void => SIGNALS.forEach((name) => process.off(name, onSignal));
  const onSignal = (name: NodeJS.Signals): void => {
    received = name;
    release();
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, onSignal);
  return { signal: controller.signal, exitStatus: () => 128 + constants.signals[received], release };
}
