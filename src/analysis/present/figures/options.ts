import { fields, flag, listOf, oneOf, pairOf, type Rule, type Rules, rule, text } from "../../../check.js";
import { HippofitError } from "../../../error.js";
import { levelRule } from "../../../inference/level.js";
import { CHOICE_RULES, type CurveChoice } from "../../../inference/prediction/points.js";
import { PLOT_RULES, type PlotOptions } from "../../../report/plot/plot.js";

/** What the plot of a fit shows. `group` or `dataSet` chooses among the panels of a joint fit. */
export interface FitPlotOptions extends PlotOptions, CurveChoice {
  /** Default: only if x is not negative, spans two decades or more, and crowds at its low end. */
  readonly logX?: boolean;
  /** Default: only if the same holds of both x and y. */
  readonly logY?: boolean;
  /** `[low, high]`. Default: the rows. */
  readonly xRange?: readonly number[];
  /** `[low, high]`. Default: the rows and the curve. */
  readonly yRange?: readonly number[];
  /** Default: the column's name and unit. */
  readonly xLabel?: string;
  /** Default: the column's name and unit. */
  readonly yLabel?: string;
  /** The level of the confidence band, or false for none. Default 0.95. */
  readonly band?: number | false;
  /** Draws the terms of a sum. Default: those that add to the picture, unless the sum is a polynomial. */
  readonly components?: boolean;
  /** Adds a panel for each of these states of the differential equations. `state` draws one in place of the data. */
  readonly states?: readonly string[];
  /** What the lower panel shows. Default: `pull` if the rows' uncertainties are known, else `raw`. */
  readonly residuals?: "pull" | "raw" | "none";
  /** For an unbinned fit, the number of bins that its events are drawn in. */
  readonly bins?: number;
}

/** The regions that a contour plot shows. */
export interface ContourPlotOptions extends PlotOptions {
  /** Default: one and two sigma, `[0.6827, 0.9545]`. */
  readonly levels?: readonly number[];
}

/** The quantities that a plot of a bootstrap shows. */
export interface BootstrapPlotOptions extends PlotOptions {
  /** Default: all that vary. */
  readonly names?: readonly string[];
}

const ends = pairOf("[low, high]", rule("a finite number", Number.isFinite));
const range: Rule = (value, path) => {
  ends(value, path);
  const [low, high] = value as number[];
  if (!(low < high)) throw new HippofitError("bad-option", `${path} is ${low} to ${high}. Give the lower end first.`);
};

const FIT_RULES: Rules<FitPlotOptions> = {
  ...{ ...PLOT_RULES, ...CHOICE_RULES },
  ...{ logX: flag, logY: flag, xRange: range, yRange: range, xLabel: text, yLabel: text, components: flag },
  band: (value, path) => (value === false ? undefined : levelRule(value, path)),
  states: listOf(text),
  residuals: oneOf(["pull", "raw", "none"]),
  bins: rule(
    "a whole number from 1 to 2000",
    (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= 2000,
  ),
};

export const checkPlot = fields(PLOT_RULES);
export const checkFitPlot = fields(FIT_RULES);
export const checkContourPlot = fields({ ...PLOT_RULES, levels: listOf(levelRule) });
export const checkBootstrapPlot = fields({ ...PLOT_RULES, names: listOf(text) });
