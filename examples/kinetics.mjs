// Reaction kinetics.
// Simulated concentrations in the reaction A → B → C, fitted with no starting values. The intermediate B was not measured.
import { fit } from "hippofit";
import { readTable, writePlot } from "hippofit/node";

const data = await readTable(`${import.meta.dirname}/../data/kinetics.csv`);
console.log(data);

// Each state has a rate and an initial value. The last statement lists what was measured.
const model = `
  A' = -k1*A
  B' = k1*A - k2*B
  C' = k2*B
  A(0) = A0; B(0) = 0; C(0) = 0
  [A, C]`;
const result = fit(data, { model, x: "t", y: ["A", "C"] });
console.log(result);

// The intermediate follows from the fit, with its band.
await writePlot("intermediate.svg", result.plot({ state: "B" }));

// It is highest where its rate is zero.
const { lower, upper } = result.solveX(0, { state: "B'", level: 0.95 });
console.log(`B peaks at t = ${lower.toFixed(1)} to ${upper.toFixed(1)} at 95%`);
