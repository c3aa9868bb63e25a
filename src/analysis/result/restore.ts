import type { DataInput } from "../../data/data-source.js";
import { HippofitError } from "../../error.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { costNoise } from "../../optimize/least-squares/linearization.js";
import { fcnFactory } from "../spec/build-fcn.js";
import type { FitRecord } from "./record.js";

/** The FCN of a saved fit on its tables, at the best values. */
export function restoreFCN({ request, estimate, dataSets }: FitRecord, tables: readonly DataInput[]): StatedFCN {
  if (tables.length !== request.specs.length) {
    throw new HippofitError(
      "no-data",
      `The fit was of ${request.specs.length} tables, and ${tables.length} were given. Pass each of them, in order.`,
    );
  }
  const { fcn } = fcnFactory(request)(tables);
  if (fcn.problem().dataSets.length !== dataSets.length) throw otherData();
  fcn.setParameters(Object.fromEntries(estimate.names.map((name, k) => [name, estimate.values[k]])));
  return fcn;
}

/** Columns are shared rather than copied, so their owner may have overwritten them since the fit. */
export function requireSameData(fcn: StatedFCN, minimum: number): void {
  if (!Number.isFinite(minimum)) return;
  const point = fcn.linearize();
  const allowed = 1e-9 * Math.abs(minimum) + 100 * (costNoise(point) || 0);
  if (!(Math.abs(point.value - minimum) <= allowed)) throw otherData();
}

function otherData(): HippofitError {
  return new HippofitError(
    "data-changed",
    "These are not the data that were fitted. Pass the same table, and copy any array that is overwritten after the fit.",
  );
}
