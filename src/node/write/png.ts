import { createRequire } from "node:module";
import { extname } from "node:path";
import { fields, rule } from "../../check.js";
import { HippofitError } from "../../error.js";
import { Plot } from "../../report/plot/plot.js";
import { writeWhole } from "./write-file.js";

/** The size of a PNG. */
export interface PNGOptions {
  /** Its pixels for each of the plot's. Default 2; 4 gives 300 dots per inch at a width of 24 cm. */
  readonly scale?: number;
}

/** The condensed cut is about as wide as the Helvetica that plots are laid out for. */
const FONTS = ["DejaVuSansCondensed.ttf", "DejaVuSansCondensed-Bold.ttf"];
const FAMILY = "DejaVu Sans";
/** Searching the system's fonts is slow, and is only done for scripts that DejaVu lacks. */
const BEYOND_DEJAVU = /[\u0700-\u1cff\u2e80-\u{10ffff}]/u;

/** At four bytes each. The renderer ends the process if it cannot have the memory. */
const MAX_PIXELS = 2e8;

const plotRule = rule("a plot, such as result.plot()", (value) => value instanceof Plot);
export const scaleRule = rule(
  "a number from 0.1 to 16",
  (value) => typeof value === "number" && value >= 0.1 && value <= 16,
);
const optionsRule = fields({ scale: scaleRule });

/** A plot as the bytes of a PNG. The font comes with the package, so that it is the same on any machine. */
export async function toPNG(plot: Plot, options: PNGOptions = {}): Promise<Uint8Array> {
  plotRule(plot, "plot");
  optionsRule(options, "options");
  const { scale = 2 } = options;
  requireFewPixels(plot, scale);
  const { renderAsync } = await import("@resvg/resvg-js").catch((cause: unknown) => {
    const remedy = "Install hippofit again with its optional dependencies, or write SVG.";
    throw new HippofitError("no-png", `The PNG renderer, @resvg/resvg-js, does not load on this machine. ${remedy}`, {
      cause,
    });
  });
  const require = createRequire(import.meta.url);
  const image = await renderAsync(plot.svg.replace("<svg ", '<svg font-stretch="semi-condensed" '), {
    fitTo: { mode: "zoom", value: scale },
    font: {
      fontFiles: FONTS.map((file) => require.resolve(`dejavu-fonts-ttf/ttf/${file}`)),
      loadSystemFonts: BEYOND_DEJAVU.test(plot.svg),
      defaultFontFamily: FAMILY,
      sansSerifFamily: FAMILY,
    },
  });
  return image.asPng();
}

function requireFewPixels({ svg }: Plot, scale: number): void {
  const [width, height] = (/viewBox="0 0 (\S+) ([^"]+)"/.exec(svg) ?? []).slice(1).map(Number);
  if (!(width * height * scale ** 2 > MAX_PIXELS)) return;
  const cause = `A PNG of ${Math.round(width * scale)} by ${Math.round(height * scale)} pixels has more than ${MAX_PIXELS / 1e6} million`;
  const largest = Math.floor(10 * Math.sqrt(MAX_PIXELS / (width * height))) / 10;
  throw new HippofitError("too-large", `${cause}. Use a scale of ${largest} or less, a smaller size, or SVG.`);
}

/** Writes a plot as SVG or PNG, as the path ends, whole or not at all. */
export async function writePlot(path: string, plot: Plot, options?: PNGOptions): Promise<void> {
  plotRule(plot, "plot");
  await writeWhole(path, pictureFormat(path) === "png" ? await toPNG(plot, options) : plot.svg);
}

export function pictureFormat(path: string): "svg" | "png" {
  const format = extname(path).slice(1).toLowerCase();
  if (format === "svg" || format === "png") return format;
  throw new HippofitError(
    "unknown-format",
    `A plot is written as SVG or PNG, and "${path}" names neither. End it in .svg or .png.`,
  );
}
