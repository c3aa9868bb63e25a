import { fields, listOf, rule } from "../../check.js";
import type { DataInput } from "../../data/data-source.js";
import { HippofitError } from "../../error.js";
import {
  DATA_SET_RULES,
  type DataSetSpec,
  type FitRequest,
  type FitSpec,
  isEarlierResult,
  METHOD_RULES,
  only,
  PARAMETER_RULES,
  type ParameterSpec,
  snapshot,
  withCostOptions,
  withPlainCost,
} from "./spec.js";

/** One data set of a joint fit, with its model, its cost and anything known of its parameters. */
export interface JointPart extends Partial<DataSetSpec>, ParameterSpec {
  readonly data: DataInput;
}

/** What the data sets of a joint fit have in common. */
export type JointOptions = Partial<FitSpec>;

const BY_NAME = ["start", "fixed", "limits", "ties", "priors"] as const;

const table = rule("a table", (value) => typeof value === "object" && value !== null);
const partsRule = listOf(fields({ data: table, ...DATA_SET_RULES, ...PARAMETER_RULES }, ["data"]));
const optionsRule = fields({ ...DATA_SET_RULES, ...PARAMETER_RULES, ...METHOD_RULES });
const specRule = fields(DATA_SET_RULES, ["model"]);

/** Sorts the keys of a joint fit into those of each data set and those of the whole. */
export function jointRequest(givenParts: readonly JointPart[], givenOptions: JointOptions): FitRequest {
  partsRule(givenParts, "parts");
  optionsRule(givenOptions, "options");
  const [parts, options] = [givenParts.map(withCostOptions), withCostOptions(givenOptions)];
  if (parts.length === 0)
    throw new HippofitError(
      "missing-option",
      "fitTogether was given no data sets. Pass a list such as [{ data, model }, …].",
    );
  const specs = parts.map((part, k) => {
    const spec = { ...only(options, DATA_SET_RULES), ...only(part, DATA_SET_RULES) } as FitSpec;
    specRule(spec, `parts[${k}]`);
    return snapshot(withPlainCost(spec));
  });
  const shared: Record<string, unknown> = { ...only(options, METHOD_RULES), ...only(options, PARAMETER_RULES) };
  for (const key of BY_NAME) {
    if (parts.some((part) => part[key])) shared[key] = { ...merge(parts, key), ...settingsOf(options, key) };
  }
  const constraints = [...parts, options].flatMap((source) => source.constraints ?? []);
  return { specs, options: snapshot(constraints.length > 0 ? { ...shared, constraints } : shared) };
}

function settingsOf(source: ParameterSpec, key: (typeof BY_NAME)[number]): object {
  const settings = source[key] ?? {};
  return key === "start" && isEarlierResult(settings) ? settings.values : settings;
}

/** Two parts may suggest different starts for one parameter, but must agree on all else about it. */
function merge(parts: readonly JointPart[], key: (typeof BY_NAME)[number]): object {
  const merged = new Map<string, unknown>();
  for (const [name, value] of parts.flatMap((part) => Object.entries(settingsOf(part, key)))) {
    if (!merged.has(name)) merged.set(name, value);
    else if (key !== "start" && String(merged.get(name)) !== String(value)) {
      throw new HippofitError(
        "conflicting-options",
        `Two data sets disagree in ${key} about "${name}", which is one parameter. Give it once, in the options.`,
      );
    }
  }
  return Object.fromEntries(merged);
}
