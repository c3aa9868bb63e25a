import { HippofitError } from "../../../error.js";
import { encodingAssumed } from "../../../findings/catalogue/table.js";
import type { Warning } from "../../../findings/warning.js";
import type { ReadOptions } from "../read-options.js";

const utf8 = (): TextDecoder => new TextDecoder("utf-8", { ignoreBOM: true });

/** UTF-16 shows in its mark or, since digits and separators are ASCII, in a zero in every other byte. */
function wideEncoding(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  const length = Math.min(head.length, 1000);
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at % 2]++;
  if (Math.max(...zeros) <= length / 4 || Math.min(...zeros) > length / 20) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch (cause) {
    const examples = '"utf-8", "utf-16le", "windows-1251", "shift_jis" or "gbk"';
    throw new HippofitError("bad-option", `The encoding "${encoding}" is unknown. Use one such as ${examples}.`, {
      cause,
    });
  }
}

/** Turns chunks of bytes into text. Unless told or shown otherwise, bytes are UTF-8 where they can be, else Windows-1252. */
export class Decoder {
  /** The encoding found so far. */
  encoding = "utf-8";
  readonly warnings: Warning[] = [];
  readonly #options: ReadOptions;
  readonly #utf8 = utf8();
  readonly #fixed: TextDecoder | undefined;
  #carried: Uint8Array = new Uint8Array(0);

  constructor(head: Uint8Array, options: ReadOptions) {
    const wide = wideEncoding(head);
    const encoding = /^utf-?16$/i.test(options.encoding ?? "utf-16") ? wide : options.encoding;
    this.#options = options;
    this.#fixed = encoding === undefined ? undefined : decoderFor(encoding);
    this.encoding = this.#fixed?.encoding ?? this.encoding;
  }

  /** Decodes the next chunk; without one, what is left. */
  decode(chunk?: Uint8Array): string {
    if (this.#fixed) return this.#fixed.decode(chunk, { stream: chunk !== undefined });
    const bytes = this.#wholeCharacters(chunk);
    const text = this.#utf8.decode(bytes);
    return text.includes("\ufffd") ? this.#decodeMixed(bytes) : text;
  }

  /** Holds back a UTF-8 sequence that the next chunk may complete. */
  #wholeCharacters(chunk?: Uint8Array): Uint8Array {
    let bytes = chunk ?? this.#carried;
    if (chunk && this.#carried.length > 0) {
      bytes = new Uint8Array(this.#carried.length + chunk.length);
      bytes.set(this.#carried);
      bytes.set(chunk, this.#carried.length);
    }
    let end = bytes.length;
    for (let back = 1; chunk && back <= 3 && bytes[bytes.length - back] >= 0x80; back++) {
      if (bytes[bytes.length - back] < 0xc0) continue;
      end -= back;
      break;
    }
    this.#carried = Uint8Array.from(bytes.subarray(end));
    return bytes.subarray(0, end);
  }

  #decodeMixed(bytes: Uint8Array): string {
    // Node 20 decodes 0x80 to 0x9f rightly only when streaming.
    const western = new TextDecoder("windows-1252").decode(bytes, { stream: true });
    return western.replace(/[\u0080-\uffff]+/g, (run: string, at: number) => {
      const decoded = this.#utf8.decode(bytes.subarray(at, at + run.length));
      if (!decoded.includes("\ufffd") || run.includes("ï¿½")) return decoded;
      this.encoding = "windows-1252";
      // Western words seldom have four accented letters in a row; other scripts, misread, have little else.
      if (run.length > 3 && this.warnings.length === 0)
        this.warnings.push(encodingAssumed(this.#options.source, run.slice(0, 12)));
      return run;
    });
  }
}
