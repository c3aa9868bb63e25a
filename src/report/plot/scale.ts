import type { Axis, Mark, Range, Values } from "./figure.js";

/** Maps the values of an axis to positions. */
export class Scale {
  private readonly origin: number;
  private readonly span: number;
  private readonly isLog: boolean;

  constructor(
    readonly axis: Axis,
    readonly range: Range,
    /** The positions of the range's ends. */
    readonly ends: Range = [0, 1],
  ) {
    this.isLog = axis.kind === "log";
    this.origin = this.straighten(range[0]);
    this.span = this.straighten(range[1]) - this.origin;
  }

  /** On a log axis, a value of zero or less is infinitely far below. */
  at(value: number): number {
    return this.ends[0] + ((this.straighten(value) - this.origin) / this.span) * (this.ends[1] - this.ends[0]);
  }

  valueAt(position: number): number {
    const straight = this.origin + ((position - this.ends[0]) / (this.ends[1] - this.ends[0])) * this.span;
    return this.isLog ? Math.exp(straight) : straight;
  }

  shows(value: number): boolean {
    return (value >= this.range[0] && value <= this.range[1]) || (value <= this.range[0] && value >= this.range[1]);
  }

  private straighten(value: number): number {
    return this.isLog ? Math.log(Math.max(value, 0)) : value;
  }
}

/** A panel's place in the picture. */
export interface Frame {
  readonly x: Scale;
  readonly y: Scale;
}

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export function boxOf({ x, y }: Frame): Box {
  return { left: x.ends[0], right: x.ends[1], bottom: y.ends[0], top: y.ends[1] };
}

/** The frame with one range widened, so that a unit is as long on both axes. What is not negative stays so. */
export function withEqualScales({ x, y }: Frame): Frame {
  const lengthOf = ({ ends }: Scale): number => Math.abs(ends[1] - ends[0]);
  const unit = Math.max(...[x, y].map((scale) => (scale.range[1] - scale.range[0]) / lengthOf(scale)));
  const widened = (scale: Scale): Scale => {
    const [[low, high], span] = [scale.range, unit * lengthOf(scale)];
    const start = Math.max((low + high - span) / 2, low < 0 ? -Infinity : 0);
    return new Scale(scale.axis, [start, start + span], scale.ends);
  };
  return { x: widened(x), y: widened(y) };
}

const MARGIN = { x: 0.025, y: 0.06 };
/** One huge error bar must not flatten the picture. */
const BAR_REACH = 1.5;

/** The values that an axis can show, with room to spare for arithmetic on them. */
export function drawable({ kind }: Pick<Axis, "kind">): Range {
  return kind === "log" ? [1e-250, 1e250] : [-1e300, 1e300];
}

/** The range that shows the marks along one axis, or those parts of them that lie within a `window` of x. */
export function rangeOf(axis: Axis, marks: readonly Mark[], along: "x" | "y", window?: Range): Range {
  if (axis.range) return axis.range;
  const allowed = drawable(axis);
  const claims = marks.flatMap((mark) =>
    claimsOf(mark, along).map((claim) => (window ? cropped(claim, mark, window) : claim)),
  );
  const primary = claims.filter(({ reach }) => reach === undefined).map(({ values }) => extentWithin(values, allowed));
  const core = withWidth(union([...primary, extentWithin(axis.includes ?? [], allowed)]), axis);
  const secondary = claims.flatMap(({ values, reach }) => {
    if (reach === undefined) return [];
    const [low, high] = widen(core, axis, axis.kind === "log" ? reach / 3 : reach);
    return [extentWithin(values, [Math.max(low, allowed[0]), Math.min(high, allowed[1])])];
  });
  const [low, high] = union([core, ...secondary]);
  const largest = Math.max(-low, high);
  const [from, to] = widen(axis.isCentred ? [-largest, largest] : [low, high], axis, MARGIN[along]);
  // What is counted from zero stands on the frame.
  return [along === "y" && axis.includes?.[0] === 0 && low === 0 ? 0 : from, to];
}

export function union(ranges: readonly Range[]): Range {
  return [Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high))];
}

/** The least and the greatest of the values that lie within the bounds. */
export function extentWithin(values: Values, [floor, ceiling]: Range): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < low && value >= floor && value <= ceiling) low = value;
    if (value > high && value >= floor && value <= ceiling) high = value;
  }
  return [low, high];
}

/** A range that is empty, or a single value to within rounding, is given some width. */
export function withWidth([low, high]: Range, { kind }: Pick<Axis, "kind">): Range {
  if (!(low <= high)) return kind === "log" ? [1, 10] : [0, 1];
  if (high - low > 1e-13 * Math.abs(high) + 1e-300) return [low, high];
  const size = Math.abs(low);
  const half = kind === "date" && size < 1e12 ? 86400 : size > 1e-280 ? size / 10 : 1;
  return [low - half, high + half];
}

function widen(range: Range, axis: Axis, share: number): Range {
  const scale = new Scale(axis, range);
  return share === 0 ? range : [scale.valueAt(-share), scale.valueAt(1 + share)];
}

/** Values that a mark wants an axis to show. */
interface AxisRequest {
  readonly values: Values;
  readonly reach?: number;
}

function cropped({ values, reach }: AxisRequest, mark: Mark, [low, high]: Range): AxisRequest {
  const x = "x" in mark ? mark.x : [];
  return { values: Float64Array.from(values).filter((_, i) => x[i] >= low && x[i] <= high), reach };
}

function claimsOf(mark: Mark, along: "x" | "y"): AxisRequest[] {
  if (mark.kind === "rule") return [];
  const reach = "reach" in mark ? mark.reach?.[along === "x" ? 0 : 1] : undefined;
  if (mark.kind === "band")
    return (along === "x" ? [mark.x] : [mark.low, mark.high]).map((values) => ({ values, reach }));
  const bars = (mark.kind === "points" && mark[`${along}Bars`]) || [];
  return [{ values: mark[along], reach }, ...bars.map((values) => ({ values, reach: reach ?? BAR_REACH }))];
}
