// The rows of a sheet as text, without those that the options skip. A row of the sheet counts as a line does in CSV.
import { quoted } from "../../../core/diagnostics/index.js";
import { userRegex, type Cell } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";
import { checkSize, parseError } from "../records/errors.js";
import { trimmed, type TextRecord } from "../records/parse.js";
import { orderedRows } from "./row-order.js";
import type { SheetParser, SparseRow } from "./sheet-parser.js";
import type { Sheet } from "./workbook.js";

export type SheetRecord = TextRecord & Pick<SparseRow, "typed">;
export type SheetRecords = AsyncGenerator<readonly SheetRecord[]>;

/** A batch of rows ends at about this many characters and cells. */
const BATCH_SIZE = 2 ** 18;

/** The cells from column A to the last with a value, and their size. */
function denseCells({ strings, parts: { setup } }: Sheet, { line, columns, values }: SparseRow): [Cell[], number] {
  const cells: Cell[] = [];
  let size = 0;
  values.forEach((value, index) => {
    while (cells.length < columns[index]!) cells.push(null);
    const text = typeof value === "number" ? strings.get(value) : value;
    checkSize(setup, (size += text.length), line);
    cells.push(setup.options.trim ? trimmed(text) : text);
  });
  return [cells, size + cells.length];
}

async function* allRows(sheet: Sheet, parser: SheetParser): SheetRecords {
  for await (const rows of orderedRows(sheet, parser)) {
    const batch: SheetRecord[] = [];
    let batchSize = 0;
    for (const row of rows) {
      const [cells, size] = denseCells(sheet, row);
      batch.push({ cells, line: row.line, typed: row.typed });
      if ((batchSize += size) < BATCH_SIZE) continue;
      yield batch.splice(0);
      batchSize = 0;
    }
    yield batch;
  }
}

export async function* withoutSkipped(setup: ReadSetup, rows: SheetRecords): SheetRecords {
  const { skipLines = 0, inputSkipUntilPattern: source, skipFooter = 0 } = setup.options;
  const pattern = source === undefined ? undefined : userRegex("--input-skip-until-pattern", source);
  const held: SheetRecord[] = [];
  let [started, skipped] = [false, false];
  for await (const batch of rows) {
    for (const row of batch) {
      started ||= row.line > skipLines && pattern?.test(row.cells.join(",")) !== false;
      if (started) held.push(row);
      else skipped = true;
    }
    const last = (held.at(-1)?.line ?? 0) - skipFooter;
    const footer = held.findIndex(({ line }) => line > last);
    yield held.splice(0, footer < 0 ? held.length : footer);
  }
  if (started || !skipped) return;
  if (source === undefined) return setup.notes.warn("--skip-lines leaves no row to read", { file: setup.name });
  const hint = "give --input-skip-until-pattern a pattern that the table's first row matches";
  throw parseError(setup, undefined, `no row matches ${quoted(source)}`, hint);
}

export function sheetRows(sheet: Sheet, parser: SheetParser): SheetRecords {
  return withoutSkipped(sheet.parts.setup, allRows(sheet, parser));
}
