import { suggest } from "../did-you-mean.js";
import { HippofitError } from "../error.js";
import { parse } from "../formula/syntax/parse.js";
import { renameIn } from "../formula/syntax/rename.js";
import { namesIn } from "../formula/syntax/scope.js";
import { mapped } from "../mapped.js";
import { vectorOf } from "../math/vector.js";
import { model } from "../models/model.js";
import { Curve } from "./curve/curve.js";
import { type DataSet, nameInGroup, residualBlocksOf, rowStatistics } from "./data-set/data-set.js";
import { CostGraph } from "./objective/cost-graph.js";
import type { ResidualBlock } from "./objective/residual-block.js";
import { effectiveValue, type Parameter } from "./parameters/parameter.js";
import { followTies, type Ties } from "./parameters/ties.js";

export type Priors = Readonly<Record<string, readonly [mean: number, sd: number]>>;

/** What is known of the parameters besides the data. */
export interface ParameterOptions {
  /** `{ name: formula of other parameters }`. A tied parameter is not fitted. */
  readonly ties?: Ties;
  /** `{ name: [mean, sd] }`: a Gaussian measurement of the parameter, which counts as a row. */
  readonly priors?: Priors;
  /** Such as `"a + b <= 1"`, with `<=`, `>=` or `==`. */
  readonly constraints?: readonly string[];
}

/** Samples and priors on one list of parameters: all of a fit but the parameters' values, flags and limits. */
export class Problem {
  /** The independent parameters. Those shared by groups come last, which keeps the factor of JᵀJ sparse. */
  readonly names: string[] = [];
  /** The ties, in the fit's own names. */
  readonly ties: Record<string, string> = Object.create(null);
  /** The summands of the cost: those of the data sets, and the priors. */
  readonly residualBlocks: ResidualBlock[] = [];
  readonly priors: ResidualBlock[] = [];
  readonly rowsUsed: number = 0;
  private readonly indices = new Map<string, number>();
  /** The parameters that a name of the formula became, one for each group. */
  private readonly families = new Map<string, string[]>();
  /** The reverse. The responses of one group have the same parameters. */
  private readonly members = new Map<string, string>();

  constructor(
    readonly dataSets: readonly DataSet[],
    readonly options: ParameterOptions,
  ) {
    const shared: string[] = [];
    for (const { group } of dataSets)
      for (const name of group?.shared ?? []) if (!shared.includes(name)) shared.push(name);
    for (const dataSet of dataSets) {
      this.rowsUsed += dataSet.rows.length;
      for (const name of dataSet.parameterNames) if (!shared.includes(name)) this.add(name);
      const { ties } = dataSet.curve;
      for (const name of Object.keys(ties)) this.ties[nameInGroup(name, dataSet.group)] = inGroup(ties[name], dataSet);
      if (dataSet.group) this.addToFamilies(dataSet);
    }
    for (const name of shared) this.add(name);

    for (const name of Object.keys(options.ties ?? {})) {
      if (!dataSets.some(({ curve }) => Object.hasOwn(curve.ties, name))) throw this.unknown(name, "ties");
    }
    for (const dataSet of dataSets)
      this.residualBlocks.push(...residualBlocksOf(dataSet, this.indicesOf(dataSet.parameterNames)));
    for (const [name, prior] of options.priors ? Object.entries(options.priors) : []) {
      for (const each of this.named(name, "priors")) this.priors.push(this.priorBlock(each, prior));
    }
    this.residualBlocks.push(...this.priors);
  }

  /** Whether a row of counts expects none at these values, or a hit in every trial. */
  hasZeroVariance(parameters: readonly Parameter[]): boolean {
    return this.dataSets.some((dataSet) => {
      if (dataSet.likelihood.rowsAre !== "counts") return false;
      const values = vectorOf(this.indicesOf(dataSet.parameterNames), (index) => effectiveValue(parameters[index]));
      return rowStatistics(dataSet, values).variance.includes(0);
    });
  }

  indicesOf(names: readonly string[]): number[] {
    return mapped(names, (name) => this.indices.get(name) ?? -1);
  }

  /** The parameters, tied or not, that a user's name stands for: itself, or one in each group. */
  named(name: string, where: string): readonly string[] {
    if (this.indices.has(name) || name in this.ties) return [name];
    const family = this.families.get(name);
    if (family) return family;
    throw this.unknown(name, where);
  }

  /** The constraints in the fit's own names. One on a parameter that each group has holds in every group. */
  constraints(): string[] {
    return (this.options.constraints ?? []).flatMap((text) => {
      if (!namesIn(parse(text)).some((name) => this.families.has(name))) return [text];
      const groups = this.dataSets.flatMap(({ group }) => group ?? []);
      return [
        ...new Set(
          groups.map((group) => renameIn(text, (name) => (this.families.has(name) ? nameInGroup(name, group) : name))),
        ),
      ];
    });
  }

  /** The quantities that the models derive from their parameters, as formulas in the fit's own names. */
  derived(): Record<string, string> {
    const entries: [string, string][] = [];
    for (const dataSet of this.dataSets) {
      const { curve, group } = dataSet;
      for (const { name, formula, uses } of curve.derived) {
        const isShared = uses.every((used) => group?.shared.includes(used));
        entries.push([isShared ? name : nameInGroup(name, group), inGroup(formula, dataSet)]);
      }
    }
    return entries.length === 0 ? {} : Object.fromEntries(entries);
  }

  private add(name: string): void {
    if (!this.indices.has(name)) this.indices.set(name, this.names.push(name) - 1);
  }

  private addToFamilies({ curve, group }: DataSet): void {
    for (const name of [...curve.parameters, ...Object.keys(curve.ties)]) {
      const member = nameInGroup(name, group);
      if (member === name || this.members.get(member) === name) continue;
      if (
        curve.parameters.includes(member) ||
        curve.parameters.some((other) => other !== name && this.families.get(other)?.includes(member))
      ) {
        throw new HippofitError(
          "name-clash",
          `Parameter "${name}" of group "${group?.label}" would be called "${member}", which is taken. Rename a parameter.`,
        );
      }
      this.members.set(member, name);
      if (!this.families.get(name)?.push(member)) this.families.set(name, [member]);
    }
  }

  /** A prior is a chi-squared fit of the parameter to one row. */
  private priorBlock(name: string, [mean, sd]: Priors[string]): ResidualBlock {
    if (!(sd > 0 && sd < Infinity && Number.isFinite(mean))) {
      throw new HippofitError(
        "bad-prior",
        `The prior on "${name}" is ${mean} ± ${sd}. It needs a finite mean and a positive sd; to hold a parameter, fix it.`,
      );
    }
    const isTied = name in this.ties;
    const ties = Object.fromEntries(
      followTies([name], this.ties).flatMap((used) => (used in this.ties ? [[used, this.ties[used]]] : [])),
    );
    const curve = Curve.of({ model: model(isTied ? `1*(${ties[name]})` : "value"), variables: [], ties });
    const cost = CostGraph.of({ curve, cost: { residual: "(y - f)/sigma" }, inputs: ["y", "sigma"], domain: [] });
    const rows = { columns: [Float64Array.of(mean), Float64Array.of(sd)], length: 1 };
    return {
      cost,
      rows,
      parameters: this.indicesOf(isTied ? curve.parameters : [name]),
      magnitude: Math.abs(mean / sd),
      hasKnownVariance: true,
    };
  }

  private unknown(name: string, where: string): HippofitError {
    const variable = this.dataSets.flatMap(({ curve }) => curve.variables).find(({ names }) => names.includes(name));
    const remedy = variable
      ? `It stands for the column "${variable.column}"; to make it a parameter, rename it or say which columns are x.`
      : suggest(name, [...this.families.keys(), ...this.names], "parameters");
    return new HippofitError("unknown-parameter", `In ${where}: "${name}" is not a parameter of the model. ${remedy}`);
  }
}

function inGroup(formula: string, { group }: DataSet): string {
  return group ? renameIn(formula, (name) => nameInGroup(name, group)) : formula;
}
