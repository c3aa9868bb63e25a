import { quote } from "../../../findings/message.js";
import { type Row, textOf } from "./row.js";

const RANGES_LISTED = 5;

/** Counts rows of one kind, to name them in one warning however many they are. */
export class LineTally {
  count = 0;
  #example: string | undefined;
  readonly #ranges: [first: number, last: number][] = [];
  #unlisted = 0;

  /** Counts a row, or the lines from it to `last`. */
  add(row: Row, last = row.line): void {
    this.#example ??= textOf(row);
    this.#addRange(row.line, last);
  }

  /** Counts the rows of a tally that come after these. */
  addAll(later: LineTally): void {
    this.#example ??= later.#example;
    for (const [first, last] of later.#ranges) this.#addRange(first, last);
    this.count += later.#unlisted;
    this.#unlisted += later.#unlisted;
  }

  #addRange(first: number, last: number): void {
    this.count += last - first + 1;
    const range = this.#ranges.at(-1);
    if (range?.[1] === first - 1) range[1] = last;
    else if (this.#ranges.length < RANGES_LISTED) this.#ranges.push([first, last]);
    else this.#unlisted += last - first + 1;
  }

  /** Such as `lines 1-4, 9 ("Run 5")`, with the first one's text. */
  describe(noun: string): string {
    const ranges = this.#ranges.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`)).join(", ");
    const more = this.#unlisted > 0 ? ` and ${this.#unlisted} more` : "";
    const many = this.count > 1;
    return `${noun}${many ? "s" : ""} ${ranges}${more} (${quote(this.#example ?? "")}${many ? ", ..." : ""})`;
  }
}
