import type { Remedy, RemedyKeys, RemedyValue } from "./remedy.js";

/** Text in the library's wording, with the options that it proposes. Warnings and errors are both messages. */
export interface Message {
  readonly message: string;
  /** In the order in which the text names them. Absent if there are none. */
  readonly remedies?: readonly Remedy[];
}

/** What a message is put together from. */
export type Phrase = Message | string;

function optionIn<Scope extends keyof RemedyKeys>(
  scope: Scope,
): (key: RemedyKeys[Scope], value?: RemedyValue) => Message {
  return (key, value) => {
    const message = value === undefined ? key : `${key}: ${JSON.stringify(value)}`;
    const remedy = { scope, key, ...(value !== undefined && { value }), span: [0, message.length] as const };
    return { message, remedies: [remedy as Remedy] };
  };
}

/** Names an option of the reader: `dateOrder: "dmy"`. */
export const readOption = optionIn("read");

/** Names a key of the spec, or an option of `minimize`: `maxIterations`, or `cost: "extended"`. */
export const specKey = optionIn("spec");

/** Names an option of `band` or `solveX`. */
export const measurementOption = optionIn("measurement");

/** Joins phrases as `Array.join` does, and moves their remedies along with their text. */
export function joinPhrases(phrases: readonly Phrase[], separator = ""): Message {
  let message = "";
  const remedies: Remedy[] = [];
  for (const [index, phrase] of phrases.entries()) {
    if (index > 0) message += separator;
    const part: Message = typeof phrase === "string" ? { message: phrase } : phrase;
    for (const remedy of part.remedies ?? []) {
      const [start, end] = remedy.span;
      remedies.push({ ...remedy, span: [message.length + start, message.length + end] });
    }
    message += part.message;
  }
  return remedies.length === 0 ? { message } : { message, remedies };
}

/** A template that can hold options and other messages: phrase`Raise ${specKey("timeLimit")}.` */
export function phrase(texts: TemplateStringsArray, ...values: readonly (Phrase | number)[]): Message {
  const phrases = values.map((value) => (typeof value === "number" ? String(value) : value));
  return joinPhrases(texts.flatMap((text, index) => [text, phrases[index] ?? ""]));
}

/** A message in pieces, with each option as `render` gives it. Where that gives nothing, the library's words stay. */
export function renderRemedies<Rendered>(
  { message, remedies = [] }: Message,
  render: (remedy: Remedy) => Rendered | undefined,
): (string | Rendered)[] {
  const pieces: (string | Rendered)[] = [];
  let position = 0;
  for (const remedy of remedies) {
    const [start, end] = remedy.span;
    pieces.push(message.slice(position, start), render(remedy) ?? message.slice(start, end));
    position = end;
  }
  return [...pieces, message.slice(position)];
}

/** A user's text in quotes, cut to a length that suits a message. */
export function quote(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;
}
