import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { rule } from "../check.js";

const MAX_THREADS = 1024;

export const threadCount = rule(
  `a whole number from 1 to ${MAX_THREADS}`,
  (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= MAX_THREADS,
);

/** One thread for each core that this process may use. */
export function allCores(): number {
  return availableParallelism();
}

/** Where the build has put a thread's entry point. */
export function threadScript(name: `${string}-thread`): string {
  return createRequire(import.meta.url).resolve(`#dist/${name}.js`);
}
