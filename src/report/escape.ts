// Controls, line separators, the marks that reorder text, lone surrogates, and the two code points that XML forbids.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufffe\uffff]/gu;
const NAMED: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function visible(character: string): string {
  const code = character.charCodeAt(0);
  return NAMED[character] ?? `\\${code < 256 ? "x" : "u"}${code.toString(16).padStart(code < 256 ? 2 : 4, "0")}`;
}

/** One line that a terminal shows and does not obey: an escape character becomes `\x1b`, a line break `\n`. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, visible);
}

/** Like `printable`, for a message whose line breaks are its own. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** JSON that is safe on a terminal too: `JSON.stringify` leaves the controls above 0x7e as they are. */
export function printableJSON(value: unknown, indent = 2): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value, null, indent).replace(UNPRINTABLE, (character) =>
    character === "\n" ? character : escaped(character),
  );
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "#39" };

/** Text for an element or a quoted attribute of HTML or SVG. */
export function escapeXml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&${ENTITIES[character]};`);
}

/** Text for a line or a table cell of Markdown. An underscore inside a word is no emphasis, and stays. */
export function escapeMarkdown(text: string): string {
  return printable(text).replace(/[\\`*[\]<>|&~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&");
}

// pdfLaTeX stops at a Greek letter in text. Those that look like Latin ones have no command.
const GREEK_LETTERS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ\u00b5\u2126ςϕϵ";
const GREEK_COMMANDS = `alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
  upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega mu Omega varsigma phi epsilon`;
const LATEX_WORDS: Readonly<Record<string, string>> = {
  "\\": "textbackslash",
  "~": "textasciitilde",
  "^": "textasciicircum",
  "<": "textless",
  ">": "textgreater",
  "|": "textbar",
  "`": "textasciigrave",
};

/** Text for LaTeX outside mathematics. Brackets and stars are braced, as a preceding `\\` would take them for its own. */
export function escapeLatex(text: string): string {
  return printable(text).replace(/[#$%&_{}\\~^<>|`[\]*\p{Script=Greek}\u00b5]/gu, (character) => {
    if (character in LATEX_WORDS) return `\\${LATEX_WORDS[character]}{}`;
    if ("[]*".includes(character)) return `{${character}}`;
    if ("#$%&_{}".includes(character)) return `\\${character}`;
    const command = GREEK_COMMANDS.split(/\s+/)[GREEK_LETTERS.indexOf(character)];
    return command === undefined ? character : `$\\${command}$`;
  });
}

const STARTS_FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const PLAIN_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/**
 * One cell of CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe; numbers, also negative
 * ones, stay numbers with all their digits. NaN and a missing value are empty.
 */
export function csvCell(value: string | number | boolean | null | undefined): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  if (typeof value !== "string") return String(value);
  const text = value.replace(UNPRINTABLE, (character) => (character in NAMED ? character : visible(character)));
  const inert = STARTS_FORMULA.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A line for a POSIX shell. Words get double quotes where nothing inside is special, as those also work on Windows. */
export function shellCommand(words: readonly string[]): string {
  const quoted = (word: string): string =>
    /[$`\\"!\n]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : quoted(word))).join(" ");
}
