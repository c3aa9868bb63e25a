import type { DataInput } from "../../data/data-source.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { Warning } from "../../findings/warning.js";
import { mapped } from "../../mapped.js";
import { costFactory } from "./create-fcn.js";
import { setParameters } from "./set-parameters.js";
import type { FitRequest } from "./spec.js";

/** Returns a function that makes the request's FCN, ready to fit, from a table for each of its specs. */
export function fcnFactory({
  specs,
  options,
}: FitRequest): (tables: readonly DataInput[]) => { fcn: StatedFCN; warnings: Warning[] } {
  const factories = mapped(specs, (spec) =>
    costFactory(spec === options ? spec : { ...spec, ...options, start: undefined, fixed: undefined }),
  );
  return (tables) => {
    const fcn = factories[0](tables[0]);
    for (let k = 1; k < factories.length; k++) fcn.join(factories[k](tables[k]));
    return { fcn, warnings: setParameters(fcn, options) };
  };
}
