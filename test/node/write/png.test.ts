import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fit } from "../../../src/index.js";
import { toPNG, writePlot } from "../../../src/node/index.js";
import { scratch } from "../../cli/run.js";
import { HOSTILE } from "../../report/summary.js";

const result = fit({ x: [0, 1, 2], y: [1, 3, 4] }, { model: "a*x + b" });
const plot = result.plot({ width: 300, height: 200, title: HOSTILE });

test("a PNG has the plot's size times the scale", async () => {
  const bytes = Buffer.from(await toPNG(plot, { scale: 3 }));
  expect([bytes.toString("latin1", 1, 4), bytes.readUInt32BE(16), bytes.readUInt32BE(20)]).toEqual(["PNG", 900, 600]);
});

test("text is drawn, which it would not be without a font", async () => {
  const [first, second] = await Promise.all(["τ", "σ"].map((xLabel) => toPNG(result.plot({ xLabel }), { scale: 1 })));
  expect(Buffer.from(first).equals(second)).toBe(false);
});

test("writePlot goes by the ending of the path", async () => {
  const folder = scratch();
  await writePlot(join(folder, "fit.svg"), plot);
  await writePlot(join(folder, "fit.PNG"), plot);
  expect(readFileSync(join(folder, "fit.svg"), "utf8")).toBe(plot.svg);
  expect(readFileSync(join(folder, "fit.PNG")).equals(await toPNG(plot))).toBe(true);
  await expect(writePlot(join(folder, "fit.pdf"), plot)).rejects.toThrow(".svg or .png");
  await expect(toPNG(result)).rejects.toThrow("such as result.plot()");
});
