import type { DataInput } from "../../data/data-source.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { Bootstrap } from "../../inference/bootstrap/bootstrap.js";
import type { Profile } from "../../inference/profile/profile.js";
import type { Plot, PlotOptions } from "../../report/plot/plot.js";
import type { TableFormat } from "../../report/tables.js";
import { textReport } from "../../report/text.js";
import { plotBootstrap, plotContour, plotCorrelation, plotProfile } from "../present/figures/error-plots.js";
import { plotFit } from "../present/figures/fit-figure.js";
import type { BootstrapPlotOptions, ContourPlotOptions, FitPlotOptions } from "../present/figures/options.js";
import { htmlOf, type HTMLOptions, tableOf, type TableOptions } from "../present/reports.js";
import { summarise } from "../present/summarise.js";
import { restoreFCN } from "./restore.js";
import { type FitJSON, load } from "./saved/saved-fit.js";
import { SolvedFit } from "./solved-fit.js";

/** The outcome of a fit, with its reports and plots. Look at `valid` and `warnings` first. */
export class FitResult extends SolvedFit {
  /**
   * Opens what `toJSON` saved, as an object or as text. The result predicts, gives bands and prints by itself; given
   * the `data` again (for `fitTogether`, a table for each data set), it can also do all that needs the rows.
   */
  static fromJSON(json: FitJSON | string, ...data: DataInput[]): FitResult {
    const record = load(json);
    let fcn: StatedFCN | undefined;
    return new FitResult(record, data.length > 0 ? () => (fcn ??= restoreFCN(record, data)) : undefined);
  }

  /** The report for a logbook: what was fitted, the parameters, how good the fit is, and every warning. */
  override toString(): string {
    return textReport(summarise(this));
  }

  /** The table of parameters as Markdown, LaTeX or CSV. */
  toTable(format: TableFormat = "markdown", options?: TableOptions): string {
    return tableOf(this, format, options);
  }

  /** The report as one HTML page that needs no other file: verdict, plot, parameters, and how to repeat the fit. */
  toHTML(options?: HTMLOptions): string {
    return htmlOf(this, options);
  }

  /** The data, the curve with its band and terms, and the residuals. `String(plot)` is its SVG text. */
  plot(options?: FitPlotOptions): Plot {
    return plotFit(this, options);
  }

  /** The profile of a parameter or formula, or one that `profile` gave, beside the parabola of its error. */
  plotProfile(profile: string | Profile, options?: PlotOptions): Plot {
    return plotProfile(this, profile, options);
  }

  /** The regions that hold two parameters or formulas jointly. */
  plotContour(first: string, second: string, options?: ContourPlotOptions): Plot {
    return plotContour(this, first, second, options);
  }

  /** The matrix of correlations. */
  plotCorrelation(options?: PlotOptions): Plot {
    return plotCorrelation(this, options);
  }

  /** Histograms of the replicates that `bootstrap` gave. */
  plotBootstrap(bootstrap: Bootstrap, options?: BootstrapPlotOptions): Plot {
    return plotBootstrap(this, bootstrap, options);
  }
}
