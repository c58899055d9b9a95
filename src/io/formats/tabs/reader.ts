// Columns that were lined up by hand with runs of tabs.
import type { RowSource } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";
import { isBlank } from "../records/lines.js";
import { parseLines } from "../records/parse.js";
import { fitRagged } from "../records/ragged.js";
import { streamedTable } from "../records/tables.js";

const RAGGED = {
  separator: "\t",
  long: "remove the extra tab, or give --skip-lines or --lenient",
  short: "give --from tsv if two tabs enclose an empty cell",
};

export function openTabs(setup: ReadSetup): Promise<RowSource> {
  let width: number | undefined;
  const records = parseLines(setup, (emit) => ({
    line(text, line) {
      if (isBlank(text)) return;
      const cells = text.split(/\t+/);
      if (cells.at(-1) === "") cells.pop();
      width ??= cells.length;
      fitRagged(setup, cells, width, line, RAGGED);
      emit(cells, line);
    },
  }));
  return streamedTable(setup, records, setup.options.noInputHeader ? "numbered" : "first record");
}
