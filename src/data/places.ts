/** Where rows stand in their source: from `rows[k]` on, they are numbered consecutively from `numbers[k]`. */
export interface Places {
  readonly noun: "line" | "row";
  readonly rows: number[];
  readonly numbers: number[];
}

/** The places of data that came from no file: row 1, row 2 and so on. */
export const IN_ORDER: Places = { noun: "row", rows: [0], numbers: [1] };

/** Records the number of the next row. Only a break in the numbering takes memory. */
export function addPlace({ rows, numbers }: Places, row: number, number: number): void {
  const last = rows.length - 1;
  if (last >= 0 && number - numbers[last] === row - rows[last]) return;
  rows.push(row);
  numbers.push(number);
}

/** The line or row number, counted from 1, of a row counted from 0. */
export function placeNumber({ rows, numbers }: Places, row: number): number {
  let [low, high] = [0, rows.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (rows[middle] <= row) low = middle;
    else high = middle - 1;
  }
  return numbers[low] + row - rows[low];
}

/** The start of a message about a place: `decay.csv, line 14` or `Line 14`. */
export function locate(source: string | undefined, place: string): string {
  return source === undefined ? place[0].toUpperCase() + place.slice(1) : `${source}, ${place}`;
}

/** `decay.csv, line 14, column "t"` */
export function locateCell(source: string | undefined, place: string | undefined, name: string): string {
  return locate(source, place ? `${place}, column "${name}"` : `column "${name}"`);
}
