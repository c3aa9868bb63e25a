import { HippofitError } from "../../error.js";
import { FUNCTIONS } from "../operations/functions.js";
import { errorAt, OPERATOR_LEVELS, type Operator, type SourceSpan, type Syntax } from "./syntax.js";
import { type Token, tokenAt } from "./tokens.js";

/** In characters. It bounds the time and memory that parsing and compiling a formula can take. */
const MAX_LENGTH = 200_000;
/** In levels of brackets, signs, powers and conditionals. It keeps recursive descent from overflowing the stack. */
const MAX_NESTING = 200;

const WORD_HINTS = new Map([
  ["and", 'Write "&&" for "and".'],
  ["or", 'Write "||" for "or".'],
  ["if", "Write a condition as: x < 0 ? a : b."],
]);

/** Reads a formula. A mistake throws an error that shows the place and a hint. */
export function parse(text: string): Syntax {
  if (text.length > MAX_LENGTH) {
    const message = `The formula has ${text.length} characters; the limit is ${MAX_LENGTH}. Shorten it, or give the model as a function.`;
    throw new HippofitError("formula-too-long", message);
  }
  if (text.trim() === "")
    throw new HippofitError("formula-syntax", 'The formula is empty. Write one such as "a*x + b".');
  return new Parser(text).formula();
}

function syntaxError(span: SourceSpan, cause: string, remedy: string): HippofitError {
  return errorAt(span, "formula-syntax", cause, remedy);
}

/** Recursive descent, one method for each level of precedence. */
class Parser {
  private next: Token;
  private last: Token;
  private nesting = 0;

  constructor(source: string) {
    this.next = this.last = tokenAt(source, 0);
  }

  formula(): Syntax {
    const syntax = this.conditional();
    if (this.next.kind !== "end") throw this.unexpectedAfterValue();
    return syntax;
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
    const operators: Operator[] = [];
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
    if (isBareE && exponent.kind !== "number") {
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
    if (token.kind !== "number" && token.kind !== "name" && token.kind !== "quoted") {
      const cause = token.kind === "end" ? "The formula ends too soon." : `A value is missing before "${token.text}".`;
      throw syntaxError(token, cause, "Put a number, a name or a bracket here.");
    }
    this.advance();
    if (token.kind === "number") return this.number(token);
    if (token.text === "") throw syntaxError(token, "The name is empty.", "Put a column's name between the backticks.");
    if (token.kind === "name" && /^(pi|π)$/.test(token.text))
      return { kind: "number", value: Math.PI, ...this.spanFrom(token) };
    if (token.kind === "name" && this.accept("(")) return this.call(token);
    return { kind: "name", name: token.text, ...this.spanFrom(token) };
  }

  private number(token: Token): Syntax {
    const value = Number(token.text);
    if (!Number.isFinite(value)) throw syntaxError(token, "The number is too large.", "The largest is about 1.8e308.");
    return { kind: "number", value, ...this.spanFrom(token) };
  }

  private call(name: Token): Syntax {
    const bracket = this.last;
    const args: Syntax[] = [];
    if (!this.accept(")")) {
      do args.push(this.nested(() => this.conditional()));
      while (this.accept(","));
      this.expectClosing(")", bracket, `Add ")" after the last argument of ${name.text}.`);
    }
    return { kind: "call", name: name.text, args, ...this.spanFrom(name) };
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
