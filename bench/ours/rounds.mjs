// rounds.mjs fit|prepare|pass simd|interpreter JOB: our side of a race. Each line of input asks for one timed round.
// It is plain JavaScript so that no loader adds to its time or its memory.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";

const [work, backend, job] = process.argv.slice(2);
if (backend === "interpreter") delete globalThis.WebAssembly;
const { fit, prepare } = await import("../../dist/index.js");

const { file, rows, names, spec } = JSON.parse(job);
const bytes = readFileSync(file);
const columns = Array.from(
  { length: bytes.length / (8 * rows) },
  (_, k) => new Float64Array(bytes.buffer, bytes.byteOffset + 8 * rows * k, rows),
);
const common = Object.fromEntries(names.map((name) => [name, columns.shift()]));
const tables = columns.length > 0 ? columns.map((y) => ({ ...common, y })) : [common];
const order = spec.groups ? undefined : Object.keys(spec.start);

function fitAll(fitOne) {
  const answer = { values: [], errors: [] };
  for (const table of tables) {
    const result = fitOne(table);
    if (!result.valid) throw new Error(`The fit is not valid: ${JSON.stringify(result.warnings)}`);
    answer.names = order ?? result.free;
    for (const name of answer.names) {
      answer.values.push(result.values[name]);
      answer.errors.push(result.errors[name]);
    }
  }
  return answer;
}

/** Each sets up, untimed, and returns the round. */
const WORK = {
  fit: () => () => fitAll((table) => fit(table, spec)),
  prepare: () => () => {
    const prepared = prepare(spec);
    return fitAll((table) => prepared.fit(table));
  },
  pass() {
    const fcn = fit(tables[0], spec).fcn();
    const objective = fcn.objective();
    const best = Float64Array.from(fcn.fillFreeParameters());
    const { normal } = fcn.linearize();
    return () => ({ values: [objective.linearize(best, normal)], errors: [] });
  },
};

const round = WORK[work]();
for await (const _ of createInterface({ input: process.stdin })) {
  const start = performance.now();
  const answer = round();
  console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, ...answer }));
}
