import { flagName, optionWords } from "../../analysis/spec/to-flags.js";
import { type Message, renderRemedies } from "../../findings/message.js";
import type { Remedy } from "../../findings/remedy.js";
import type { Warning } from "../../findings/warning.js";
import { shellCommand } from "../../report/escape.js";

/** A message for the terminal, in which each option that it proposes is written as its flag. */
export function withFlags(message: Message): string {
  return renderRemedies(message, asFlag).join("");
}

/** A warning whose text is worded for the terminal. */
export function warningWithFlags(warning: Warning): Warning {
  return { ...warning, message: withFlags(warning), remedies: undefined };
}

/** The options of a measurement are written inside `--predict`, under their own names. */
function asFlag({ scope, key, value }: Remedy): string | undefined {
  if (scope === "measurement") return undefined;
  return value === undefined ? flagName(key) : shellCommand(optionWords(key, value));
}
