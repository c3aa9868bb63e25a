import { type Command, Option } from "commander";
import type { FitPlotOptions } from "../../../analysis/present/figures/options.js";
import { scaleRule } from "../../../node/write/png.js";
import { PLOT_RULES } from "../../../report/plot/plot.js";
import { THEME_NAMES } from "../../../report/plot/theme.js";
import { badFlag, items, toLevel, toNumber } from "../../flags/flag-values.js";

type SameName = "logX" | "logY" | "theme" | "title" | "xLabel" | "yLabel" | "legend" | "components" | "residuals";

export interface PlotFlags extends Pick<FitPlotOptions, SameName> {
  readonly size?: Pick<FitPlotOptions, "width" | "height">;
  /** `--band` is taken by `--predict`. */
  readonly plotBand?: FitPlotOptions["band"];
  readonly pngScale?: number;
  readonly states?: readonly string[];
}

/** Adds the flags that say how the plot looks. */
export function addPlotFlags(command: Command): Command {
  const options = [
    new Option("--size <pixels>", "a width, or WIDTHxHEIGHT").argParser(toSize),
    new Option("--png-scale <factor>", "pixels of a PNG for each of those (default 2)").argParser(toScale),
    new Option("--theme <theme>", "its colours").choices(THEME_NAMES),
    new Option("--title <text>", "a line above it"),
    ...["x", "y"].flatMap((axis) => [
      new Option(`--${axis}-label <text>`, `of the ${axis} axis (default: the column's name)`),
      new Option(`--log-${axis}`, `draw ${axis} on a log axis`),
      new Option(`--no-log-${axis}`, "or on a linear one, whatever the data suggest"),
    ]),
    new Option("--no-legend", "leave out the legend"),
    new Option("--plot-band <level>", "of the confidence band (default 95%)").argParser((text) =>
      toLevel(text, "--plot-band"),
    ),
    new Option("--no-plot-band", "or draw none"),
    new Option("--components", "draw every term of a sum"),
    new Option("--no-components", "or none"),
    new Option("--residuals <kind>", "what the lower panel shows").choices(["pull", "raw", "none"]),
  ];
  command.optionsGroup("The plot:");
  for (const option of options) command.addOption(option);
  return command;
}

export function lookOf(flags: PlotFlags): FitPlotOptions {
  const { logX, logY, title, xLabel, yLabel, legend, components, residuals, plotBand: band, size, theme } = flags;
  // A report has a theme of its own, which `undefined` would override.
  const states = flags.states && items(flags.states);
  return {
    states,
    logX,
    logY,
    title,
    xLabel,
    yLabel,
    legend,
    components,
    residuals,
    band,
    ...size,
    ...(theme && { theme }),
  };
}

function toSize(text: string): PlotFlags["size"] {
  if (!/^\d+(x\d+)?$/.test(text)) throw badFlag("--size", `"${text}" is not a size`, "900 or 900x600");
  const [width, height] = text.split("x").map(Number);
  PLOT_RULES.width(width, "The width in --size");
  if (height !== undefined) PLOT_RULES.height(height, "The height in --size");
  return { width, height };
}

function toScale(text: string): number {
  const scale = toNumber(text, "--png-scale", "4");
  scaleRule(scale, "--png-scale");
  return scale;
}
