import { errorAt, NAME_PATTERN, type SourceSpan } from "./syntax.js";

export interface Token extends SourceSpan {
  readonly kind: "number" | "name" | "quoted" | "superscript" | "symbol" | "end";
  /** In its plain spelling: `*` for `×`, `-2` for `⁻²`, a quoted name without its backticks. */
  readonly text: string;
}

const PATTERNS = [
  ["number", /(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?/y],
  ["name", new RegExp(NAME_PATTERN, "uy")],
  ["quoted", /`[^`]*(?:``[^`]*)*`/y],
  ["superscript", /[⁺⁻]?[⁰¹²³⁴-⁹]+/y],
  ["symbol", /\*\*|[<>=!]=|&&|\|\||[-+*/^<>?:(),−–×·⋅∙∗÷∕≤≥≠]/y],
] as const;

const SPACE = /[\s\u200b\u2060]*/y;
const VARIANTS = "−–⁻⁺×·⋅∙∗÷∕⁰¹²³⁴⁵⁶⁷⁸⁹";
const PLAIN = "---+*****//0123456789";
const SYNONYMS: Readonly<Record<string, string>> = { "**": "^", "≤": "<=", "≥": ">=", "≠": "!=" };

const HINTS: readonly (readonly [characters: string, hint: string])[] = [
  ["`", "Close the name with a second backtick."],
  ["\"'“”‘’", "Quote a column's name in backticks: `Time (s)`."],
  ["[]{}", "Use round brackets. A name with other brackets in it goes in backticks: `U [V]`."],
  ["&", 'Write "&&" for "and".'],
  ["|", 'Write abs(x) for |x|, and "||" for "or".'],
  ["!", 'Write "!=" for "not equal", and exp(lgamma(n + 1)) for a factorial.'],
  ["%", "There is no remainder or percent operator: write 0.05 for 5%."],
  ["√", "Write sqrt(x)."],
  ["\\", "Write plain text, not LaTeX: a*exp(-x/tau)."],
  [";", "Separate arguments with commas."],
];

function hintFor(source: string, start: number): string {
  const character = source[start];
  const [before, after] = [source.slice(0, start), source.slice(start + 1).trim()];
  if (character === "=" || character === "~") {
    const isDefinition = !/[-+*/^<>?]/.test(before) && before.split("(").length === before.split(")").length;
    if (!isDefinition || after.includes("?") || after.length > 200)
      return 'Write "==" to compare, and no "y =" in front.';
    return `Give only the right-hand side: ${after}. To compare, write "==".`;
  }
  if (character === ".") {
    const member = /\b(?:Math|math|np|numpy|scipy|sp|special)$/.test(before.slice(-10)) && /^\w{1,20}/.exec(after);
    if (member) return `Leave out the prefix: write ${member[0].toLowerCase()}.`;
    return /^[*/^]/.test(after)
      ? `Write "${after[0]}" without the dot: every operator works row by row.`
      : "A name with a dot in it goes in backticks: `Sepal.Length`.";
  }
  const hint = HINTS.find(([characters]) => characters.includes(character));
  return hint?.[1] ?? "A name with such a character goes in backticks: `Time (s)`.";
}

function plainSpelling(kind: Token["kind"], text: string): string {
  if (kind === "name") return text;
  if (kind === "quoted") return text.slice(1, -1).replaceAll("``", "`");
  return SYNONYMS[text] ?? Array.from(text, (character) => PLAIN[VARIANTS.indexOf(character)] ?? character).join("");
}

/** The first token at or after `position`. */
export function tokenAt(source: string, position: number): Token {
  SPACE.lastIndex = position;
  SPACE.test(source);
  const start = SPACE.lastIndex;
  if (start === source.length) return { kind: "end", text: "", source, start, end: start };
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const match = pattern.exec(source);
    if (match) return { kind, text: plainSpelling(kind, match[0]), source, start, end: pattern.lastIndex };
  }
  const [character] = source.slice(start, start + 2);
  const cause = `Unexpected ${JSON.stringify(character)} in the formula.`;
  throw errorAt({ source, start, end: start + 1 }, "formula-syntax", cause, hintFor(source, start));
}
