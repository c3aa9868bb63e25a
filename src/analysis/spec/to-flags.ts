import type { ReadOptions } from "../../data/read/read-options.js";
import type { Limits } from "../../optimize/bounds.js";
import { shellCommand } from "../../report/escape.js";
import { type Cut, type FitSpec, isEarlierResult } from "./spec.js";

type Words = readonly string[];

const RENAMED_KEYS = new Map(
  Object.entries({ fixed: "fix", limits: "limit", format: "input-format", table: "table-index" }),
);

/** Keys whose flag is the key's own name and whose value is written as it is. */
const PLAIN_KEYS = [
  "sigmaX",
  "xErrors",
  "autocorrelation",
  "weights",
  "weightsSquared",
  "trials",
  "bins",
  "loss",
  "lossScale",
  "errorScale",
  "covariance",
  "search",
  "seed",
  "maxIterations",
  "tolerance",
  "timeLimit",
] as const;

/**
 * The `hippofit fit` command that repeats a fit, quoted for a POSIX shell. It is undefined for a spec that flags
 * alone cannot state; such a spec goes in a file for `--spec`.
 */
export function commandLine(spec: FitSpec, file: string, read: ReadOptions = {}): string | undefined {
  const { model, define, yCovariance, cost, method } = spec;
  if (typeof cost === "object" || typeof method === "object") return undefined;
  const { formula, x, ...more } =
    typeof model === "string"
      ? { formula: model, x: undefined }
      : typeof model === "function"
        ? { formula: undefined, x: undefined }
        : model.toJSON();
  if (formula === undefined || Object.keys(more).length > 0 || define || yCovariance) return undefined;
  const words = [
    ...flag("model", formula),
    ...flag("x", (spec.x ?? x) && list([spec.x ?? x ?? []].flat())),
    ...flag("cost", cost),
    ...flag("method", method),
    ...flag("y", sources(spec.y)),
    ...(["sigma", "noise", "censored"] as const).flatMap((key) => flag(key, sources(spec[key]))),
    ...flag("templates", spec.templates && list(spec.templates)),
    ...PLAIN_KEYS.flatMap((key) => flag(key, spec[key])),
    ...rowFlags(spec),
    ...parameterFlags(spec),
    ...readFlags(read),
  ];
  return shellCommand(["hippofit", "fit", file.startsWith("-") && file !== "-" ? `./${file}` : file, ...words]);
}

function rowFlags({ cuts = [], range, binEdges, groups }: FitSpec): Words {
  const cut = ({ column, min, max, invert }: Cut): Words =>
    flag(invert ? "exclude" : "cut", `${name(column)}=${interval([min, max])}`);
  return [
    ...cuts.flatMap(cut),
    ...flag(
      "range",
      Array.isArray(range) ? interval(range as Limits) : byName(range as Record<string, Limits> | undefined, interval),
    ),
    ...flag("binEdges", binEdges && list(binEdges)),
    ...flag("groupBy", groups?.by),
    ...flag("shared", groups?.shared?.length ? list(groups.shared) : undefined),
  ];
}

function parameterFlags({ start, fixed, limits, ties, priors, constraints = [] }: FitSpec): Words {
  return [
    ...flag("start", byName(isEarlierResult(start) ? start.values : start, String)),
    ...flag("fixed", byName(fixed, String)),
    ...flag("limits", byName(limits, interval)),
    ...flag("tie", byName(ties, String)),
    ...flag(
      "prior",
      byName(priors, (prior) => prior.join(":")),
    ),
    ...constraints.flatMap((relation) => flag("constraint", relation)),
  ];
}

function readFlags(options: ReadOptions): Words {
  return Object.entries({ ...options, source: undefined }).flatMap(([key, value]) => optionWords(key, value));
}

/** The flag that stands for a key of the spec or an option of the reader. */
export function flagName(key: string): string {
  return `--${RENAMED_KEYS.get(key) ?? kebab(key)}`;
}

/** The words that set one option to a value. The flag is repeated for each item of a list. */
export function optionWords(key: string, value: boolean | string | number | readonly (string | number)[] = []): Words {
  if (typeof value === "boolean") return [value ? flagName(key) : `--no-${kebab(key)}`];
  return [value].flat().flatMap((each) => flag(key, each));
}

function flag(key: string, value: string | number | undefined): Words {
  return value === undefined ? [] : [flagName(key), String(value)];
}

function kebab(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function byName<Value>(
  settings: Readonly<Record<string, Value>> | undefined,
  write: (value: Value) => string,
): string | undefined {
  return (
    Object.entries(settings ?? {})
      .map(([key, value]) => `${name(key)}=${write(value)}`)
      .join(",") || undefined
  );
}

/** Columns, formulas or numbers, for one response or several. An entry that the list would divide is a column. */
function sources(given: FitSpec["sigma"]): string | number | undefined {
  if (typeof given !== "object") return given;
  return given
    .map((source) =>
      String(source)
        .replace(/\(.*\)|`.*`/g, "")
        .includes(",")
        ? name(String(source))
        : source,
    )
    .join(",");
}

function list(names: readonly string[]): string {
  return names.map(name).join(",");
}

function name(text: string): string {
  return /[,=`()[\]]|^\s|\s$/.test(text) ? `\`${text.replaceAll("`", "``")}\`` : text;
}

function interval(ends: Limits | readonly Cut["min"][]): string {
  const texts = ends.map((end) => (typeof end === "string" || Number.isFinite(end) ? String(end) : ""));
  return texts.join(texts.some((text) => text.includes(":")) ? ".." : ":");
}
