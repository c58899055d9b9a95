// The ways in which plain text is cut into records of cells with no names.
import { counted, quoted, usageError } from "../../../core/diagnostics/index.js";
import { anyOf } from "../../../core/values/patterns.js";
import type { ReadSetup } from "../contract.js";
import { Extent, parseError } from "../records/faults.js";
import { isBlank } from "../records/lines.js";
import type { LineParser } from "../records/parse.js";

export type BlockParser = (setup: ReadSetup, emit: (cells: string[], line: number) => void) => LineParser;

export const betweenBlankLines: BlockParser = (setup, emit) => {
  const extent = new Extent(setup, "no blank line ends it");
  const cells: string[] = [];
  const end = (): void => {
    if (cells.length > 0) emit(cells.splice(0), extent.line);
    extent.reset();
  };
  return {
    line(text, line) {
      if (isBlank(text)) return end();
      extent.add(text, line);
      cells.push(text);
    },
    end,
  };
};

export const betweenRules: BlockParser = (setup, emit) => {
  const extent = new Extent(setup, "no line of ==== ends it");
  const cells: string[] = [];
  const lines: string[] = [];
  const endCell = (): void => {
    while (lines.length > 0 && isBlank(lines.at(-1)!)) lines.pop();
    cells.push(lines.splice(0).join("\n"));
  };
  const end = (): void => {
    if (extent.line === 0) return;
    endCell();
    emit(cells.splice(0), extent.line);
    extent.reset();
  };
  return {
    line(text, line) {
      if (/^[ \t]*={4,}[ \t]*$/.test(text)) return end();
      if (lines.length === 0 && isBlank(text)) return;
      extent.add(text, line);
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
  const extent = new Extent(setup, `no ${recordMark} ends it`);
  const cells: string[] = [];
  const lines: string[] = [];
  let open = "";
  const close = (mark = recordMark): void => {
    lines.push(open.trim());
    open = "";
    if (mark === recordMark || mark === cellMark) cells.push(lines.splice(0).join("\n"));
    if (mark !== recordMark) return;
    const record = cells.splice(0);
    if (extent.line > 0) emit(record, extent.line);
    extent.reset();
  };
  return {
    line(text, line) {
      // Text and marks take turns.
      const parts = text.split(anyMark);
      for (let index = 0; index < parts.length; index += 2) {
        const [part, mark] = [parts[index]!, parts[index + 1]];
        if (extent.line > 0 || !isBlank(part) || (mark !== undefined && mark !== recordMark)) {
          extent.add(part, line);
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
  const extent = new Extent(setup);
  const cells: string[] = [];
  return {
    line(text, line) {
      extent.add(text, line);
      if (cells.push(text) < count) return;
      emit(cells.splice(0), extent.line);
      extent.reset();
    },
    end() {
      if (cells.every(isBlank)) return;
      const fault = `the last record has ${counted(cells.length, "line")} and not ${count}`;
      const hint = "look for a missing or extra line above, or give --lenient to pad it";
      if (!options.lenient) throw parseError(setup, extent.line, fault, hint);
      notes.warn(`${fault}; it was padded with empty cells`, { file, line: extent.line });
      emit(cells, extent.line);
    },
  };
};
