import { HippofitError } from "../../error.js";
import { clamp } from "../../math/vector.js";

/** A range of characters in a formula's text. */
export interface SourceSpan {
  readonly source: string;
  readonly start: number;
  readonly end: number;
}

/** The left-associative operators, from the loosest to the tightest. */
export const OPERATOR_LEVELS = [["||"], ["&&"], ["<", "<=", ">", ">=", "==", "!="], ["+", "-"], ["*", "/"]] as const;

export type BinaryOperator = (typeof OPERATOR_LEVELS)[number][number];

/**
 * A parsed formula. A run of operators of one level is a single `operators` node, with `operators[i]` between
 * `args[i]` and `args[i + 1]`, so the tree is only as deep as the text is nested and may be walked by recursion.
 */
export type Syntax = SourceSpan &
  (
    | { readonly kind: "number"; readonly value: number; readonly isImaginary?: boolean }
    // A derivative, `A'`, and an initial value, `A(0)`, are names that are written as they are, without backticks.
    | { readonly kind: "name"; readonly name: string; readonly isVerbatim?: boolean }
    | { readonly kind: "call"; readonly name: string; readonly args: readonly Syntax[] }
    | { readonly kind: "operators"; readonly operators: readonly BinaryOperator[]; readonly args: readonly Syntax[] }
    | { readonly kind: "negate" | "power" | "conditional" | "list"; readonly args: readonly Syntax[] }
    // The variable that it binds in its first argument is written second, and is not among `args`.
    | {
        readonly kind: "functional";
        readonly name: Functional;
        readonly variable?: string;
        readonly args: readonly Syntax[];
      }
    // `args` holds the formula of each local name, and then the result.
    | {
        readonly kind: "program";
        readonly locals: readonly string[];
        readonly args: readonly Syntax[];
        readonly system?: SystemNames;
      }
  );

/** Differential equations among a program's statements. Each rate, initial value and dose is a local name. */
export interface SystemNames {
  /** An equation of second order in u has the states u and u', and the rate of the first is the second. */
  readonly states: readonly { readonly name: string; readonly rate: string; readonly initial: string }[];
  readonly doses: readonly { readonly state: number; readonly amount: string }[];
  /** The x of the initial values. */
  readonly origin: number;
  /** The t of `dA/dt`. */
  readonly variable?: string;
  /** How the statement of each of these local names begins, such as `A(0) =`. */
  readonly heads: ReadonlyMap<string, string>;
}

export type CallSyntax = Extract<Syntax, { kind: "call" }>;
export type FunctionalSyntax = Extract<Syntax, { kind: "functional" }>;

/** The functions that take a whole formula or column, and not its value in one row, with how each is written. */
export const FUNCTIONALS = {
  solve: "solve(left == right, u) or solve(left == right, u, low, high)",
  integral: "integral(f, u, low, high)",
  sum: "sum(f, k, first, last)",
  convolve: "convolve(f, g)",
  interp: "interp(at, xs, ys)",
} as const;

export type Functional = keyof typeof FUNCTIONALS;

/** A name that needs no backticks. Superscripts are powers, so they are not part of it. */
export const NAME_PATTERN = /[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*/u;

/** The characters of the formula that an error message shows on each side of the mistake. */
const CONTEXT_LENGTH = 60;

interface ErrorParts {
  readonly place: SourceSpan;
  readonly cause: string;
  readonly remedy: string;
}

/** A mistake in a formula, with the parts of its message, for an editor to mark it in place. */
export class FormulaError extends HippofitError {
  readonly #parts: ErrorParts;

  constructor(code: string, message: string, parts: ErrorParts) {
    super(code, message);
    this.#parts = parts;
  }

  /** Not a field, so that printing the error does not say everything twice. */
  get parts(): ErrorParts {
    return this.#parts;
  }
}

/** An error that shows the formula with a caret under `place`. */
export function errorAt(place: SourceSpan, code: string, cause: string, remedy: string): HippofitError {
  const { source, start, end } = place;
  const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, " ");
  const before = (start > CONTEXT_LENGTH ? "…" : "") + source.slice(Math.max(0, start - CONTEXT_LENGTH), start);
  const after = source.slice(start, start + CONTEXT_LENGTH) + (source.length > start + CONTEXT_LENGTH ? "…" : "");
  const indent = " ".repeat(Array.from(before.replace(/\p{M}/gu, "")).length);
  const caret = "^".repeat(clamp(end - start, 1, CONTEXT_LENGTH));
  const lines = [cause, `  ${before}${after}`, `  ${indent}${caret}`, remedy];
  return new FormulaError(code, lines.map(printable).join("\n"), { place: { source, start, end }, cause, remedy });
}

export function syntaxError(span: SourceSpan, cause: string, remedy: string): HippofitError {
  return errorAt(span, "formula-syntax", cause, remedy);
}

const SUM_LEVEL = 3;
const NEGATE_LEVEL = OPERATOR_LEVELS.length;
const ATOM_LEVEL = NEGATE_LEVEL + 2;

/** The precedence of a node's outermost operator. A higher one binds more tightly. */
function precedenceOf(syntax: Syntax): number {
  switch (syntax.kind) {
    case "conditional":
      return -1;
    case "operators":
      return OPERATOR_LEVELS.findIndex((level) => level.some((operator) => operator === syntax.operators[0]));
    case "negate":
      return NEGATE_LEVEL;
    case "power":
      return NEGATE_LEVEL + 1;
    default:
      return syntax.kind === "number" && syntax.value < 0 ? NEGATE_LEVEL : ATOM_LEVEL;
  }
}

function formatOperand(syntax: Syntax, minPrecedence: number): string {
  return precedenceOf(syntax) < minPrecedence ? `(${formatSyntax(syntax)})` : formatSyntax(syntax);
}

/** A name as a formula spells it: in backticks unless it is plain. */
export function formatName(name: string): string {
  const plain = NAME_PATTERN.exec(name)?.[0] === name && name !== "pi" && name !== "π";
  return plain ? name : `\`${name.replaceAll("`", "``")}\``;
}

/** How the statement that defines a local name begins. */
export function formatHead(local: string, system: SystemNames | undefined): string {
  return system?.heads.get(local) ?? `${formatName(local)} =`;
}

/** Text that parses back to the same formula, with no needless brackets. */
export function formatSyntax(syntax: Syntax): string {
  switch (syntax.kind) {
    case "number":
      if (syntax.isImaginary) return `${syntax.value}i`;
      return syntax.value === Math.PI ? "pi" : String(syntax.value).replace("Infinity", "inf");
    case "list":
      return `[${syntax.args.map(formatSyntax).join(", ")}]`;
    case "functional": {
      const [first, ...rest] = syntax.args.map(formatSyntax);
      return `${syntax.name}(${[first, ...(syntax.variable ? [formatName(syntax.variable)] : []), ...rest].join(", ")})`;
    }
    case "program":
      return syntax.args
        .map(
          (arg, k) =>
            (k < syntax.locals.length ? `${formatHead(syntax.locals[k], syntax.system)} ` : "") + formatSyntax(arg),
        )
        .join("; ");
    case "name":
      return syntax.isVerbatim ? syntax.name : formatName(syntax.name);
    case "call":
      return `${syntax.name}(${syntax.args.map(formatSyntax).join(", ")})`;
    case "negate":
      return `-${formatOperand(syntax.args[0], NEGATE_LEVEL + 1)}`;
    case "power": {
      const base = formatOperand(syntax.args[0], ATOM_LEVEL);
      const exponent = formatOperand(syntax.args[1], ATOM_LEVEL);
      return `${base === "e" && syntax.args[1].kind !== "number" ? "`e`" : base}^${exponent}`;
    }
    case "conditional":
      return `${formatOperand(syntax.args[0], 0)} ? ${formatOperand(syntax.args[1], 0)} : ${formatSyntax(syntax.args[2])}`;
    case "operators": {
      const level = precedenceOf(syntax);
      const gap = level > SUM_LEVEL ? "" : " ";
      const operands = syntax.args.map((arg) => formatOperand(arg, level + 1));
      return operands.reduce((text, operand, i) => text + gap + syntax.operators[i - 1] + gap + operand);
    }
  }
}
