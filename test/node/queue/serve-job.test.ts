import { expect, test } from "vitest";
import { DataSource } from "../../../src/index.js";
import { Packer, unpack } from "../../../src/node/batch/packing.js";
import { fromText, toText, VERSION } from "../../../src/node/queue/protocol.js";
import { serveJob } from "../../../src/node/queue/serve-job.js";

const run = "00000000-0000-4000-8000-000000000000";
const table = DataSource.from({ x: [1, 2, 3], y: [2, 4, 6] }).toPlain();

function casesOf(value) {
  const packer = new Packer();
  packer.add(value);
  return toText(packer.finish());
}

const job = { version: VERSION, run, spec: { model: "a*x" }, cases: casesOf({ table }) };
const serve = (changes) => serveJob({ id: "7", data: JSON.parse(JSON.stringify({ ...job, ...changes })) });

test("a job gives the same answers however often it is done", () => {
  const [first, second] = [serve({}), serve({})].map((served) => JSON.parse(served.reply).answers);
  expect(second).toEqual(first);
  expect(unpack(fromText(first))[0].estimate.values[0]).toBeCloseTo(2, 12);
});

test.for([
  [{ version: "0.0.1" }, /same version/],
  [{ run: "another-key" }, /job.run.*UUID/],
  [{ path: "data/decay.csv" }, /unknown key "path"/],
  [{ cases: "data/decay.csv" }, /job.cases.*object/],
  [{ cases: { numbers: "AAAA", texts: [] } }, /not valid/],
  [{ spec: { model: "(x) => x" } }, /not valid/],
  [{ spec: { model: "a*x", onIteration: "() => false" } }, /onIteration/],
  [{ cases: casesOf({ table: { ...table, rows: 1e9 } }) }, /column of 1000000000 rows/],
  [{ cases: casesOf({ table: { ...table, columns: [{ kind: "number", values: [1] }] } }) }, /array of doubles/],
  [{ cases: casesOf({ table, own: { model: "b*x" } }) }, /unknown key "model"/],
])("a worker refuses %j", ([changes, reason]) => {
  expect(serve(changes)).toEqual({ refusal: expect.stringMatching(reason) });
});

test("a job may have several responses, and a column that is read whole", () => {
  // The triangle g delays a line by 2.
  const cases = casesOf({
    table: DataSource.from({ x: [1, 2, 3], p: [-3, 0, 3], q: [3, 3, 3], g: [0, 1, 0] }).toPlain(),
  });
  const { reply } = serve({ spec: { model: "[convolve(a*x, g), a]", y: ["p", "q"], sigma: [1, 2] }, cases });
  const [{ estimate, minimum }] = unpack(fromText(JSON.parse(reply).answers));
  expect([estimate.values[0], minimum]).toEqual([expect.closeTo(3, 12), expect.closeTo(0, 12)]);
});
