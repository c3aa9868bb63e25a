import { IMPLICIT_Y } from "../../../fcn/data-set/bind.js";
import type { DataSet } from "../../../fcn/data-set/data-set.js";
import { countOf, typesetMeasurement } from "../../../format-number.js";
import type { DataSetRecord } from "../../../inference/prediction/fitted-model.js";
import { chooseCurves, distinctCurves } from "../../../inference/prediction/points.js";
import type { Chart, Figure } from "../../../report/plot/figure.js";
import { Plot } from "../../../report/plot/plot.js";
import { shorten } from "../../../report/plot/svg.js";
import type { FitSummary } from "../../../report/summary.js";
import { shortGoodness, subject, verdict } from "../../../report/wording.js";
import type { SolvedFit } from "../../result/solved-fit.js";
import { summarise } from "../summarise.js";
import { complexCharts } from "./complex-charts.js";
import { curveChart, replicatesChart } from "./curve-chart.js";
import { eventChart } from "./event-chart.js";
import { implicitChart } from "./implicit-chart.js";
import { mapCharts } from "./map-charts.js";
import { observedChart } from "./observed-chart.js";
import { checkFitPlot, type FitPlotOptions } from "./options.js";
import type { Scene } from "./scene.js";
import { slicesOf } from "./slices.js";
import { stateChart } from "./state-chart.js";

const MAX_PANELS = 12;
const MAX_PARAMETERS = 24;
const LONGEST_NAME = 190;

export function plotFit(result: SolvedFit, options: FitPlotOptions = {}): Plot {
  checkFitPlot(options, "options");
  return new Plot(fitFigure(result, options), options);
}

/** Without `hasMaps`, for a medium that has no shades, two variables are drawn as any more would be. */
export function fitFigure(result: SolvedFit, options: FitPlotOptions, hasMaps = true): Figure {
  const { record } = result;
  const { dataSets } = result.fcn().problem();
  const chosen = chooseCurves(record.dataSets, options);
  const curves = byGroup(distinctCurves(chosen));
  const shown = curves.slice(0, MAX_PANELS);
  const [leftOut, terms] = [rowsLeftOut(dataSets), [] as string[]];
  const sceneOf = (dataSetRecord: DataSetRecord): Scene => {
    const dataSet = dataSets[record.dataSets.indexOf(dataSetRecord)];
    return {
      record,
      dataSet,
      dataSetRecord,
      options,
      terms,
      along: 0,
      leftOut: Int32Array.from(leftOut.get(dataSet) ?? []),
    };
  };
  const isImaginary = ({ curve }: DataSetRecord): boolean => curve.model.body.outputs[curve.output].part === "im";
  // Of several complex curves, each has a row of three panels.
  const hasPolarCharts = shown.filter(isImaginary).length === 1;
  const charts = shown.flatMap((own) => {
    const beside = (output: number): Scene[] =>
      chosen
        .filter(
          ({ spec, group, curve }) => spec === own.spec && group?.label === own.group?.label && curve.output === output,
        )
        .map(sceneOf);
    const scenes = beside(own.curve.output);
    const real = isImaginary(own) ? beside(own.curve.output - 1).at(0) : undefined;
    const combined = real ? complexCharts(real, scenes[0], hasPolarCharts) : [];
    const heading = headingOf(own, record.request.specs.length > 1);
    const isLastOfGroup =
      shown.findLast(({ spec, group }) => spec === own.spec && group?.label === own.group?.label) === own;
    const states = [...(options.state === undefined ? [] : [options.state]), ...(options.states ?? [])];
    const ofData = options.state === undefined ? [...chartsOf(scenes, hasMaps), ...combined] : [];
    return [...ofData, ...(isLastOfGroup ? states.map((state) => stateChart(scenes[0], state)) : [])].map((chart) => ({
      ...chart,
      title: [heading, chart.title].filter(Boolean).join(": ") || undefined,
    }));
  });
  const summary = summarise(result);
  const unshown = curves.length - shown.length;
  const hidden = new Set(record.dataSets.flatMap(({ parameterNames }) => parameterNames));
  for (const name of shown.flatMap(({ parameterNames }) => parameterNames)) hidden.delete(name);
  return {
    description: subject(summary),
    charts,
    notes: [
      ...parameterNotes(summary, hidden),
      ...shortGoodness(summary),
      ...(unshown > 0 ? [`${countOf(unshown, "panel")} not shown`] : []),
    ],
    alert: summary.valid ? undefined : verdict(summary),
  };
}

/** The responses of each group next to one another. */
function byGroup(curves: readonly DataSetRecord[]): DataSetRecord[] {
  const groups = new Map<string, DataSetRecord[]>();
  for (const curve of curves) {
    const key = `${curve.spec} ${curve.group?.label}`;
    if (!groups.get(key)?.push(curve)) groups.set(key, [curve]);
  }
  return [...groups.values()].flat();
}

/** The charts of one curve, which has a scene for each of its replicates. */
function chartsOf(scenes: readonly Scene[], hasMaps: boolean): Chart[] {
  const [scene] = scenes;
  const { y, curve } = scene.dataSet;
  if (scenes.length > 1)
    return curve.variables.length === 1
      ? [replicatesChart(scenes)]
      : scenes.flatMap((each) => chartsOf([each], hasMaps));
  if (y === IMPLICIT_Y && curve.variables.length === 2) return [implicitChart(scene)];
  if (y === undefined) return (curve.across ? [0, 1] : [0]).map((along) => eventChart({ ...scene, along }));
  if (scene.dataSet.cost.templates) return [observedChart(scene)];
  if (curve.variables.length === 1) return [curveChart(scene)];
  const slices = curve.variables.length > 1 ? slicesOf(scene) : [];
  if (slices.length > 0) return slices.map((slice) => ({ ...curveChart(slice.scene), title: slice.heading }));
  return curve.variables.length === 2 && hasMaps ? mapCharts(scene) : [observedChart(scene)];
}

function headingOf({ group, source, spec }: DataSetRecord, isJoint: boolean): string {
  const parts = [isJoint ? (source ?? `data set ${spec}`) : "", group ? `${group.by} = ${group.label}` : ""];
  return parts.filter(Boolean).join(", ");
}

/** The rows of each data set's table that no data set fitted. With groups, each goes to its own group. */
function rowsLeftOut(dataSets: readonly DataSet[]): Map<DataSet, number[]> {
  const leftOut = new Map<DataSet, number[]>(dataSets.map((dataSet) => [dataSet, []]));
  const keyOf = ({ origin, response }: DataSet): string => `${origin} ${response}`;
  for (const key of new Set(dataSets.map(keyOf))) {
    const members = dataSets.filter((dataSet) => keyOf(dataSet) === key);
    const { data, group } = members[0];
    if (members.reduce((sum, { rows }) => sum + rows.length, 0) === data.rows) continue;
    const isUsed = new Uint8Array(data.rows);
    for (const { used } of members) used?.forEach((row) => (isUsed[row] = 1));
    const labels = group && data.labels(group.by);
    const lists = new Map(members.map((dataSet) => [dataSet.group?.label, leftOut.get(dataSet)]));
    isUsed.forEach((used, row) => used || lists.get(labels?.[row])?.push(row));
  }
  return leftOut;
}

function parameterNotes({ parameters }: FitSummary, hidden: ReadonlySet<string>): string[] {
  const remarks = {
    free: "",
    tied: "",
    fixed: " (fixed)",
    "at-limit": " (at limit)",
    undetermined: " (not determined)",
  };
  const notes = parameters
    .filter(({ name }) => !hidden.has(name))
    .map(
      ({ name, value, error, status }) =>
        `${shorten(name, LONGEST_NAME)} = ${typesetMeasurement(value, error)}${remarks[status]}`,
    );
  if (notes.length <= MAX_PARAMETERS) return notes;
  return [...notes.slice(0, MAX_PARAMETERS - 1), `and ${countOf(notes.length - MAX_PARAMETERS + 1, "more parameter")}`];
}
