import type { Node } from "../../graph/node.js";
import type { Rows } from "../../kernel/kernel.js";
import { columnEvaluator, columnsIn, type Compiler, sampler } from "../sampler.js";
import type { OperatorEvaluator } from "../operator.js";
import { initialPanels, type QuadraturePanel } from "./panels.js";
import { cutAtPeaks, scannedPanels } from "./scan.js";

/** Each row's range of a variable, divided into the panels that a quadrature starts from. */
export interface RowRanges {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  panels(): readonly QuadraturePanel[];
  /** −1 where the lower limit is above the upper one, as the panels are always in ascending order. */
  readonly signs: Float64Array;
}

/** A range whose variable a user's formula binds has a guide: an expression that is large where the integrands are. */
export const isGuided = (range: Node): boolean => range.args.length > 2;

/**
 * Without a guide, the panels are many and even, which suits one integral for all rows. The range of a convolution also
 * has the row's x and the function that is shifted by it, whose peaks must not fall between the nodes.
 */
export function rangeEvaluator(
  range: Node,
  variable: Node,
  compile: Compiler,
): (parameters: Float64Array, rows: Rows) => RowRanges {
  const [low, high, guide, x, shifted] = range.args as (Node | undefined)[] as [Node, Node, Node?, Node?, Node?];
  const limitsAt = columnEvaluator(x ? [low, high, x] : [low, high], compile);
  const [sampleGuide, sampleShifted] = [guide, shifted].map((node) => node && sampler([node], variable, compile));
  const isShared = ![low, high, guide].some((node) => node?.hasColumns);
  const evenPanels = cachedPanels();
  return (parameters, rows) => {
    const [lows, highs, places] = limitsAt(parameters, rows);
    const signs = lows.map((end, row) => Math.sign(highs[row] - end));
    const panels = (): readonly QuadraturePanel[] => {
      if (!sampleGuide) return evenPanels(lows, highs);
      const scanned = scannedPanels(sampleGuide(parameters, rows), lows, highs, isShared);
      return sampleShifted ? cutAtPeaks(scanned, sampleShifted(parameters, rows), places) : scanned;
    };
    return { lows, highs, panels, signs };
  };
}

/** `initialPanels` with a cache of one entry, since a density is normalised over the same range throughout a fit. */
function cachedPanels(): typeof initialPanels {
  let last: { low: number; high: number; panels: QuadraturePanel[] } | undefined;
  return (lows, highs) => {
    if (lows.length !== 1) return initialPanels(lows, highs);
    if (last?.low !== lows[0] || last.high !== highs[0])
      last = { low: lows[0], high: highs[0], panels: initialPanels(lows, highs) };
    return last.panels;
  };
}

/** The value of node k on each row, at k·rows + row, as a column for each node with the sign of the row's range. */
export function signedColumns(
  values: Float64Array,
  count: number,
  { signs }: RowRanges,
): ReturnType<OperatorEvaluator> {
  const columns = columnsIn(values, count);
  for (const column of columns) for (let row = 0; row < column.length; row++) column[row] *= signs[row];
  return columns;
}
