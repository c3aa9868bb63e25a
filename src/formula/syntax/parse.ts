import { HippofitError } from "../../error.js";
import { FUNCTIONS } from "../operations/functions.js";
import type { EquationSide } from "./equations.js";
import { asFunctional } from "./functionals.js";
import { prefixedCall, prefixedConstant } from "./prefixes.js";
import { type LeftSide, programOf, type Statement } from "./statements.js";
import {
  type BinaryOperator,
  type CallSyntax,
  errorAt,
  formatName,
  OPERATOR_LEVELS,
  type SourceSpan,
  type Syntax,
  syntaxError,
} from "./syntax.js";
import { OTHER_BRACKETS, type Token, tokenAt } from "./tokens.js";

/** In characters. It bounds the time and memory that parsing and compiling a formula can take. */
const MAX_LENGTH = 200_000;
/** In levels of brackets, signs, powers and conditionals. It keeps recursive descent from overflowing the stack. */
const MAX_NESTING = 200;

const PI = /^(?:pi|π)$/;

const WORD_HINTS = new Map([
  ["and", 'Write "&&" for "and".'],
  ["or", 'Write "||" for "or".'],
  ["if", "Write a condition as: x < 0 ? a : b."],
]);

const TO_COMPARE = 'Write "==" to compare. A definition is a statement of its own: u = x - m; exp(-u^2).';
/** What was probably meant by a symbol that follows a value. */
const MISPLACED = new Map([
  ["=", TO_COMPARE],
  ["~", TO_COMPARE],
  ["+=", "A dose is a statement of its own: A += amount."],
  [";", 'Separate arguments with commas, and close all brackets before a ";".'],
  ["[", OTHER_BRACKETS],
  ["]", OTHER_BRACKETS],
]);

/** A model's formula, and what its last statement calls the curve. */
export interface ParsedModel {
  readonly syntax: Syntax;
  readonly left?: LeftSide;
}

/** Reads a formula. A mistake throws an error that shows the place and a hint. `defined` are the user's own functions. */
export function parse(text: string, defined: readonly string[] = []): Syntax {
  const { syntax, left } = parseModel(text, defined);
  if (left === undefined) return syntax;
  const right = text.slice(left.end).trim();
  const remedy =
    right.length > 200 ? 'Write "==" to compare.' : `Give only the right-hand side: ${right}. To compare, write "==".`;
  throw syntaxError({ ...left, start: left.end - 1 }, `Unexpected "${left.sign}" in the formula.`, remedy);
}

/** The same for a model, whose last statement may have a left side. */
export function parseModel(text: string, defined: readonly string[] = []): ParsedModel {
  if (text.length > MAX_LENGTH) {
    const message = `The formula has ${text.length} characters; the limit is ${MAX_LENGTH}. Shorten it, or give the model as a function.`;
    throw new HippofitError("formula-too-long", message);
  }
  const statements = new Parser(text, defined).statements();
  if (statements.length === 0)
    throw new HippofitError("formula-syntax", 'The formula is empty. Write one such as "a*x + b".');
  const { left } = statements[statements.length - 1];
  return { syntax: programOf(statements), left: left?.kind === "definition" ? left : undefined };
}

/** Recursive descent, one method for each level of precedence. */
class Parser {
  private next: Token;
  private last: Token;
  private nesting = 0;

  /** Whether the statement being read has a left side, so that another may follow on the next line. */
  private isDefinition = false;

  constructor(
    source: string,
    private readonly defined: readonly string[],
  ) {
    this.next = this.last = tokenAt(source, 0);
  }

  statements(): Statement[] {
    const statements: Statement[] = [];
    for (;;) {
      while (this.accept(";"));
      if (this.next.kind === "end") return statements;
      const left = this.tentatively(() => this.equationSide()) ?? this.tentatively(() => this.leftSide());
      this.isDefinition = left !== undefined;
      statements.push({ left, formula: this.conditional() });
      if (!this.isAtEnd() && !this.accept(";") && !(this.isDefinition && this.isOnNewLine()))
        throw this.unexpectedAfterValue();
    }
  }

  /** Reads a left side with its sign, if one comes next. */
  private leftSide(): LeftSide | undefined {
    const first = this.next;
    const isName = (): boolean => this.next.kind === "name" || this.next.kind === "quoted";
    if (!isName()) return undefined;
    this.advance();
    const variables: string[] = [];
    const hasBracket = this.accept("(");
    while (hasBracket && isName() && variables.push(this.advance().text) && this.accept(","));
    if ((!hasBracket || this.accept(")")) && (this.accept("=") || this.accept("~"))) {
      if (first.kind === "name" && PI.test(first.text))
        throw syntaxError(first, "pi is a constant.", "Choose another name.");
      if (hasBracket && (FUNCTIONS.has(first.text) || first.text === "ln"))
        throw syntaxError(
          this.spanFrom(first),
          `The left side only names the curve, so it cannot apply ${first.text}.`,
          `Give the right side as the model, and ${first.text}(${variables.map(formatName).join(", ")}) as y.`,
        );
      return {
        kind: "definition",
        name: first.text,
        variables,
        sign: this.last.text === "=" ? "=" : "~",
        ...this.spanFrom(first),
      };
    }
    return undefined;
  }

  /** The same for a rate, an initial value or a dose. */
  private equationSide(): EquationSide | undefined {
    if (this.next.kind !== "name" && this.next.kind !== "primed") return undefined;
    const first = this.advance();
    const name = first.text;
    if (this.accept("+=")) return { kind: "dose", name, ...this.spanFrom(first) };
    if (first.kind === "primed" && this.accept("=")) return { kind: "rate", name, ...this.spanFrom(first) };
    if (this.accept("/")) {
      const below = this.advance();
      const isDerivative = [first, below].every(({ kind, text }) => kind === "name" && /^d[\p{L}_]/u.test(text));
      if (!isDerivative || !this.accept("=")) return undefined;
      return { kind: "rate", name: `${name.slice(1)}'`, variable: below.text.slice(1), ...this.spanFrom(first) };
    }
    if (!this.accept("(")) return undefined;
    const [sign, place] = [this.accept("-") ? -1 : 1, this.advance()];
    if (place.kind !== "number" || !this.accept(")") || !this.accept("=")) return undefined;
    return { kind: "initial", name, at: sign * this.valueOf(place) + 0, ...this.spanFrom(first) };
  }

  /** Goes back to where it began if it reads nothing. */
  private tentatively<Read>(read: () => Read | undefined): Read | undefined {
    const { next, last } = this;
    const found = read();
    if (found === undefined) [this.next, this.last] = [next, last];
    return found;
  }

  private isAtEnd(): boolean {
    return this.next.kind === "end";
  }

  private isOnNewLine(): boolean {
    return /[\r\n]/.test(this.next.source.slice(this.last.end, this.next.start));
  }

  private conditional(): Syntax {
    const first = this.next;
    const condition = this.operators(0);
    if (!this.accept("?")) return condition;
    const question = this.last;
    const whenTrue = this.nested(() => this.conditional());
    this.expectClosing(":", question, "Give both branches: x < 0 ? a : b.");
    const whenFalse = this.nested(() => this.conditional());
    return { kind: "conditional", args: [condition, whenTrue, whenFalse], ...this.spanFrom(first) };
  }

  private operators(level: number): Syntax {
    if (level === OPERATOR_LEVELS.length) return this.signed();
    const first = this.next;
    const args = [this.operators(level + 1)];
    const operators: BinaryOperator[] = [];
    for (;;) {
      const operator = OPERATOR_LEVELS[level].find((candidate) => this.accept(candidate));
      if (operator === undefined) break;
      operators.push(operator);
      args.push(this.operators(level + 1));
    }
    return args.length === 1 ? args[0] : { kind: "operators", operators, args, ...this.spanFrom(first) };
  }

  private signed(): Syntax {
    const first = this.next;
    if (!this.accept("-") && !this.accept("+")) return this.power();
    const operand = this.nested(() => this.signed());
    return first.text === "+" ? operand : { kind: "negate", args: [operand], ...this.spanFrom(first) };
  }

  private power(): Syntax {
    const first = this.next;
    const base = this.value();
    const isBareE = first === this.last && first.kind === "name" && first.text === "e";
    let exponent: Syntax;
    if (this.next.kind === "superscript") exponent = this.number(this.advance());
    else if (this.accept("^")) exponent = this.nested(() => this.signed());
    else return base;
    if (isBareE && (exponent.kind !== "number" || exponent.isImaginary)) {
      const remedy = "Write exp(x) for e^x. If e is a parameter or a column, put it in backticks: `e`^x.";
      throw syntaxError(first, '"e" is an ordinary name here, not Euler\'s number.', remedy);
    }
    return { kind: "power", args: [base, exponent], ...this.spanFrom(first) };
  }

  private value(): Syntax {
    const token = this.next;
    if (this.accept("(")) {
      const inner = this.nested(() => this.conditional());
      this.expectClosing(")", token, 'Add ")" where the bracket ends.');
      return inner;
    }
    if (this.nesting === 0 && this.accept("["))
      return { kind: "list", args: this.items("]", "Close the list of responses."), ...this.spanFrom(token) };
    if (token.kind === "symbol" && token.text === "[")
      throw syntaxError(token, 'Unexpected "[" in the formula.', OTHER_BRACKETS);
    if (token.kind === "symbol" || token.kind === "superscript" || token.kind === "end") {
      const cause = token.kind === "end" ? "The formula ends too soon." : `A value is missing before "${token.text}".`;
      throw syntaxError(token, cause, "Put a number, a name or a bracket here.");
    }
    this.advance();
    if (token.kind === "number" || token.kind === "imaginary") return this.number(token);
    if (token.text === "") throw syntaxError(token, "The name is empty.", "Put a column's name between the backticks.");
    if (token.kind === "prefixed") return this.accept("(") ? prefixedCall(this.call(token)) : prefixedConstant(token);
    if (token.kind === "name" && PI.test(token.text))
      return { kind: "number", value: Math.PI, ...this.spanFrom(token) };
    if (token.kind === "primed") {
      if (this.isOnNewLine() || !this.accept("("))
        return { kind: "name", name: token.text, isVerbatim: true, ...this.spanFrom(token) };
      return this.call(token);
    }
    // After a definition, a bracket on a new line begins the next statement.
    const mayBeCalled =
      token.kind === "name" &&
      !(this.isDefinition && this.nesting === 0 && this.isOnNewLine() && !FUNCTIONS.has(token.text));
    if (mayBeCalled && this.accept("("))
      return this.defined.includes(token.text) ? this.call(token) : asFunctional(this.call(token));
    return { kind: "name", name: token.text, ...this.spanFrom(token) };
  }

  private valueOf(token: Token): number {
    const value = Number.parseFloat(token.text);
    if (!Number.isFinite(value)) throw syntaxError(token, "The number is too large.", "The largest is about 1.8e308.");
    return value;
  }

  private number(token: Token): Syntax {
    const value = this.valueOf(token);
    return { kind: "number", value, ...(token.kind === "imaginary" && { isImaginary: true }), ...this.spanFrom(token) };
  }

  private call(name: Token): CallSyntax {
    const args = this.accept(")") ? [] : this.items(")", `Add ")" after the last argument of ${name.text}.`);
    return { kind: "call", name: name.text, args, ...this.spanFrom(name) };
  }

  /** Formulas between commas, after an opening bracket. */
  private items(closing: string, remedy: string): Syntax[] {
    const bracket = this.last;
    const items: Syntax[] = [];
    do items.push(this.nested(() => this.conditional()));
    while (this.accept(","));
    this.expectClosing(closing, bracket, remedy);
    return items;
  }

  private nested(read: () => Syntax): Syntax {
    if (++this.nesting > MAX_NESTING) {
      const cause = `The formula is nested more than ${MAX_NESTING} levels deep.`;
      throw errorAt(this.last, "formula-too-deep", cause, "Write it with fewer brackets inside one another.");
    }
    const syntax = read();
    this.nesting--;
    return syntax;
  }

  private expectClosing(symbol: string, opening: Token, remedy: string): void {
    if (this.accept(symbol)) return;
    if (this.next.kind !== "end" && this.next.text !== ")") throw this.unexpectedAfterValue();
    throw syntaxError(opening, `This "${opening.text}" has no matching "${symbol}".`, remedy);
  }

  private unexpectedAfterValue(): HippofitError {
    const { last, next } = this;
    if (next.kind === "symbol" && next.text === ")") {
      return syntaxError(next, 'This ")" has no matching "(".', 'Remove it, or add "(" where the bracket begins.');
    }
    if (next.kind === "symbol" && next.text === ",") {
      return syntaxError(
        next,
        'Unexpected ",".',
        "Commas separate a function's arguments. Write decimals with a point: 1.5.",
      );
    }
    if (next.kind === "symbol" && next.text === ":") {
      return syntaxError(next, 'This ":" has no matching "?".', "Write a condition as: x < 0 ? a : b.");
    }
    const hint = next.kind === "symbol" ? MISPLACED.get(next.text) : undefined;
    if (hint) return syntaxError(next, `Unexpected "${next.text}" in the formula.`, hint);
    return syntaxError(next, "An operator is missing in the formula.", missingOperatorHint(last, next));
  }

  private accept(symbol: string): boolean {
    const found = this.next.kind === "symbol" && this.next.text === symbol;
    if (found) this.advance();
    return found;
  }

  private advance(): Token {
    this.last = this.next;
    this.next = tokenAt(this.last.source, this.last.end);
    return this.last;
  }

  private spanFrom({ source, start }: Token): SourceSpan {
    return { source, start, end: this.last.end };
  }
}

function missingOperatorHint(last: Token, next: Token): string {
  const [left, right] = [last, next].map(({ source, start, end }) => source.slice(start, Math.min(end, start + 40)));
  if (next.kind === "superscript") return "Put the base of the power in brackets.";
  if (last.kind === "name" && FUNCTIONS.has(left)) return `A function needs brackets: write ${left}(${right}).`;
  const quoting = last.kind === "name" ? ` A name with spaces goes in backticks: \`${left} ${right}\`.` : "";
  return WORD_HINTS.get(right) ?? `To multiply, write ${left}*${right}.${quoting}`;
}
