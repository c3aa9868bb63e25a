import { TABLE_CODES } from "../../findings/codes.js";
import type { Warning } from "../../findings/warning.js";
import type { Outcome } from "../state/state.js";

type PageSection = "table" | "rows" | "parameters" | "fit";

/** The warnings of a fit that belong beside one part of the page. */
export function warningsOn(subject: PageSection, outcome: Outcome | undefined): Warning[] {
  const subjectOf = ({ code, parameters = [] }: Warning): PageSection => {
    if (TABLE_CODES.some((each) => each === code)) return "table";
    if (code === "rows-skipped") return "rows";
    return parameters.some((name) => outcome?.plan.reading?.parameters.includes(name)) ? "parameters" : "fit";
  };
  return outcome?.summary?.warnings.filter((warning) => subjectOf(warning) === subject) ?? [];
}
