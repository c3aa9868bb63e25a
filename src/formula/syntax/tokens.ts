import { errorAt, NAME_PATTERN, type SourceSpan } from "./syntax.js";

export interface Token extends SourceSpan {
  readonly kind: "number" | "imaginary" | "prefixed" | "primed" | "name" | "quoted" | "superscript" | "symbol" | "end";
  /** In its plain spelling: `*` for `×`, `-2` for `⁻²`, a name without its backticks or its prefix. */
  readonly text: string;
}

const PATTERNS = [
  ["imaginary", /(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?[ij](?![\p{L}\p{Nd}_])/uy],
  ["prefixed", /(?:np|numpy|[mM]ath)\.[a-zA-Z]\w*/y],
  ["number", /(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?/y],
  ["primed", new RegExp(`${NAME_PATTERN.source}['′’″]+`, "uy")],
  ["name", new RegExp(NAME_PATTERN, "uy")],
  ["quoted", /`[^`]*(?:``[^`]*)*`/y],
  ["superscript", /[⁺⁻]?[⁰¹²³⁴-⁹]+/y],
  ["symbol", /\*\*|[<>=!+]=|&&|\|\||[-+*/^<>?:(),;=~[\]−–×·⋅∙∗÷∕≤≥≠]/y],
] as const;

/** White space, and comments to the end of their line. */
const SPACE = /(?:[\s\u200b\u2060]+|#[^\r\n]*)*/y;
const VARIANTS = "−–⁻⁺×·⋅∙∗÷∕⁰¹²³⁴⁵⁶⁷⁸⁹";
const PLAIN = "---+*****//0123456789";
const SYNONYMS: Readonly<Record<string, string>> = { "**": "^", "≤": "<=", "≥": ">=", "≠": "!=" };

export const OTHER_BRACKETS = "Use round brackets. A name with other brackets in it goes in backticks: `U [V]`.";

const HINTS: readonly (readonly [characters: string, hint: string])[] = [
  ["`", "Close the name with a second backtick."],
  ["\"'“”‘’", "Quote a column's name in backticks: `Time (s)`."],
  ["{}", OTHER_BRACKETS],
  ["&", 'Write "&&" for "and".'],
  ["|", 'Write abs(x) for |x|, and "||" for "or".'],
  ["!", 'Write "!=" for "not equal", and exp(lgamma(n + 1)) for a factorial.'],
  ["%", "Write mod(a, b) for a remainder, and 0.05 for 5%."],
  ["√", "Write sqrt(x)."],
  ["\\", "Write plain text, not LaTeX: a*exp(-x/tau)."],
];

function hintFor(source: string, start: number): string {
  const character = source[start];
  const [before, after] = [source.slice(0, start), source.slice(start + 1).trim()];
  if (character === ".") {
    const member = /\b(?:scipy|sp|special)$/.test(before.slice(-10)) && /^\w{1,20}/.exec(after);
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
  if (kind === "primed") return text.replaceAll("″", "''").replace(/[′’]/g, "'");
  if (kind === "prefixed") return text.slice(text.indexOf(".") + 1);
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
