// integration.mjs JOB: for each line of input, times passes over differential equations with their sensitivities.
import { createInterface } from "node:readline";
import { fit } from "../../dist/index.js";

const { model, values, t, passes } = JSON.parse(process.argv[2]);
const result = fit({ t, y: t.map(() => 0) }, { model, x: "t", start: values, search: "never", maxIterations: 1 });
const fcn = result.fcn();
fcn.setParameters(values);
const { objective, normal, x } = fcn.linearize();

/** The first state at the last time, and its derivatives: for y = 0 they follow from the last row's normal equations. */
function lastRow() {
  fcn.setDataSource({ t: t.slice(-1), y: [0] });
  const point = fcn.linearize();
  const state = Math.sqrt(point.value);
  return [state, ...Object.keys(values).map((name) => point.normal.halfGradient(result.free.indexOf(name)) / state)];
}

const answer = lastRow();
for await (const _ of createInterface({ input: process.stdin })) {
  const start = performance.now();
  for (let pass = 0; pass < passes; pass++) {
    // A solution at the same parameters would come from the cache.
    x[0] *= 1 + 1e-14;
    objective.linearize(x, normal);
  }
  console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000 / passes, values: answer, errors: [] }));
}
