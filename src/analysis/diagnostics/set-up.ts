// Faults in how a fit was set up, rather than in where it ended.
import { scatterRatio, UNEQUAL_SCATTER } from "../../assessment/equal-variances.js";
import type { Curve } from "../../fcn/curve/curve.js";
import { chooseSigma, columnTraits } from "../../fcn/data-set/choose-columns.js";
import type { DataSet } from "../../fcn/data-set/data-set.js";
import type { FarVariable } from "../../findings/catalogue/convergence.js";
import type { LikeColumn } from "../../findings/catalogue/parameters.js";
import {
  imaginaryUnitFitted,
  nameOfModel,
  piFitted,
  sameVariable,
  sidebands,
  timeFitted,
  unequalScatter,
  unusedLocal,
  unweightedAgainstWeighted,
} from "../../findings/catalogue/set-up.js";
import type { Warning } from "../../findings/warning.js";
import { Graph } from "../../formula/graph/graph.js";
import { parseModel } from "../../formula/syntax/parse.js";
import { writtenIn } from "../../formula/syntax/scope.js";
import { extent } from "../../math/vector.js";
import { modelMeantBy } from "../../models/foreign-names.js";
import type { CheckContext } from "./context.js";

/** A variable this many times its own range from zero makes powers and exponentials of it hard to tell apart. */
const FAR_OFFSET = 20;

/** Rows with no sigma all have the same weight, which is right only where they scatter alike. */
export function checkWeights({ found: { fcn } }: CheckContext): Warning[] {
  const { dataSets, priors } = fcn.problem();
  const unweighted = dataSets.filter(({ likelihood }) => !likelihood.hasKnownDispersion).length;
  if (unweighted === 0) return [];
  if (priors.length > 0 || unweighted < dataSets.length) return [unweightedAgainstWeighted()];
  const ratio = dataSets.length > 1 ? scatterRatio(fcn) : 1;
  return ratio > UNEQUAL_SCATTER ? [unequalScatter(ratio)] : [];
}

/** `x` stands for a column that the formula also calls by its name, which was then perhaps meant as a parameter. */
export function checkVariableNames({ found: { fcn } }: CheckContext): Warning[] {
  const { model, variables } = fcn.problem().dataSets[0].curve;
  // A call with empty brackets adds a variable that the user never wrote, so the text decides.
  const written = (): Set<string> =>
    writtenIn(parseModel(model.formula ?? "0", Object.keys(model.definitions ?? {})).syntax);
  const twice = variables.find(
    ({ names }) =>
      names.length > 1 &&
      names.every((name) => model.names.includes(name)) &&
      names.every((name) => written().has(name)),
  );
  return twice ? [sameVariable(twice.names.find((name) => name !== "x") ?? "x", twice.column)] : [];
}

/** A name that other programs know as a model or a constant is a parameter here. */
export function checkParameterNames({ found: { fcn }, request: { options } }: CheckContext): Warning[] {
  const warnings: Warning[] = [];
  for (const { curve, group, response } of fcn.problem().dataSets) {
    if ((group || response) && warnings.length > 0) break;
    for (const name of curve.model.body.unusedLocals) warnings.push(unusedLocal(name));
    const time = curve.model.body.equations && curve.parameters.find((name) => name === "t" || name === "time");
    if (time) warnings.push(timeFitted(time, curve.variables[0].column));
    if (response === 1 && curve.output === 0)
      warnings.push(...curve.parameters.filter((name) => /^[ij]$/.test(name)).map(imaginaryUnitFitted));
    for (const [name, formula] of suspectNames(curve))
      if (!Object.hasOwn({ ...options.start, ...options.fixed }, name))
        warnings.push(formula ? nameOfModel(name, formula) : piFitted(name));
  }
  return warnings;
}

const suspects = new WeakMap<Curve, readonly (readonly [name: string, formula?: string])[]>();

function suspectNames(curve: Curve): readonly (readonly [name: string, formula?: string])[] {
  const known = suspects.get(curve);
  if (known) return known;
  const terms = curve.model.formula === undefined ? [] : curve.terms().map(({ label }) => label);
  const found = curve.parameters.flatMap((name): [string, string?][] => {
    const formula = terms.includes(name) ? modelMeantBy(name, terms.length === 1) : undefined;
    return formula ? [[name, formula]] : /^(PI|Pi|M_PI|π)$/.test(name) ? [[name]] : [];
  });
  suspects.set(curve, found);
  return found;
}

/** A yield beside a `pdf()` counts the events within the domain, which an inverted cut has made smaller. */
export function checkSidebands({ found: { fcn }, request }: CheckContext): Warning[] {
  const affected = fcn.problem().dataSets.find(({ curve, data, origin, likelihood }) => {
    if (!curve.hasPdf || (likelihood.isNormalised && curve.pdfArguments(new Graph()).length < 2)) return false;
    return request.specs[origin].cuts?.some(
      ({ column, invert }) => invert && data.find(column) === curve.variables[0].column,
    );
  });
  return affected ? [sidebands(affected.curve.variables[0].column)] : [];
}

/** A variable such as a year or a timestamp, with a round origin near its values. */
export function farVariable(dataSets: readonly DataSet[]): FarVariable | undefined {
  for (const { curve, rows } of dataSets) {
    for (const [k, { names }] of curve.variables.entries()) {
      const [low, high] = extent(rows.columns[k]);
      if (!(high > low && Math.min(Math.abs(low), Math.abs(high)) > FAR_OFFSET * (high - low))) continue;
      const digits = Math.min(17, Math.ceil(Math.log10(Math.abs(low) / (high - low))) + 2);
      return {
        name: names.find((each) => curve.model.names.includes(each)) ?? "x",
        origin: Number(low.toPrecision(digits)),
      };
    }
  }
  return undefined;
}

/** A parameter whose name differs from a column's only in case. */
export function parameterLikeColumn(
  parameters: readonly string[],
  [{ data }]: readonly DataSet[],
): LikeColumn | undefined {
  const parameter = parameters.find((name) => name.length > 1 && !data.has(name) && data.find(name) !== undefined);
  return parameter === undefined ? undefined : { parameter, column: data.find(parameter) as string };
}

/** A column that seems to hold the uncertainties of rows that were fitted without any. */
export function unusedSigmaColumn(dataSets: readonly DataSet[]): string | undefined {
  const { data, y, curve } = dataSets[0];
  if (y === undefined || dataSets.some(({ likelihood }) => likelihood.hasKnownDispersion)) return undefined;
  return chooseSigma(
    columnTraits(data),
    curve.variables.map(({ column }) => column),
    y,
  );
}
