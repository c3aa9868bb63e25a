// Mutates tables and formulas, and fits random models. Each must end in a result or a HippofitError, and soon.
// Usage: npx tsx scripts/fuzz.ts [CASES] [SEED]. A failing input is saved, and the exit status is 1.
import { fork } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { HippofitError } from "../src/error.js";
import { Random } from "../src/math/random.js";
import { readTable } from "../src/node/read/read-table.js";
import { exercise, randomModel } from "./fuzz-formulas.js";

const PATIENCE_MILLISECONDS = 20_000;

const filesIn = (folder: string): Buffer[] =>
  readdirSync(new URL(folder, import.meta.url))
    .filter((name) => !name.endsWith(".py"))
    .map((name) => readFileSync(new URL(folder + name, import.meta.url)));

const TABLES = [
  ...filesIn("../test/data/read/fixtures/"),
  ...filesIn("../test/node/read/fixtures/"),
  ...[
    'sep=;\nTitle\n\nwhen;price;note\n;€;\n13.01.2024 12:00;1.234,5 €;"a\nb"\n14.01.2024 13:30;−2,5 €;c\nTotal;1232;\n',
    "# t  y (mV)\n 1.0D-03  5%  # first\n 2.0D-03  NA\n\nx  y\n1:00:05  3\n",
    '"x" "y"\n"1" 1/2/24 TRUE\n"2" 1/13/24 FALSE\n',
    `x,y,n\n${"1.5,-2e3,a\n".repeat(2500)}`,
    '{"run":1,"data":[{"x":1,"y":{"z":NaN}},{"x":"2"}]}',
    '{"columns":["x","y"],"data":[[1,2],[3,null]]}',
    '{"x":1}\n{"x":2,"y":[3]}\n',
  ].flatMap((text) => [Buffer.from(text), Buffer.from(text), Buffer.from(`\ufeff${text}`, "utf16le")]),
  gzipSync("x,y\n1,2\n3,4\n"),
];
const FORMULAS = [
  "a*exp(-t/τ) + c",
  "x < x0 && !(b >= 1.5e-3) ? -x**2^-a : `Time (s)`/pi",
  "pdf(gaussian(x, 1, m, s)) + gaussian() + atan2(y, max(x, .5))",
  "u = (x - m)/s # scaled\nw = np.exp(-u^2); y(x) ~ a*w + sum(b^k*u, k, 0, 3)",
  "Z = R + parallel(zarc(), 1/(2.5j*x*C)); [abs(Z), arg(Z)]",
  "solve(u^3 + u == a*x, u, 0, inf) + integral(exp(-b*u), u, 0, x)",
  "convolve(a*(x > t0)*exp(-x/tau), g) + interp(x - d, x, g)",
  "dG/dx = -k*G; u'' = (x < s ? G : v) - u'; G(0) = 0; u(0) = a; u'(0) = 0; G += g; u",
].map((text) => Buffer.from(text));
const SPLINTERS = [
  ...'\n\r\t ,;|"#%.-+eD0():[]{}^*?=~`\\\0−€'.split(""),
  "NA",
  "1,234",
  "1e999",
  "01/02/03",
  "__proto__",
  "\n\n",
];

function mutate(bytes: Buffer, random: Random): Buffer {
  const at = random.integer(bytes.length + 1);
  const end = Math.min(bytes.length, at + 1 + random.integer(20));
  const splinter = SPLINTERS[random.integer(SPLINTERS.length)];
  const splice = (middle: Buffer | string, from: number): Buffer =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from(middle), bytes.subarray(from)]);
  const mutations = [
    () => splice(Buffer.of(random.integer(256)), at + 1),
    () => splice(splinter, at + 1),
    () => splice(splinter, at),
    () => splice("", end),
    () => splice("", bytes.length),
    () => splice(splinter.repeat(10 ** random.integer(6)), at),
    () => splice(Buffer.concat(Array(10 ** random.integer(5)).fill(bytes.subarray(at, end))), at),
  ];
  return mutations[random.integer(mutations.length)]();
}

/** Every third case is a formula, and two in three of those follow the grammar. A case depends only on the seed and its number. */
function inputOf(seed: number, index: number): Buffer {
  const random = new Random(seed, index);
  if (index % 3 === 0 && index % 9 !== 0) return Buffer.from(randomModel(random));
  const corpus = index % 3 === 0 ? FORMULAS : TABLES;
  let bytes = corpus[random.integer(corpus.length)];
  for (let left = 1 + random.integer(4); left > 0; left--) bytes = mutate(bytes, random);
  return bytes;
}

async function attempt(seed: number, index: number): Promise<void> {
  const input = inputOf(seed, index);
  if (index % 3 === 0) return exercise(input.toString());
  const data = await readTable(Readable.from([input]));
  for (const name of data.names.slice(0, 10)) {
    if (data.labels(name).length !== data.rows) throw new Error(`Column "${name}" has the wrong length.`);
  }
  for (const name of data.numericNames.slice(0, 10)) data.column(name);
}

async function work(cases: number, seed: number): Promise<void> {
  let refused = 0;
  for (let index = 0; index < cases; index++) {
    await new Promise((resolve) => process.send?.(index, resolve));
    await attempt(seed, index).catch((error: unknown) => {
      if (!(error instanceof HippofitError)) throw error;
      refused++;
    });
  }
  console.log(`${cases} cases with seed ${seed}: ${cases - refused} read, ${refused} refused, no crash and no hang.`);
}

/** The cases run in a child process, so that a hang or an exhausted heap is caught too. */
function supervise(seed: number): void {
  const child = fork(process.argv[1], process.argv.slice(2));
  const watchdog = setTimeout(() => child.kill("SIGKILL"), PATIENCE_MILLISECONDS);
  let current = 0;
  child.on("message", (index: number) => {
    current = index;
    watchdog.refresh();
  });
  child.on("close", (status) => {
    clearTimeout(watchdog);
    if (status === 0) return;
    const path = join(mkdtempSync(join(tmpdir(), "hippofit-fuzz-")), current % 3 === 0 ? "formula" : "table");
    writeFileSync(path, inputOf(seed, current));
    console.error(`Case ${current} with seed ${seed} ${child.killed ? "hung" : "crashed"}. Its input is in ${path}`);
    process.exitCode = 1;
  });
}

const [cases = 3000, seed = 1] = process.argv.slice(2).map(Number);
if (process.send) await work(cases, seed);
else supervise(seed);
