import { HippofitError } from "../../../error.js";
import { Fitter } from "../../../fitters/fitter.js";
import { Model, type ModelOptions, model } from "../../../models/model.js";
import type { FitSpec } from "../../spec/spec.js";

/** A `Model` in JSON. One that was a function has its `parameters` and no `formula`. */
type SavedModel = ModelOptions & { readonly formula?: string };

/** A spec as plain JSON: no callbacks, and `null` for an infinite limit. */
export type SavedSpec = Omit<FitSpec, "model" | "onIteration" | "onSearch"> & { readonly model: string | SavedModel };

/** `fitted` is the model that the spec's was made into. */
export function saveSpec(spec: FitSpec, fitted: Model): SavedSpec {
  const { timeLimit, tolerance } = spec;
  const finite = (value: number | undefined): number | undefined => (value === Infinity ? Number.MAX_VALUE : value);
  return plainJSON({
    ...spec,
    model: typeof spec.model === "string" ? spec.model : fitted,
    timeLimit: finite(timeLimit),
    tolerance: finite(tolerance),
  }) as SavedSpec;
}

/** A user's `Fitter` is code, and is left out as the callbacks are. */
export function plainJSON(spec: Partial<FitSpec>): object {
  return JSON.parse(JSON.stringify(spec.method instanceof Fitter ? { ...spec, method: undefined } : spec)) as object;
}

/** A spec for `fit`, from JSON in which a `Model` may stand as it is saved. */
export function loadSpec(saved: SavedSpec): FitSpec {
  const source = saved.model;
  const isSavedModel = typeof source === "object" && source !== null && !(source instanceof Model);
  return { ...saved, model: isSavedModel ? loadModel(source) : source };
}

function loadModel({ formula, ...options }: SavedModel): Model {
  return model(formula ?? lostFunction, options);
}

function lostFunction(): never {
  throw new HippofitError(
    "function-not-saved",
    "The model was a JavaScript function, which JSON cannot hold. Call it with the result's values, or fit a formula.",
  );
}
