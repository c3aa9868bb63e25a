import type { FitSummary } from "../../src/report/summary.js";

/** An invented fit, to be printed. */
export const SUMMARY: FitSummary = {
  dataSets: [
    {
      formula: "a*exp(-t/tau) + c",
      source: "decay.csv",
      y: "counts",
      variables: [{ name: "t", column: "t", isDate: false }],
      cuts: [{ column: "t", min: 1 }],
      cost: "least squares",
      minimumName: "chi-squared",
      sigma: "err",
      rows: 48,
      rowsUsed: 44,
    },
  ],
  priors: [],
  constraints: [],
  method: "lm",
  covarianceKind: "gauss-newton",
  errorScale: "absolute",
  parameters: [
    { name: "a", value: 418.526, error: 21.09, status: "free" },
    { name: "tau", value: 2.17303, error: 0.1071, status: "free" },
    { name: "c", value: 25, error: 0, status: "fixed" },
  ],
  derived: [{ name: "half", formula: "tau*log(2)", value: 1.50623, error: 0.07424 }],
  free: ["a", "tau"],
  correlation: [
    [1, -0.871],
    [-0.871, 1],
  ],
  minimum: 45.08,
  dof: 42,
  statistics: { reducedChiSquared: 1.0733, pValue: 0.3444 },
  converged: true,
  valid: true,
  termination: { reason: "small-step", message: "The step was small." },
  iterations: 5,
  warnings: [],
};

export const FAILED: FitSummary = {
  ...SUMMARY,
  converged: false,
  valid: false,
  warnings: [{ code: "not-converged", message: "Try another start." }],
};

/** Text that would act in a page, a terminal, LaTeX and a spreadsheet. */
export const HOSTILE = '=<script>"&\x1b[2J\\input{x}|';

export const HOSTILE_SUMMARY: FitSummary = {
  ...SUMMARY,
  dataSets: [{ ...SUMMARY.dataSets[0], formula: HOSTILE, source: HOSTILE, y: HOSTILE, sigma: HOSTILE }],
  parameters: [{ name: HOSTILE, value: -1, error: 0.5, status: "tied", formula: HOSTILE }],
  free: [HOSTILE, HOSTILE],
  warnings: [{ code: "odd", message: HOSTILE }],
};
