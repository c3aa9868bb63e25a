import type { Source } from "./state/state.js";

/** The file that `hippofit app FILE` put into the page, which therefore needs no request to get it. */
export function enclosedSource(): Source | undefined {
  const holder = document.getElementById("enclosed");
  if (!holder) return undefined;
  const content = new Blob([decode(holder.textContent)]);
  const { name = "", onDisk } = holder.dataset;
  holder.remove();
  return { name, content, isOnDisk: onDisk !== undefined };
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
