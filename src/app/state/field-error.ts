import { HippofitError } from "../../error.js";
import type { Message } from "../../findings/message.js";

/** Why something could not be done, as plain data that can leave a worker. */
export interface FieldProblem extends Message {
  /** That of the error; "fault" if it was no `HippofitError`. */
  readonly code: string;
  /** The control that it concerns: a key of the form, or what `settingField` gives. */
  readonly field?: string;
  /** The interval of the formula to mark. */
  readonly span?: readonly [start: number, end: number];
}

/** A value, or why there is none. */
export type Attempt<Value> =
  | { readonly value: Value; readonly problem?: undefined }
  | { readonly value?: undefined; readonly problem: FieldProblem };

/** A mistake in one control. */
export class FieldError extends HippofitError {
  constructor(
    readonly field: string,
    message: string,
    readonly span?: FieldProblem["span"],
  ) {
    super("bad-option", message);
  }
}

export function problemOf(error: unknown): FieldProblem {
  if (!(error instanceof HippofitError))
    return {
      code: "fault",
      message: `This is a fault in hippofit, not in your input. Please report it: ${String(error)}`,
    };
  const { code, message, remedies } = error;
  return { code, message, remedies, ...(error instanceof FieldError && { field: error.field, span: error.span }) };
}

export function attempt<Value>(action: () => Value): Attempt<Value> {
  try {
    return { value: action() };
  } catch (error) {
    return { problem: problemOf(error) };
  }
}
