import { openSource } from "../state/actions.js";
import type { PageStore, Source } from "../state/state.js";
import { button, field, VERBATIM } from "./controls.js";
import { element } from "./dom.js";

/** The ways in which a table gets into the page. */
export interface Opener {
  /** What must be in the page, unseen, for them to work. */
  readonly elements: readonly HTMLElement[];
  readonly open: (source: Source) => void;
  readonly chooseFile: () => void;
  readonly askForText: () => void;
}

export function createOpener(store: PageStore): Opener {
  const open = (source: Source): void => store.update(openSource(store.state, source));
  const openFile = (file: File): void => open({ name: file.name, content: file, isOnDisk: true });
  const openText = (text: string): void => {
    // A last line without its end would be taken for a file that was cut off.
    if (text.trim() !== "")
      open({ name: "pasted.txt", content: new Blob([text.replace(/\n?$/, "\n")]), isOnDisk: false });
  };
  acceptDrops(openFile);
  document.addEventListener("paste", ({ target, clipboardData }) => {
    if (isEditable(target) || !clipboardData) return;
    // Text comes first, as a spreadsheet also copies a picture of its cells. One stray line must not replace the table.
    const text = clipboardData.getData("text/plain");
    if (text.trim().includes("\n")) openText(text);
    else if (clipboardData.files[0]) openFile(clipboardData.files[0]);
  });

  const input = element("input", { type: "file", hidden: true, "aria-label": "Data file" });
  input.onchange = () => {
    if (input.files?.[0]) openFile(input.files[0]);
    input.value = "";
  };
  const dialog = pasteDialog(openText);
  return { elements: [input, dialog], open, chooseFile: () => input.click(), askForText: () => dialog.showModal() };
}

function isEditable(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches("textarea, input[type=text]");
}

function acceptDrops(openFile: (file: File) => void): void {
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  const highlight = (isOn: boolean): boolean => document.body.classList.toggle("dropping", isOn);
  document.addEventListener("dragover", (event) => highlight(hasFiles(event)) && event.preventDefault());
  document.addEventListener("dragleave", ({ relatedTarget }) => relatedTarget === null && highlight(false));
  document.addEventListener("drop", (event) => {
    highlight(false);
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    openFile(file);
  });
}

function pasteDialog(openText: (text: string) => void): HTMLDialogElement {
  const text = element("textarea", { ...VERBATIM, rows: "12", wrap: "off", placeholder: "x\ty\n1\t2.1\n2\t3.9" });
  const use = (): void => {
    openText(text.value);
    dialog.close();
  };
  const dialog: HTMLDialogElement = element(
    "dialog",
    { "aria-label": "Paste a table" },
    field("Cells from a spreadsheet, or the text of a file", text),
    element(
      "div",
      { class: "buttons" },
      button("Use this table", use, { class: "primary" }),
      button("Cancel", () => dialog.close()),
    ),
  );
  dialog.onclose = () => (text.value = "");
  return dialog;
}
