// Reads address lists and similar text: the formats `blocks`, its variants and `lines:N`.
import { quoted, usageError } from "../../../core/diagnostics/index.js";
import type { RowSource } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";
import { checkWidth } from "../records/errors.js";
import { parseLines, trimmed } from "../records/parse.js";
import { bufferedTable, streamedTable } from "../records/tables.js";
import { betweenBlankLines, betweenMarks, betweenRules, everyFewLines, type BlockParser } from "./parsers.js";

const BLOCKS: Readonly<Record<string, BlockParser>> = {
  blocks: betweenBlankLines,
  "blocks:ruled": betweenRules,
  "blocks:marks": betweenMarks,
};

function namesOf(given: string): string[] {
  const names = given.split(",").map(trimmed);
  if (!names.includes("")) return names;
  throw usageError(`--names ${quoted(given)} has an empty name`, "give names between commas, as in name,town");
}

export function openBlocks(setup: ReadSetup): Promise<RowSource> {
  const { format, options } = setup;
  const parser = BLOCKS[format] ?? everyFewLines;
  if (options.names === undefined) {
    const records = parseLines(setup, (emit) => parser(setup, emit));
    return parser === everyFewLines ? streamedTable(setup, records, "numbered") : bufferedTable(setup, records);
  }
  const names = namesOf(options.names);
  checkWidth(setup, names.length, undefined);
  const records = parseLines(setup, (emit) =>
    parser(setup, (cells, line) => {
      if (cells.length > names.length) {
        const further = cells.splice(names.length - 1);
        cells.push((options.trim ? further.map(trimmed) : further).join("\n"));
      }
      emit(cells, line);
    }),
  );
  return streamedTable(setup, records, names);
}
