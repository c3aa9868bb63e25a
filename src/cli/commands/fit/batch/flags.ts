/** The flags of `hippofit fit` that concern a batch, among all the others. */
export interface BatchFlags {
  readonly by?: readonly string[];
  readonly eachY?: readonly string[];
  readonly derive?: readonly string[];
  readonly out?: string;
  readonly resume?: boolean;
  readonly json?: boolean;
  readonly threads?: number;
  readonly queue?: string;
  readonly queueTimeout?: number;
  readonly [other: string]: unknown;
}
