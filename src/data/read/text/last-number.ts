const FEWEST_TO_COMPARE = 8;

/** The form of the number that ends a line, from its decimal mark on: `.999e+99` for 1.234E-05. */
function ending(line: string, mark: string): string {
  const number = /[\d.,eEdD+-]*$/.exec(line.slice(-60))?.[0] ?? "";
  const cell = mark === "." ? number.slice(number.lastIndexOf(",") + 1) : number;
  return cell.includes(mark) ? cell.slice(cell.lastIndexOf(mark)).replace(/\d/g, "9").replace("-", "+") : "";
}

/** Whether the last line of a text stops in the middle of a number that the lines above all write at full length. */
export function endsInsideNumber(tail: string, mark: string): boolean {
  // The tail's first line may be incomplete itself.
  const lines = tail
    .split(/[\r\n]+/)
    .slice(1)
    .slice(-30);
  const [last, ...above] = lines.reverse().map((line) => ending(line, mark));
  if (above.length < FEWEST_TO_COMPARE || above.some((form) => form !== above[0])) return false;
  return /\d[.eEdD+-]*$/.test(tail.slice(-4)) && last.length < above[0].length && above[0].startsWith(last);
}
