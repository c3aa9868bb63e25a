import decay from "../../data/decay.csv";
import events from "../../data/peak-events.csv";
import spectrum from "../../data/spectrum.csv";
import { column, type Form } from "./state/form.js";
import type { Source } from "./state/state.js";

export interface Example extends Source {
  readonly title: string;
  readonly description: string;
}

function source(name: string, text: string, preset: Partial<Form>): Source {
  return { name, content: new Blob([text]), isOnDisk: false, preset };
}

export const EXAMPLES: readonly Example[] = [
  {
    title: "Decay",
    description: "Counts with errors, and an exponential",
    ...source("decay.csv", decay, { formula: "a*exp(-t/tau) + c", x: "t", y: "counts", sigma: column("err") }),
  },
  {
    title: "Spectrum",
    description: "Two overlapping peaks on a slope",
    ...source("spectrum.csv", spectrum, {
      formula: "gaussian() + gaussian() + linear()",
      x: "wavelength",
      y: "intensity",
    }),
  },
  {
    title: "Events",
    description: "A peak over background, without bins",
    ...source("peak-events.csv", events, {
      formula: "signal*pdf(gaussian()) + background*pdf(exp(-x/tau))",
      x: "mass",
      cost: "extended",
    }),
  },
];
