import type { FitSpec } from "../../analysis/spec/spec.js";
import { commandLine } from "../../analysis/spec/to-flags.js";
import { isRecord } from "../../check.js";
import type { ReadOptions } from "../../data/read/read-options.js";

/** All that it takes to repeat the page's fit elsewhere. */
export interface Repetition {
  readonly spec: FitSpec;
  readonly file: string;
  readonly read: ReadOptions;
  readonly hasIntervals: boolean;
}

/** Flags can state any spec that the page makes. */
export function commandOf({ spec, file, read, hasIntervals }: Repetition): string {
  return `${commandLine(spec, file, read)}${hasIntervals ? " --intervals" : ""}`;
}

export function scriptOf({ spec, file, read, hasIntervals }: Repetition): string {
  const readArguments = Object.keys(read).length > 0 ? [file, read] : [file];
  return [
    'import { fit } from "hippofit";',
    'import { readTable } from "hippofit/node";',
    "",
    `const data = await readTable(${readArguments.map(literal).join(", ")});`,
    "const result = fit(data, {",
    ...Object.entries(spec).map((entry) => `  ${property(entry)},`),
    "});",
    "console.log(String(result));",
    ...(hasIntervals ? ["for (const name of result.free) console.log(name, result.interval(name));"] : []),
    "",
  ].join("\n");
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  return isRecord(value) ? `{ ${Object.entries(value).map(property).join(", ")} }` : JSON.stringify(value);
}

function property([key, value]: [string, unknown]): string {
  // Written plainly or in quotes, __proto__ would set the object's prototype.
  if (key === "__proto__") return `["${key}"]: ${literal(value)}`;
  return `${/^[A-Za-z_]\w*$/.test(key) ? key : JSON.stringify(key)}: ${literal(value)}`;
}
