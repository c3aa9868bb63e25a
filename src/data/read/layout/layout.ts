import type { ReadOptions } from "../read-options.js";
import { type Block, type BlockSample, numericColumns } from "./block.js";
import { HeaderSearch } from "./header.js";
import { type Heading, HeadingReader } from "./heading.js";
import { isBlank, type Row, widthOf } from "./row.js";

/** Where a table's names and data stand. */
export interface Layout extends BlockSample {
  /** One for each column, empty where there is none. */
  readonly names: readonly string[];
  readonly heading: Heading | undefined;
  /** Whether the header was given to the columns after the first only because that one counts the rows. */
  readonly hasRowNumbers: boolean;
  /** The indices in the sample of the table's first row, and of the first below its header. */
  readonly top: number;
  readonly start: number;
  /** The columns that hold values in the sample. */
  readonly numeric: readonly number[];
  /** Whether the columns have fixed places in the line, which show which cells are blank. */
  readonly isFixedWidth?: boolean;
}

/** A first row such as `,0,1` or `,400,450` names its columns with numbers, above a column of labels. */
function hasEmptyCorner({ rows: [first, ...rest], letters }: Block): boolean {
  const filled = first.cells.slice(1, letters.length).every((cell) => cell !== "");
  return first.cells[0] === "" && filled && rest.length > 0 && rest.every(({ cells }) => cells[0] !== "");
}

function findHeading(sample: BlockSample, search: HeaderSearch, options: ReadOptions): Heading | undefined {
  if (options.header === false) return undefined;
  const reader = new HeadingReader(sample, search, options);
  if (options.header) return reader.startingAt(sample.rows.findIndex((row) => !isBlank(row)));
  const last = search.find();
  if (last >= 0) return reader.endingAt(last);
  return hasEmptyCorner(sample.block) ? reader.namesAt(sample.block.start) : undefined;
}

/** Finds the header, the units and the first row of data. */
export function findLayout(sample: BlockSample, options: ReadOptions): Layout {
  const { block, shapes, spaced } = sample;
  const search = new HeaderSearch(sample);
  const heading = findHeading(sample, search, options);
  const isTold = options.header === false && options.skipRows !== undefined;
  const top = heading?.top ?? (isTold ? 0 : search.firstDataRow(block.start));
  const below = heading ? heading.last + 1 : top;
  const isRowCount = heading && spaced && shapes[below] === "v" && below < block.start && block.letters.length > 1;
  const widest = block.rows.reduce((most: number, { cells }: Row) => Math.max(most, widthOf(cells)), 0);
  return {
    ...sample,
    names: heading?.names ?? Array.from({ length: widest }, () => ""),
    heading,
    hasRowNumbers: heading !== undefined && search.hasRowNumbers(heading.namesRow),
    top,
    start: isRowCount ? below + 1 : below,
    numeric: numericColumns(block),
  };
}
