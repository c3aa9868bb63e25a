// The compressed forms of JCAMP-DX's tables (McDonald and Wilks, Appl. Spectrosc. 42, 151, section 5 and table VII).

/** Pseudo-digits stand for a number's sign and first digit, and say whether it is a value, a difference or a count. */
const SQUEEZED = "ihgfedcba@ABCDEFGHI";
const DIFFERENCES = "rqponmlkj%JKLMNOPQR";
const DUPLICATES = "STUVWXYZs";
/** An exponent needs its sign here, since E and e are pseudo-digits too. */
const TOKEN = /[-+]?(?:\d+\.?\d*|\.\d+)(?:[Ee][-+]\d\d\d?(?!\d))?|[@%A-Za-s]\d*\.?\d*|[^\s,;]/g;
const COMPRESSED_TOKEN = /[-+]?(?:\d+\.?\d*|\.\d+)|[@%A-Za-s]\d*\.?\d*|[^\s,;]/g;

export interface DecodedLine {
  /** The abscissa, and then the ordinates. An invalid one, written `?`, is NaN. */
  readonly values: number[];
  /** Then the next line begins with this line's last ordinate again, as a check. */
  readonly endsWithDifference: boolean;
}

function valueOf(token: string, digits: string): number {
  const first = digits.indexOf(token[0]) - 9;
  return (first < 0 ? -1 : 1) * Number(`${Math.abs(first)}${token.slice(1)}`);
}

/** The numbers of a line in any mix of the forms AFFN, PAC, SQZ, DIF and DUP. Undefined if it has others, or over `most`. */
export function decodeLine(text: string, most: number): DecodedLine | undefined {
  const values: number[] = [];
  let difference: number | undefined;
  const isCompressed = /[@%A-DF-Za-df-s]/.test(text.replace(/^\s*\S+\s/, " "));
  const abscissa = /^\s*[-+]?[\d.]+[Ee][-+]\d\d\d?(?!\d)/.exec(text)?.[0] ?? "";
  const tokens = text.slice(abscissa.length).match(isCompressed ? COMPRESSED_TOKEN : TOKEN) ?? [];
  for (const token of abscissa ? [abscissa, ...tokens] : tokens) {
    const last = values[values.length - 1];
    if (DUPLICATES.includes(token[0])) {
      const count = Number(`${DUPLICATES.indexOf(token[0]) + 1}${token.slice(1)}`);
      if (values.length < 2 || values.length + count > most) return undefined;
      for (let copy = 1; copy < count; copy++) values.push(last + copy * (difference ?? 0));
    } else if (DIFFERENCES.includes(token[0])) {
      if (values.length < 2) return undefined;
      difference = valueOf(token, DIFFERENCES);
      values.push(last + difference);
    } else {
      const value = SQUEEZED.includes(token[0]) ? valueOf(token, SQUEEZED) : Number(token);
      if (Number.isNaN(value) && token !== "?") return undefined;
      difference = undefined;
      values.push(value);
    }
  }
  return { values, endsWithDifference: difference !== undefined };
}
