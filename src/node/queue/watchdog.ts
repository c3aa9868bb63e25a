import { HippofitError } from "../../error.js";
import type { RedisAddress } from "./redis.js";

/** Why a queue is making no progress. */
export type QueueProblem = "no-workers" | "queue-unreachable";

/** Says when trouble begins and ends, and gives up when it lasts. */
export class QueueWatchdog {
  private trouble: QueueProblem | undefined;
  private waited = 0;

  constructor(
    private readonly address: RedisAddress,
    private readonly seconds: number,
    private readonly say: (message: string) => void,
  ) {}

  /** Takes the state of the last `elapsed` seconds, and throws once the time is up. */
  observe(trouble: QueueProblem | undefined, elapsed: number): void {
    this.waited = trouble && trouble === this.trouble ? this.waited + elapsed : 0;
    if (trouble !== this.trouble) this.say(trouble ? this.warning(trouble) : "The queue is being served. Going on.");
    this.trouble = trouble;
    if (!trouble || this.waited < this.seconds) return;
    const { cause, remedy } = this.describe(trouble);
    throw new HippofitError(trouble, `${cause}, and ${this.seconds} s have passed. ${remedy}`);
  }

  private warning(trouble: QueueProblem): string {
    const { cause, remedy } = this.describe(trouble);
    return `${cause}; waiting${this.seconds < Infinity ? ` up to ${this.seconds} s` : ""}. ${remedy}`;
  }

  private describe(trouble: QueueProblem): { cause: string; remedy: string } {
    const place = this.address.toString();
    return trouble === "no-workers"
      ? { cause: `No worker is serving ${place}`, remedy: `Start one with: hippofit worker --queue ${place}` }
      : { cause: `Redis at ${place} has stopped answering`, remedy: "Check that it is running." };
  }
}
