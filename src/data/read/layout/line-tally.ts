import { quote } from "../../../findings/message.js";
import { type Row, textOf } from "./row.js";

const RANGES_LISTED = 5;

/** Counts rows of one kind, to name them in one warning however many they are. */
export class LineTally {
  count = 0;
  #example: string | undefined;
  readonly #ranges: [first: number, last: number][] = [];
  #unlisted = 0;

  add(row: Row): void {
    this.count++;
    this.#example ??= textOf(row);
    const range = this.#ranges.at(-1);
    if (range?.[1] === row.line - 1) range[1] = row.line;
    else if (this.#ranges.length < RANGES_LISTED) this.#ranges.push([row.line, row.line]);
    else this.#unlisted++;
  }

  /** Such as `lines 1-4, 9 ("Run 5")`, with the first one's text. */
  describe(noun: string): string {
    const ranges = this.#ranges.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`)).join(", ");
    const more = this.#unlisted > 0 ? ` and ${this.#unlisted} more` : "";
    const many = this.count > 1;
    return `${noun}${many ? "s" : ""} ${ranges}${more} (${quote(this.#example ?? "")}${many ? ", ..." : ""})`;
  }
}
