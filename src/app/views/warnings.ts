import type { Warning } from "../../findings/warning.js";
import type { Outcome } from "../state/state.js";
import type { Outline } from "../state/table-preview.js";

type Subject = "table" | "rows" | "parameters" | "fit";

/** The warnings of a fit that belong beside one part of the page. */
export function warningsOn(subject: Subject, outcome: Outcome | undefined, table: Outline | undefined): Warning[] {
  const subjectOf = ({ code, message, parameters = [] }: Warning): Subject => {
    if (table?.doubts.includes(message)) return "table";
    if (code === "rows-skipped") return "rows";
    return parameters.some((name) => outcome?.plan.reading?.parameters.includes(name)) ? "parameters" : "fit";
  };
  return outcome?.summary?.warnings.filter((warning) => subjectOf(warning) === subject) ?? [];
}
