// A picture as plain data, in the units of the data. It is drawn as SVG or in characters.

export type Values = ArrayLike<number>;
export type Range = readonly [number, number];

export interface Axis {
  readonly label: string;
  /** Default linear. Dates are seconds since 1970. */
  readonly kind?: "linear" | "log" | "date";
  /** Default: what the marks need. */
  readonly range?: Range;
  /** A range that is shown even if no mark needs it. */
  readonly includes?: Range;
  /** On a log axis, the power of ten that stands for zero, beyond a break. */
  readonly zeroAt?: number;
  /** Keeps zero in the middle. */
  readonly isCentred?: boolean;
  /** Labels for the positions 0, 1, 2 and so on. */
  readonly names?: readonly string[];
  /** The column that it shows, for a page on which a cut can be dragged. */
  readonly column?: string;
}

/** The part that a mark plays, or its number in a series of like marks. The theme gives each a colour. */
export type Ink = "data" | "fit" | "muted" | number;

interface Inked {
  readonly ink: Ink;
  /** Its entry in the legend. */
  readonly label?: string;
  /**
   * Makes the mark secondary. The other marks set the axes, and it widens them only for its values that lie within
   * this many spans of them, along x and y.
   */
  readonly reach?: Range;
}

export interface PointsMark extends Inked {
  readonly kind: "points";
  readonly x: Values;
  readonly y: Values;
  /** The lower and upper ends of error bars. */
  readonly xBars?: readonly [Values, Values];
  readonly yBars?: readonly [Values, Values];
  /** A point with a side of −1 or 1 is a limit, and is drawn as an arrow towards lower or higher values on that axis. */
  readonly limits?: { readonly axis: "x" | "y"; readonly sides: Values };
}

/** A line is broken where it is not finite. A region is closed and filled. */
export interface LineMark extends Inked {
  readonly kind: "line" | "region";
  readonly x: Values;
  readonly y: Values;
}

export interface BandMark extends Inked {
  readonly kind: "band";
  readonly x: Values;
  readonly low: Values;
  readonly high: Values;
}

/** A line across the panel at one value of an axis, or a strip between two. It never widens the axes. */
export interface RuleMark extends Inked {
  readonly kind: "rule";
  readonly axis: "x" | "y";
  readonly at: number | Range;
}

/**
 * Values in the colours of the chart's shading. Spots have an x and a y each. The others are grids by rows: x and y
 * are the edges of cells, and the evenly spaced nodes of a surface or its contours.
 */
export interface Shaded {
  readonly kind: "spots" | "cells" | "surface" | "contours";
  readonly x: Values;
  readonly y: Values;
  readonly values: Values;
  /** Written in the cells, where they are large enough. */
  readonly captions?: readonly string[];
}

export type InkedMark = PointsMark | LineMark | BandMark | RuleMark;
export type Mark = InkedMark | Shaded;

export const isInked = (mark: Mark): mark is InkedMark => "ink" in mark;

export interface Shading {
  readonly label: string;
  readonly range: Range;
  /** Two hues that meet at zero. */
  readonly isDiverging?: boolean;
}

/** Marks are drawn in order. */
export interface Panel {
  readonly y: Axis;
  readonly marks: readonly Mark[];
}

export interface Chart extends Panel {
  readonly title?: string;
  readonly x: Axis;
  /** A strip beneath, on the same x. */
  readonly lower?: Panel;
  readonly shading?: Shading;
  /** Its height as a fraction of its width, if the usual one does not suit. */
  readonly aspect?: number;
  /** A unit is as long on y as on x, so that a circle is round. One of the ranges is widened to fill the frame. */
  readonly hasEqualScales?: boolean;
}

export interface Figure {
  /** What a screen reader says. */
  readonly description: string;
  readonly charts: readonly Chart[];
  /** Lines of the legend, after the marks' own. */
  readonly notes: readonly string[];
  /** Said above everything, in the colour of a warning. */
  readonly alert?: string;
}
