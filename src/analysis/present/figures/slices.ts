import { withRows } from "../../../fcn/data-set/data-set.js";
import { formatNumber } from "../../../format-number.js";
import type { Scene } from "./scene.js";

const MAX_SLICES = 6;

/**
 * Where all variables but one take only a few values, as an indicator does, the fit is a few curves. This gives a
 * scene for each, with its heading, or none if the variables are not like that.
 */
export function slicesOf(scene: Scene): { scene: Scene; heading: string }[] {
  const { dataSet, leftOut } = scene;
  const { variables } = dataSet.curve;
  const all = [...variables.keys()];
  const candidates = (dataSet.inputs.includes("low") ? [0] : all).flatMap((along) => {
    const held = all.filter((k) => k !== along);
    const slices = splitBy(held.map((k) => dataSet.rows.columns[k]));
    const ownValues = splitBy([dataSet.rows.columns[along]])?.length ?? Infinity;
    return slices && ownValues > slices.length && dataSet.rows.length >= 3 * slices.length
      ? [{ along, held, slices }]
      : [];
  });
  if (candidates.length === 0) return [];
  const [{ along, held, slices }] = candidates.sort((a, b) => a.slices.length - b.slices.length);
  return slices.map((rows) => {
    const levels = held.map((k) => dataSet.rows.columns[k][rows[0]]);
    const isInSlice = (row: number): boolean => held.every((k, j) => dataSet.table[k].values[row] === levels[j]);
    return {
      scene: { ...scene, along, dataSet: withRows(dataSet, Int32Array.from(rows)), leftOut: leftOut.filter(isInSlice) },
      heading: held.map((k, j) => `${variables[k].column} = ${formatNumber(levels[j], 12)}`).join(", "),
    };
  });
}

/** The rows of each combination of values, unless there are too many combinations. */
function splitBy(columns: readonly Float64Array[]): number[][] | undefined {
  const slices: number[][] = [];
  for (let row = 0; row < columns[0].length; row++) {
    const slice = slices.find(([first]) => columns.every((column) => column[first] === column[row]));
    if (slice) slice.push(row);
    else if (slices.push([row]) > MAX_SLICES) return undefined;
  }
  return slices.sort(([a], [b]) => columns.reduce((order, column) => order || column[a] - column[b], 0));
}
