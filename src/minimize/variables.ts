import { suggest } from "../did-you-mean.js";
import { HippofitError } from "../error.js";
import { startAssumed, startsMoved } from "../findings/catalogue/set-up.js";
import type { Warning } from "../findings/warning.js";
import { clamp } from "../math/vector.js";
import { type Limits, noBounds } from "../optimize/bounds.js";
import type { Bounds } from "../optimize/solver.js";
import type { MinimizeOptions } from "./options.js";

/** Zero is where logarithms, quotients and symmetries go wrong. */
const ASSUMED_START = 1;

/** The variables of one run: where each starts, and which are free. Solvers see only the free ones. */
export class Variables {
  /** The indices of the free variables. */
  readonly free: readonly number[];
  readonly warnings: Warning[] = [];
  /** Of the free variables. */
  readonly bounds: Bounds;
  readonly start: Float64Array;
  readonly scale: Float64Array | undefined;
  /** Every variable's start. */
  private readonly whole: Float64Array;
  private readonly indices: ReadonlyMap<string, number> | undefined;

  constructor(
    readonly names: readonly string[] | undefined,
    private readonly options: MinimizeOptions,
  ) {
    const isCounted = options.search === "always" && Array.isArray(options.limits);
    if (!names && !options.start && !isCounted)
      throw new HippofitError("no-start", "A function needs a start: a list with a number for each variable.");
    this.indices = names && new Map(names.map((name, index) => [name, index]));
    this.whole =
      names || !options.start
        ? new Float64Array((names ?? (options.limits as readonly unknown[])).length).fill(NaN)
        : Float64Array.from(options.start as ArrayLike<number>);
    if (names) for (const [j, value] of this.entries<number>(options.start, "start")) this.whole[j] = value;
    const { lower, upper } = this.readLimits(options);
    this.placeStart({ lower, upper });
    this.free = Array.from(lower.keys()).filter((j) => lower[j] < upper[j]);
    this.bounds = { lower: this.reduce(lower), upper: this.reduce(upper) };
    this.start = this.reduce(this.whole);
    const scale = options.scale && this.whole.map(() => NaN);
    for (const [j, size] of this.entries<number>(options.scale, "scale")) if (scale) scale[j] = size;
    this.scale = scale && this.reduce(scale);
  }

  /** Free and fixed. */
  get count(): number {
    return this.whole.length;
  }

  label(j: number): string {
    return this.names?.[j] ?? `x[${j}]`;
  }

  /** A figure for every variable, by name for a formula and as a list for a function. */
  keyed(figures: number[]): Record<string, number> | number[] {
    return this.names ? Object.fromEntries(this.names.map((name, j) => [name, figures[j]])) : figures;
  }

  /** The same variables, with the free ones starting elsewhere. */
  startingAt(x: Float64Array): Variables {
    return new Variables(this.names, { ...this.options, start: this.keyed([...this.expand(x)]) } as MinimizeOptions);
  }

  /** All the variables, given the free ones. It is the same array if none is fixed. */
  expand(x: Float64Array): Float64Array {
    if (x.length === this.count) return x;
    const all = this.whole.slice();
    for (let k = 0; k < x.length; k++) all[this.free[k]] = x[k];
    return all;
  }

  /** The free variables' entries of a vector over all. */
  reduce(all: Float64Array, out: Float64Array = new Float64Array(this.free.length)): Float64Array {
    for (let k = 0; k < out.length; k++) out[k] = all[this.free[k]];
    return out;
  }

  /** A fixed variable gets equal limits. */
  private readLimits(options: MinimizeOptions): Bounds {
    const { lower, upper } = noBounds(this.count);
    for (const [j, [low, high]] of this.entries<Limits>(options.limits, "limits")) {
      [lower[j], upper[j]] = [low ?? -Infinity, high ?? Infinity];
      if (lower[j] <= upper[j] && lower[j] < Infinity && upper[j] > -Infinity) continue;
      const message = `The limits of "${this.label(j)}", ${lower[j]} to ${upper[j]}, are reversed or hold no number. Give the lower limit first.`;
      throw new HippofitError("reversed-limits", message);
    }
    for (const [j, value] of this.entries<number>(options.fixed, "fixed")) {
      if (value < lower[j] || value > upper[j]) {
        const message = `"${this.label(j)}" is fixed at ${value}, outside its limits of ${lower[j]} to ${upper[j]}. Change one of the two.`;
        throw new HippofitError("conflicting-options", message);
      }
      lower[j] = upper[j] = value;
    }
    return { lower, upper };
  }

  private placeStart({ lower, upper }: Bounds): void {
    const [assumed, moved]: string[][] = [[], []];
    for (let j = 0; j < this.count; j++) {
      const given = this.whole[j];
      this.whole[j] = clamp(Number.isNaN(given) ? ASSUMED_START : given, lower[j], upper[j]);
      if (lower[j] < upper[j] && this.whole[j] !== given) (Number.isNaN(given) ? assumed : moved).push(this.label(j));
    }
    if (assumed.length > 0 && this.options.search !== "always")
      this.warnings.push(startAssumed(assumed, ASSUMED_START));
    if (moved.length > 0) this.warnings.push(startsMoved(moved));
  }

  /** The entries of an option by name or by index, each with its variable's index. */
  private entries<Entry>(option: object | undefined, where: string): [number, Entry][] {
    if (option && !this.names && "length" in option && option.length !== this.count) {
      const message = `${where} has ${String(option.length)} entries for ${this.count} variables. Give one for each, with null for none, or an object such as { 0: … }.`;
      throw new HippofitError("bad-length", message);
    }
    const given = Object.entries(option ?? {}).filter(([, entry]) => entry !== null && entry !== undefined);
    return given.map(([key, entry]) => [this.indexOf(key, where), entry]);
  }

  /** The index of a variable, given by its name or as digits. `where` tells a message what gave it. */
  indexOf(key: string, where: string): number {
    const index = this.indices ? this.indices.get(key) : /^\d+$/.test(key) ? Number(key) : undefined;
    if (index !== undefined && index < this.count) return index;
    const remedy = this.names
      ? suggest(key, this.names, "variables")
      : `A function's variables go by index, from 0 to ${this.count - 1}.`;
    throw new HippofitError("unknown-variable", `In ${where}: "${key}" is not a variable. ${remedy}`);
  }
}
