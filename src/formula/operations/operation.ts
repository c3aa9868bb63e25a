import type { NodeBuilder } from "../graph/builder.js";
import type { Node } from "../graph/node.js";

/** What a node's `op` means. */
export interface Operation {
  /** From one to four. */
  readonly arity: number;
  /** It must ignore the arguments beyond its arity. */
  readonly evaluate: (a: number, b: number, c: number, d: number) => number;
  /** The derivative by each argument, where `self` is the operation applied to `args`. */
  readonly partials: (graph: NodeBuilder, args: readonly Node[], self: Node) => Node[];
  /** True for a function that derivatives or built-in models need but a formula cannot name. */
  readonly internal?: boolean;
  /** True if a user's definition of the same name takes its place. */
  readonly isRedefinable?: boolean;
}
