import { problemOf } from "../state/field-error.js";
import type { Call, Service } from "./remote.js";

/** Answers the page's calls, one at a time. */
export function serve<Methods extends Service<Methods>>(methods: Methods): void {
  let turn = Promise.resolve();
  self.onmessage = ({ data: { method, args } }: MessageEvent<Call>) => {
    turn = turn.then(async () => {
      try {
        self.postMessage({ value: await methods[method as keyof Methods](...(args as never[])) });
      } catch (error) {
        self.postMessage({ problem: problemOf(error) });
      }
    });
  };
}
