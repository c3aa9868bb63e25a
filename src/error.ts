import type { Message } from "./findings/message.js";
import type { Remedy } from "./findings/remedy.js";

/** Bad input. The message names the cause, the place and the remedy; `code` names the kind, for programs. */
export class HippofitError extends Error implements Message {
  /** Always "HippofitError". */
  override readonly name = "HippofitError";
  /** The kind of fault, such as "unknown-column". */
  readonly code: string;
  /** The options that the message proposes, if any. */
  declare readonly remedies?: readonly Remedy[];

  constructor(code: string, text: string | Message, options?: ErrorOptions) {
    const { message, remedies }: Message = typeof text === "object" ? text : { message: text };
    super(message, options);
    this.code = code;
    if (remedies) this.remedies = remedies;
  }
}
