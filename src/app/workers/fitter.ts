// The worker that fits and draws. It keeps its last result, so that a new look costs no new fit.

import { fit } from "../../analysis/fit.js";
import { dataFigure, type Selection } from "../../analysis/present/figures/data-figure.js";
import { fitFigure } from "../../analysis/present/figures/fit-figure.js";
import { extendJSON, extendSummary, type FollowUp } from "../../analysis/present/follow-up.js";
import { reportPartsOf } from "../../analysis/present/reports.js";
import { summarise } from "../../analysis/present/summarise.js";
import { allIntervals } from "../../analysis/result/all-intervals.js";
import type { FitResult } from "../../analysis/result/fit-result.js";
import type { FitSpec } from "../../analysis/spec/spec.js";
import { DataSource } from "../../data/data-source.js";
import type { ReadOptions } from "../../data/read/read-options.js";
import { htmlPage } from "../../report/html.js";
import { Plot } from "../../report/plot/plot.js";
import type { FitSummary } from "../../report/summary.js";
import { attempt } from "../state/field-error.js";
import { serve } from "./serve.js";

/** How the plot on the page looks. */
export interface PlotStyle {
  /** Until the user says, the library chooses. */
  readonly logX?: boolean;
  readonly logY: boolean;
  readonly theme: "light" | "dark";
  readonly width: number;
  readonly height: number;
}

/** What can be downloaded. */
export type DownloadKind = "plot" | "report" | "result";

// The page calls "receive" first, and asks about a result only after a fit that gave one.
let data: DataSource;
let result: FitResult;
let followUp: FollowUp;

const summary = (): FitSummary => extendSummary(summarise(result), followUp);

const fitter = {
  async receive(port: MessagePort): Promise<void> {
    const message = await new Promise<MessageEvent>((resolve) => (port.onmessage = resolve));
    data = DataSource.fromPlain(message.data);
    port.close();
  },

  fit(spec: FitSpec): FitSummary {
    result = fit(data, { search: "check", ...spec });
    followUp = {};
    return summary();
  },

  profile(): FitSummary {
    if (result.converged) followUp = { intervals: allIntervals(result, {}) };
    return summary();
  },

  /** The page has the values in its table, so the legend leaves them out. */
  drawFit(look: PlotStyle): string {
    return new Plot({ ...fitFigure(result, look), notes: [] }, look).svg;
  },

  /** A sigma that cannot be read costs only the error bars. */
  drawData(selection: Selection, look: PlotStyle): string {
    const withBars = attempt(() => dataFigure(data, selection, look));
    return new Plot(withBars.value ?? dataFigure(data, { ...selection, sigma: undefined }, look), look).svg;
  },

  /** A file has the page's axes, but not its size or its colours. */
  write(keepsake: DownloadKind, { logX, logY }: PlotStyle, read: ReadOptions): string {
    if (keepsake === "plot") return result.plot({ logX, logY }).svg;
    if (keepsake === "report") return htmlPage(summary(), reportPartsOf(result, { logX, logY }, read));
    return JSON.stringify(extendJSON(result.toJSON(), followUp), null, 2);
  },
};

export type FitWorker = typeof fitter;

serve(fitter);
