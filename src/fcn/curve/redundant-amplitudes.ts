import { gradient } from "../../formula/graph/derivative.js";
import { Graph, type Node } from "../../formula/graph/graph.js";
import { parametersOf } from "../../formula/graph/traverse.js";
import { scalesWith } from "../../formula/structure/homogeneous.js";
import { linearParameters } from "../../formula/structure/linear.js";
import type { DataSet } from "../data-set/data-set.js";

/**
 * Normalising cancels the overall size of the built-ins in a density, and a user who never wrote their amplitudes
 * should not have to fix one. For each such density this lists its amplitudes, the one to hold first.
 */
export function redundantAmplitudes({ curve, domain, likelihood }: DataSet): number[][] {
  const { isNormalised } = likelihood;
  if (curve.model.formula === undefined || !(isNormalised || curve.hasPdf)) return [];
  const graph = new Graph();
  const amplitudesOf = (density: Node, isInPdf: boolean): number[][] => {
    const unasked = parametersOf([density]).filter((k) => !curve.model.writtenNames.includes(curve.parameters[k]));
    const amplitudes = linearParameters(graph, density, unasked);
    if (amplitudes.length === 0 || !scalesWith(density, amplitudes)) return [];
    const parts = gradient(
      graph,
      density,
      amplitudes.map((k) => graph.parameter(k)),
    );
    // A peak's area is surely positive. A polynomial's constant may not be, but pdf() cancels the sign too.
    const held = [
      ...amplitudes.filter((_, i) => parts[i].hasParameters || amplitudes.length === 1),
      ...amplitudes.filter((_, i) => isInPdf && !parts[i].hasColumns),
    ];
    return held.length > 0 ? [[held[0], ...amplitudes]] : [];
  };
  const inPdfs = curve.pdfArguments(graph).flatMap((density) => amplitudesOf(density, true));
  return isNormalised ? [...inPdfs, ...amplitudesOf(curve.build(graph, domain), false)] : inPdfs;
}
