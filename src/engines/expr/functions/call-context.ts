// What functions know of the run that calls them.
import { quoted } from "../../../core/diagnostics/index.js";
import type { DateValue } from "../../../core/values/index.js";
import { runStart } from "../../../core/values/run-start.js";
import { CodeDate } from "../code-date.js";

/** One is made when code is compiled. */
export class CallContext {
  readonly startedAt = runStart();

  /** `firstYear` is the value of `--first-year`. */
  constructor(
    readonly firstYear?: number,
    private readonly warn?: (message: string) => void,
  ) {}

  /** A date that was read from text, with a warning if its century is in doubt, as a column gives one. */
  dateFrom(text: string, date: DateValue): CodeDate {
    if (date.isCenturyAssumed && date.year >= 2040) {
      const remedy = `if it means ${date.year - 100}, give the earliest year with --first-year`;
      this.warn?.(`${quoted(text)} is read as the year ${date.year}; ${remedy}`);
    }
    return new CodeDate(date);
  }
}
