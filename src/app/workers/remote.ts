import type { Attempt } from "../state/field-error.js";

/** The methods of a worker. */
export type Service<Methods> = { [Name in keyof Methods]: (...args: never[]) => unknown };

export interface Call {
  readonly method: string;
  readonly args: readonly unknown[];
}

/** Calls the methods of a worker, which answers them in order. */
export class Remote<Methods extends Service<Methods>> {
  readonly #worker: Worker;
  readonly #waiting: ((answer: Attempt<never>) => void)[] = [];

  constructor(url: string) {
    this.#worker = new Worker(url);
    this.#worker.onmessage = ({ data }) => this.#waiting.shift()?.(data);
    this.#worker.onerror = ({ message }) => {
      const problem = {
        code: "fault",
        message: `The page's worker failed: ${message || "it could not start"}. Reload the page.`,
      };
      for (const resolve of this.#waiting.splice(0)) resolve({ problem });
    };
  }

  get isBusy(): boolean {
    return this.#waiting.length > 0;
  }

  call<Name extends keyof Methods & string>(
    method: Name,
    ...args: Parameters<Methods[Name]>
  ): Promise<Attempt<Awaited<ReturnType<Methods[Name]>>>> {
    const ports = args.filter((arg: unknown) => arg instanceof MessagePort);
    this.#worker.postMessage({ method, args } satisfies Call, ports);
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Ends the worker in the middle of whatever it is doing. The calls in hand are never answered. */
  terminate(): void {
    this.#waiting.length = 0;
    this.#worker.terminate();
  }
}
