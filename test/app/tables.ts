import { openSource, receiveTable } from "../../src/app/state/actions.js";
import { INITIAL_STATE } from "../../src/app/state/state.js";
import { previewOf } from "../../src/app/state/table-preview.js";
import { parseTable } from "../../src/index.js";

/** A table of positive numbers under these names. */
export function tableText(names) {
  const rows = [1, 2, 3, 4].map((row) => names.map((_, k) => row * row + k + 0.5).join(";"));
  return `${names.join(";")}\n${rows.join("\n")}\n`;
}

export const outlineOfText = (text, options = { header: true }) => previewOf(parseTable(text, options));

/** The state after some changes, each a function of the state before it. */
export function after(state, ...changes) {
  return changes.reduce((before, change) => ({ ...before, ...change(before) }), state);
}

/** The state once a file with these columns has been opened and read. */
export function opened(names, state = INITIAL_STATE) {
  return after(
    state,
    (before) => openSource(before, { name: "table.csv", content: new Blob([]), isOnDisk: true }),
    (before) => receiveTable(before, { value: outlineOfText(tableText(names)) }),
  );
}
