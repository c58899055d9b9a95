// Columns that were lined up by hand with runs of tabs.
import { counted, type RowSource } from "../../table/index.js";
import type { ReadSetup } from "../formats.js";
import { parseError } from "../records/faults.js";
import { isBlank } from "../records/lines.js";
import { parseLines } from "../records/parse.js";
import { streamedTable } from "../records/tables.js";

/** Accepts, repairs or refuses a row with another number of cells than there are fields. */
function fit(setup: ReadSetup, cells: string[], width: number, line: number): void {
  const { name: file, options, requests, notes } = setup;
  const sizes = `${counted(cells.length, "cell")} for ${counted(width, "field")}`;
  if (requests.onRagged) {
    requests.onRagged(cells.length, width, line);
    cells.splice(width);
  } else if (cells.length < width) {
    if (options.strict) throw parseError(setup, line, `the record has ${sizes}`, "correct it, or leave out --strict");
    const message = `a short row (${sizes}) was padded at its end; give --from tsv if two tabs enclose an empty cell`;
    notes.warn(message, { file, line }, "short row");
  } else if (options.lenient) {
    notes.warn(`a long row (${sizes}) has its extra cells joined to the last`, { file, line }, "long row");
    cells.push(cells.splice(width - 1).join("\t"));
  } else {
    throw parseError(setup, line, `the record has ${sizes}`, "remove the extra tab, or give --skip-lines or --lenient");
  }
}

export function openTabs(setup: ReadSetup): Promise<RowSource> {
  let width: number | undefined;
  const records = parseLines(setup, (emit) => ({
    line(text, line) {
      if (isBlank(text)) return;
      const cells = text.split(/\t+/);
      if (cells.at(-1) === "") cells.pop();
      width ??= cells.length;
      if (cells.length !== width) fit(setup, cells, width, line);
      emit(cells, line);
    },
  }));
  return streamedTable(setup, records, setup.options.noInputHeader ? "numbered" : "first record");
}
