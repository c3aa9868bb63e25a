import type { Warning } from "../findings/warning.js";
import type { Column } from "./column.js";
import type { Places } from "./places.js";

/** What a `DataSource` holds, as data that survives a structured clone. */
export interface PlainTable {
  readonly rows: number;
  readonly names: readonly string[];
  readonly columns: readonly Column[];
  readonly source?: string;
  readonly places?: Places;
  readonly warnings?: readonly Warning[];
  /** What the reader understood of the file's form, by subject, for people to check. */
  readonly dialect?: Readonly<Record<string, string>>;
}
