// Runs a format's parser over the lines. Parsers are synchronous, so there is one `await` for each chunk and not for
// each line.
import type { Cell } from "../../../core/table/index.js";
import { CONFLICT_MARKER, conflictError } from "../conflict-marker.js";
import type { ReadSetup } from "../contract.js";
import { checkSize, checkWidth } from "./errors.js";
import { readLines } from "./lines.js";

export interface TextRecord {
  readonly cells: readonly Cell[];
  readonly line: number;
}

/** Records in runs of any length. */
export type Records = AsyncGenerator<readonly TextRecord[]>;

export type Emit = (cells: readonly Cell[], line: number) => void;

export interface LineParser {
  line(text: string, line: number): void;
  /** Gets the lines that `--comment-char` takes out. */
  comment?(text: string, line: number): void;
  end?(): void;
}

/** As `--trim` does: only spaces and tabs are removed. */
export function trimmed(text: string): string {
  const isSpace = (index: number): boolean => text[index] === " " || text[index] === "\t";
  let [start, end] = [0, text.length];
  while (start < end && isSpace(start)) start++;
  while (end > start && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

/** Applies `--comment-char`, `--trim` and the limits. The records before an error are yielded before it is thrown. */
export async function* parseLines(setup: ReadSetup, makeParser: (emit: Emit) => LineParser): Records {
  const { commentChar, trim, maxRecordSize } = setup.options;
  const records: TextRecord[] = [];
  const parser = makeParser((cells, line) => {
    checkWidth(setup, cells.length, line);
    records.push({ cells: trim ? cells.map((cell) => cell && trimmed(cell)) : cells, line });
  });
  try {
    for await (const { texts, first } of readLines(setup)) {
      texts.forEach((text, index) => {
        // A UTF-16 unit takes at most three bytes, so most lines need no counting.
        if (text.length * 3 > maxRecordSize) checkSize(setup, Buffer.byteLength(text), first + index);
        if (commentChar && text.startsWith(commentChar)) parser.comment?.(text, first + index);
        else if (text.startsWith(CONFLICT_MARKER)) throw conflictError({ file: setup.name, line: first + index });
        else parser.line(text, first + index);
      });
      if (records.length > 0) yield records.splice(0);
    }
    parser.end?.();
  } catch (error) {
    if (records.length > 0) yield records;
    throw error;
  }
  if (records.length > 0) yield records;
}
