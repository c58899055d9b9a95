// The rows of a sheet as text, less those that the options skip. A row of the sheet is what a line is in CSV.
import { quoted } from "../../../core/diagnostics/index.js";
import { userRegex, type Cell } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";
import { checkSize, parseError } from "../records/errors.js";
import { trimmed, type Records, type TextRecord } from "../records/parse.js";
import type { SheetParser, SparseRow } from "./sheet-parser.js";
import type { Sheet } from "./workbook.js";

/** A run ends at about this many characters and cells. */
const RUN_SIZE = 2 ** 18;

/** The cells from column A to the last with a value, and their size. */
function spread({ strings, parts: { setup } }: Sheet, { line, columns, values }: SparseRow): [Cell[], number] {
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

async function* allRows(sheet: Sheet, parser: SheetParser): Records {
  for (const pieces = sheet.parts.parse(sheet.path, parser); !(await pieces.next()).done;) {
    const run: TextRecord[] = [];
    let runSize = 0;
    for (const row of parser.rows.splice(0)) {
      const [cells, size] = spread(sheet, row);
      run.push({ cells, line: row.line });
      if ((runSize += size) < RUN_SIZE) continue;
      yield run.splice(0);
      runSize = 0;
    }
    yield run;
  }
}

async function* withoutSkipped(setup: ReadSetup, rows: Records): Records {
  const { skipLines = 0, inputSkipUntilPattern: source, skipFooter } = setup.options;
  const pattern = source === undefined ? undefined : userRegex("--input-skip-until-pattern", source);
  const held: TextRecord[] = [];
  let [started, skipped] = [false, false];
  for await (const run of rows) {
    for (const row of run) {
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

export function sheetRows(sheet: Sheet, parser: SheetParser): Records {
  return withoutSkipped(sheet.parts.setup, allRows(sheet, parser));
}
