// Writes a table as a sheet. A column's type depends on all its cells, so the rows wait in the store until the end.
import { errorAt, quoted, usageError, type CsvuError, type Place } from "../../../core/diagnostics/index.js";
import { MAX_RATIO, writeZip } from "../../../support/zip/index.js";
import { HeldTable } from "../../output/typing/meaning.js";
import type { StartTable, WriteSetup } from "../contract.js";
import { MAX_COLUMNS, MAX_ROWS } from "./grid.js";
import { newBook, type Book } from "./package-xml.js";
import { filterRange, sheetXml } from "./sheet-xml.js";

const MAX_CELL = 32_767;
const MAX_SHEET_NAME = 31;
/** A filter's button covers the end of its name. */
const BUTTON_WIDTH = 2;

function limitError(place: Place, what: string, limit: number, unit: string): CsvuError {
  const message = `${what} passes Excel's limit of ${limit.toLocaleString("en-US")} ${unit}`;
  return errorAt(place, message, { hint: "make it smaller, or write another format" });
}

export function checkedSheetName(name: string): string {
  if (name.toLowerCase() === "history")
    throw usageError(`Excel keeps the sheet name ${quoted(name)} for itself`, "give the sheet another name");
  if (name !== "" && name.length <= MAX_SHEET_NAME && !/[\\/?*:[\]\p{Cc}]|^'|'$/u.test(name)) return name;
  throw usageError(
    `Excel does not allow the sheet name ${quoted(name)}`,
    `keep to its limit of 1 to ${MAX_SHEET_NAME} characters, without \\ / ? * : [ ] or a ' at either end`,
  );
}

function longestLine(text: string): number {
  return text.split("\n").reduce((longest, line) => Math.max(longest, Buffer.byteLength(line)), 0);
}

/** Without a `given` workbook, it makes one of this sheet alone. */
export function xlsxWriter(setup: WriteSetup, given?: Book): StartTable {
  const { buffer, options, sheetForOutput } = setup;
  const sheetName = (): string => checkedSheetName(options.outputSheet ?? sheetForOutput?.() ?? "Sheet1");
  // A bad name is refused at once, but --sheet names the output only if no input uses it, which is known later.
  if (options.outputSheet !== undefined) sheetName();
  return (names, withHeader, fields) => {
    const header = withHeader ? names : undefined;
    if (names.length > MAX_COLUMNS) throw limitError({}, "the table", MAX_COLUMNS, "columns");
    if (header?.some((field) => field.length > MAX_CELL))
      throw limitError({}, "a field's name", MAX_CELL, "characters");
    const held = new HeldTable(setup, fields);
    const { rows } = held;
    const lengths = names.map((field) => (header ? longestLine(field) + BUTTON_WIDTH : 0));
    return {
      row(row) {
        if (rows.length + (header ? 1 : 0) === MAX_ROWS) throw limitError(row, "the table", MAX_ROWS, "rows");
        for (let index = 0; index < lengths.length; index++) {
          const size = row.end(index) - row.start(index);
          if (size > lengths[index]!) lengths[index] = Math.max(lengths[index]!, longestLine(row.text(index)));
          if (size > MAX_CELL && row.text(index).length > MAX_CELL)
            throw limitError(row, `a cell of ${quoted(names[index]!)}`, MAX_CELL, "characters");
        }
        held.add(row);
      },
      async end() {
        const columns = held.columns().map((column, index) => ({
          ...column,
          isMonthFirst: column.type.startsWith("date") && held.header.reading(index).dateOrder === "mdy",
        }));
        const content = { header, rows, columns, lengths };
        const book = given ?? newBook(sheetName());
        const members = await book.members(sheetXml(content, book), filterRange(content));
        for await (const bytes of writeZip(members, MAX_RATIO)) {
          buffer.bytes(bytes);
          if (buffer.full) await buffer.flush();
        }
        held.dispose();
      },
    };
  };
}
