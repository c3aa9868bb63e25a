import type { Session } from "../session.js";
import { problemOf } from "../state/field-error.js";
import { activityOf, currentSummary, type PageStore, type Source, type State } from "../state/state.js";
import type { DownloadKind } from "../workers/fitter.js";
import { button, panel } from "./controls.js";
import { type Child, download, element, fill } from "./dom.js";
import { note, notesArea } from "./notes.js";
import { commandOf, type Repetition, scriptOf } from "./reproduce.js";

/** Enough for print. */
const PNG_SCALE = 3;

const FILES: readonly { label: string; keepsake: DownloadKind; extension: string; type: string }[] = [
  { label: "Plot (SVG)", keepsake: "plot", extension: "svg", type: "image/svg+xml" },
  { label: "Plot (PNG)", keepsake: "plot", extension: "png", type: "image/png" },
  { label: "Report (HTML)", keepsake: "report", extension: "html", type: "text/html" },
  { label: "Result (JSON)", keepsake: "result", extension: "json", type: "application/json" },
];

const isReady = (state: State): boolean => currentSummary(state) !== undefined && activityOf(state) === undefined;

/** The files that can be taken away. */
export function downloadsView(store: PageStore, session: Session): HTMLElement {
  const notes = notesArea();
  const save = async ({ keepsake, extension, type }: (typeof FILES)[number]): Promise<void> => {
    const { source, look, readOptions } = store.state;
    const { value, problem } = await session.fitter.call("write", keepsake, look, readOptions);
    fill(notes, problem && note(store, "error", problem));
    if (value === undefined) return;
    const stem = source?.name.replace(/^.*[\\/]|(?:\.[a-z]+)?(?:\.gz)?$/gi, "");
    download(`${stem}-fit.${extension}`, extension === "png" ? await pngOf(value) : new Blob([value], { type }));
  };
  const failed = (error: unknown): void => fill(notes, note(store, "error", problemOf(error)));
  const buttons = FILES.map((file) => button(file.label, () => save(file).catch(failed)));
  enableWhenReady(store, buttons);
  return panel("Download", element("div", { class: "pairs" }, ...buttons), notes);
}

async function pngOf(svg: string): Promise<Blob> {
  const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

function enableWhenReady(store: PageStore, buttons: readonly HTMLButtonElement[]): void {
  store.watch(
    (state) => [isReady(state)],
    (ready) => buttons.forEach((each) => (each.disabled = !ready)),
  );
}

/** The same fit as a command or a program. What was copied is also shown, for where the clipboard is closed. */
export function repeatView(store: PageStore): HTMLElement {
  const shown = element("div", { class: "copied", "aria-live": "polite" });
  const copy = async (write: (repetition: Repetition) => string): Promise<void> => {
    const { plan, source, readOptions: read, outcome } = store.state;
    if (!plan?.spec || !source) return;
    const text = write({ spec: plan.spec, file: source.name, read, hasIntervals: outcome?.hasIntervals ?? false });
    const isCopied = await toClipboard(text);
    // A line must not break inside a flag.
    const words = text.split(/(\s+)/).map((word) => (word.startsWith("--") ? element("span", {}, word) : word));
    const listing = element("pre", {}, ...words);
    fill(shown, listing, element("p", {}, isCopied ? "Copied. " : "Copy this by hand. ", ...whereTheTableIs(source)));
    if (!isCopied) getSelection()?.selectAllChildren(listing);
  };
  const buttons = [button("Copy command", () => copy(commandOf)), button("Copy TypeScript", () => copy(scriptOf))];
  enableWhenReady(store, buttons);
  store.watch(
    ({ plan, outcome }) => [plan, outcome],
    () => fill(shown),
  );
  return panel("Repeat this fit", element("div", { class: "pairs" }, ...buttons), shown);
}

function whereTheTableIs({ name, content, isOnDisk }: Source): Child[] {
  if (isOnDisk) return [`Run it where it can find ${name}.`];
  return ["It reads the table from a file: ", button(`Download ${name}`, () => download(name, content))];
}

async function toClipboard(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
