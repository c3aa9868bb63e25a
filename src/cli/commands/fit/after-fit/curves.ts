import type { PredictedPoint, SolvedPoint } from "../../../../analysis/present/follow-up.js";
import type { FitResult } from "../../../../analysis/result/fit-result.js";
import { listNames } from "../../../../did-you-mean.js";
import { HippofitError } from "../../../../error.js";
import { variableIndex } from "../../../../fcn/data-set/variables.js";
import { bandExtrapolated } from "../../../../findings/catalogue/after-fit.js";
import { phrase } from "../../../../findings/message.js";
import type { Warning } from "../../../../findings/warning.js";
import { extrapolationOf } from "../../../../inference/prediction/extrapolation.js";
import type { DataSetRecord } from "../../../../inference/prediction/fitted-model.js";
import { distinctCurves } from "../../../../inference/prediction/points.js";
import { shellCommand } from "../../../../report/escape.js";
import { badFlag } from "../../../flags/flag-values.js";
import type { AfterFitPlan } from "./plan.js";

/** What a new measurement is like, as it may be given beside its place: `--predict t=1,sigma=2`. */
const OF_MEASUREMENT = ["sigma", "trials", "binWidth"];

/** Chooses a curve in `band` or `solveX`, and labels what they give. */
function choiceOf({ group, y, curve }: DataSetRecord): Pick<PredictedPoint, "group" | "response"> {
  return { group: group?.label, ...(curve.model.body.outputs.length > 1 && { response: y }) };
}

/** On the curve of every group and response, and of the states that are asked for. */
export function predictAll(result: FitResult, { predict, band, states, level }: AfterFitPlan): PredictedPoint[] {
  const curves = distinctCurves(result.record.dataSets);
  const ofResponses = curves.map((dataSet) => ({ dataSet, choice: choiceOf(dataSet), kind: band }));
  const ofStates = curves
    .filter(({ curve }) => curve.output === 0)
    .flatMap((dataSet) =>
      states.map((state) => ({ dataSet, choice: { group: dataSet.group?.label, state }, kind: "confidence" as const })),
    );
  return [...ofResponses, ...ofStates].flatMap(({ dataSet, choice, kind }) => {
    return predict.map((place) => {
      const { at, measurement } = splitPlace(dataSet, place);
      refuseYears(dataSet, at);
      try {
        return {
          ...choice,
          at,
          kind,
          level,
          ...result.band(at, { kind, level, ...choice, ...(kind === band && measurement) }),
        };
      } catch (error) {
        throw withExample(error, { ...at, ...measurement });
      }
    });
  });
}

export function extrapolations(result: FitResult, predicted: readonly PredictedPoint[]): Warning[] {
  return distinctCurves(result.record.dataSets).flatMap((dataSet) => {
    const column = dataSet.curve.variables.at(0)?.column;
    if (column === undefined) return [];
    const values = predicted
      .filter(({ group, response }) => group === dataSet.group?.label && response === choiceOf(dataSet).response)
      .map(({ at }) => at[column]);
    const extrapolation = extrapolationOf(values, dataSet);
    return extrapolation ? [bandExtrapolated(extrapolation)] : [];
  });
}

export function solveAll(result: FitResult, { solveX, level }: AfterFitPlan): SolvedPoint[] {
  return distinctCurves(result.record.dataSets)
    .map(choiceOf)
    .flatMap((choice) =>
      solveX.map(({ y, sigma }) => ({ ...choice, y, ...result.solveX(y, { sigma, level, ...choice }) })),
    );
}

function splitPlace(
  { curve: { variables } }: DataSetRecord,
  place: AfterFitPlan["predict"][number],
): Record<"at" | "measurement", Record<string, number>> {
  const columns = variables.map(({ column }) => column);
  const entries = typeof place === "number" ? [[columns[0] ?? "x", place] as const] : Object.entries(place);
  const columnOf = (key: string): string | undefined =>
    variables.length === 0 && key === "x" ? key : variables[variableIndex(variables, key)]?.column;
  const at = Object.fromEntries(entries.flatMap(([key, value]) => (columnOf(key) ? [[columnOf(key), value]] : [])));
  const others = entries.filter(([key]) => columnOf(key) === undefined);
  if (others.every(([key]) => OF_MEASUREMENT.includes(key)) && columns.every((column) => Object.hasOwn(at, column)))
    return { at, measurement: Object.fromEntries(others) };
  const example = columns.map((column) => `${column}=1`).join(",");
  throw new HippofitError(
    "bad-flag",
    `--predict gives ${listNames(entries.map(([key]) => key))}, and the model's variables are ${listNames(columns)}. Write it as in --predict ${example}.`,
  );
}

/** The library names an option that it lacks. Here that goes inside `--predict`, not in the fit's flag of the same name. */
function withExample(error: unknown, place: Readonly<Record<string, number>>): unknown {
  if (!(error instanceof HippofitError && error.code === "missing-option")) return error;
  const missing = error.remedies?.find(({ scope }) => scope === "measurement")?.key;
  const example = [...Object.entries(place), [missing, 5]].map((pair) => pair.join("=")).join();
  const remedy = `Give it with each place, in a --predict of its own, as in ${shellCommand(["--predict", example])}.`;
  return new HippofitError(error.code, phrase`${error} ${remedy}`, { cause: error });
}

/** Dates are seconds since 1970, so a bare year would be a moment of 1 January 1970. */
function refuseYears({ dates }: DataSetRecord, at: Readonly<Record<string, number>>): void {
  const column = dates.find((name) => at[name] >= 1000 && at[name] < 3000);
  if (column === undefined) return;
  throw badFlag(
    "--predict",
    `"${column}" holds dates, and ${at[column]} is not one`,
    `${Math.floor(at[column])}-01-01`,
  );
}
