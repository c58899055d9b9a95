// The ways to split plain text into records of unnamed cells.
import { counted, quoted, usageError } from "../../../core/diagnostics/index.js";
import { anyOf } from "../../../core/values/patterns.js";
import type { ReadSetup } from "../contract.js";
import { RecordSize, parseError } from "../records/errors.js";
import { isBlank } from "../records/lines.js";
import type { LineParser } from "../records/parse.js";

export type BlockParser = (setup: ReadSetup, emit: (cells: string[], line: number) => void) => LineParser;

export const betweenBlankLines: BlockParser = (setup, emit) => {
  const recordSize = new RecordSize(setup, "no blank line ends it");
  const cells: string[] = [];
  const end = (): void => {
    if (cells.length > 0) emit(cells.splice(0), recordSize.line);
    recordSize.reset();
  };
  return {
    line(text, line) {
      if (isBlank(text)) return end();
      recordSize.add(text, line);
      cells.push(text);
    },
    end,
  };
};

export const betweenRules: BlockParser = (setup, emit) => {
  const recordSize = new RecordSize(setup, "no line of ==== ends it");
  const cells: string[] = [];
  const lines: string[] = [];
  const endCell = (): void => {
    while (lines.length > 0 && isBlank(lines.at(-1)!)) lines.pop();
    cells.push(lines.splice(0).join("\n"));
  };
  const end = (): void => {
    if (recordSize.line === 0) return;
    endCell();
    emit(cells.splice(0), recordSize.line);
    recordSize.reset();
  };
  return {
    line(text, line) {
      if (/^[ \t]*={4,}[ \t]*$/.test(text)) return end();
      if (lines.length === 0 && isBlank(text)) return;
      recordSize.add(text, line);
      if (/^[ \t]*-{4,}[ \t]*$/.test(text)) endCell();
      else lines.push(text);
    },
    end,
  };
};

function marksOf(given = "! + ;"): string[] {
  const marks = given.trim().split(/\s+/);
  if (marks.length === 3 && new Set(marks).size === 3) return marks;
  const hint = "give three different marks for a record, a cell and a line, as in '! + ;'";
  throw usageError(`--marks cannot be ${quoted(given)}`, hint);
}

export const betweenMarks: BlockParser = (setup, emit) => {
  const marks = marksOf(setup.options.marks);
  const [recordMark, cellMark] = marks;
  const anyMark = new RegExp(`(${anyOf(marks)})`);
  const recordSize = new RecordSize(setup, `no ${recordMark} ends it`);
  const cells: string[] = [];
  const lines: string[] = [];
  let open = "";
  const close = (mark = recordMark): void => {
    lines.push(open.trim());
    open = "";
    if (mark === recordMark || mark === cellMark) cells.push(lines.splice(0).join("\n"));
    if (mark !== recordMark) return;
    const record = cells.splice(0);
    if (recordSize.line > 0) emit(record, recordSize.line);
    recordSize.reset();
  };
  return {
    line(text, line) {
      // The parts alternate between text and marks.
      const parts = text.split(anyMark);
      for (let index = 0; index < parts.length; index += 2) {
        const [part, mark] = [parts[index]!, parts[index + 1]];
        if (recordSize.line > 0 || !isBlank(part) || (mark !== undefined && mark !== recordMark)) {
          recordSize.add(part, line);
          open += mark === undefined ? `${part}\n` : part;
        }
        if (mark !== undefined) close(mark);
      }
    },
    end: () => close(),
  };
};

export const everyFewLines: BlockParser = (setup, emit) => {
  const { format, name: file, options, notes } = setup;
  const count = Number(format.split(":")[1]);
  if (!(count >= 1))
    throw usageError(`--from cannot be ${quoted(format)}`, "give the number of lines in a record, as in lines:3");
  const recordSize = new RecordSize(setup);
  const cells: string[] = [];
  return {
    line(text, line) {
      recordSize.add(text, line);
      if (cells.push(text) < count) return;
      emit(cells.splice(0), recordSize.line);
      recordSize.reset();
    },
    end() {
      if (cells.every(isBlank)) return;
      const cause = `the last record has ${counted(cells.length, "line")} and not ${count}`;
      const hint = "look for a missing or extra line above, or give --lenient to pad it";
      if (!options.lenient) throw parseError(setup, recordSize.line, cause, hint);
      notes.warn(`${cause}; it was padded with empty cells`, { file, line: recordSize.line });
      emit(cells, recordSize.line);
    },
  };
};
