// The errors and limits that the readers of all formats except CSV share.
import { CsvuError } from "../../../core/diagnostics/index.js";
import { recordSizeHint } from "../../limits.js";
import type { ReadSetup } from "../contract.js";

export function parseError({ name }: ReadSetup, line: number | undefined, message: string, hint: string): CsvuError {
  return new CsvuError(message, { code: "parse", file: name, line, hint });
}

export function checkSize(setup: ReadSetup, bytes: number, line: number, otherCause = ""): void {
  const limit = setup.options.maxRecordSize;
  if (bytes <= limit) return;
  const message = `a record is longer than ${limit} bytes${otherCause && `, or ${otherCause}`}`;
  throw parseError(setup, line, message, recordSizeHint(limit));
}

export function checkWidth(setup: ReadSetup, fields: number, line: number | undefined): void {
  const limit = setup.options.maxFields;
  if (fields > limit)
    throw parseError(setup, line, `there are more than ${limit} fields`, "raise --max-fields if that is right");
}

/** Tracks the size of a record that spans several lines, to keep it within `--max-record-size`. */
export class RecordSize {
  /** Where the record starts, or 0 between records. */
  line = 0;
  private bytes = 0;

  /** `otherCause` is another possible reason for a record that is too long. */
  constructor(
    private readonly setup: ReadSetup,
    private readonly otherCause = "",
  ) {}

  add(text: string, line: number): void {
    this.line ||= line;
    checkSize(this.setup, this.bytes + Buffer.byteLength(text), this.line, this.otherCause);
    this.bytes += Buffer.byteLength(text) + 1;
  }

  reset(): void {
    this.line = this.bytes = 0;
  }
}
