/** `[lower, upper]`, with `null` for none. */
export type LimitPair = readonly [number | null, number | null];

export const ROLE_NAMES = [
  "amplitude",
  "location",
  "width",
  "scale",
  "rate",
  "frequency",
  "phase",
  "exponent",
] as const;

/**
 * What a parameter does. An `amplitude` multiplies the whole model. A `location` is a place on x, a `width` a
 * difference of x, and a `scale` a value that x is divided by. A `rate` is per unit of x, a `frequency` in cycles per
 * unit of x, and a `phase` in radians. An `exponent` is a power of x.
 */
export type RoleName = (typeof ROLE_NAMES)[number];

/** A model that formulas can call by name. It is plain JSON, and the built-in models are written this way. */
export interface ModelDefinition {
  /** One line on what it is. */
  readonly description?: string;
  /** Its first arguments. Default `["x"]`. */
  readonly variables?: readonly string[];
  /** Its other arguments. By default, the other names in the formula, in order of appearance. */
  readonly parameters?: readonly string[];
  /** It may call other models. */
  readonly formula: string;
  /** Abbreviations for `formula` and `derived`. Each may use those before it. */
  readonly where?: Readonly<Record<string, string>>;
  /** The values for which a parameter has a meaning. */
  readonly limits?: Readonly<Record<string, LimitPair>>;
  /** Quantities to report with their errors, as formulas of the parameters. */
  readonly derived?: Readonly<Record<string, string>>;
  /**
   * Hints for the search for starting values: a role, or the typical range of a parameter without units.
   * With several variables, `{ role, along }` says which one is meant.
   */
  readonly roles?: Readonly<
    Record<string, RoleName | readonly [number, number] | { readonly role: RoleName; readonly along: string }>
  >;
}

/** A built-in model that comes in any size. */
export interface SizedModel {
  readonly define: (size: number) => ModelDefinition;
  /** What the size is called, its range, and how many more coefficients there are. */
  readonly what: string;
  readonly least: number;
  readonly most: number;
  readonly extra: number;
  /** The size to start from. */
  readonly usual: number;
  readonly example: string;
}

export type Definitions = Readonly<Record<string, ModelDefinition>>;

export const POSITIVE: LimitPair = [0, null];
