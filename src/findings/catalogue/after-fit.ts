import { type Message, phrase } from "../message.js";
import { type Warning, warning } from "../warning.js";

/** An analysis that was asked for, named by its flag, could not be done on this fit. */
export function notComputed(analysis: string, reason: Message): Warning {
  return warning("not-computed", phrase`${analysis} was not carried out. ${reason}`);
}
