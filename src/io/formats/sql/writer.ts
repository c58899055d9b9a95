// An INSERT statement for each row, in standard SQL: a quote is doubled, and a backslash is text.
import { basename, extname } from "node:path";
import { CsvuError, quoted, usageError, type Place } from "../../../core/diagnostics/index.js";
import { foldAscii, uniqueNames, type Row } from "../../../core/table/index.js";
import {
  ColumnTypes,
  TypedWriter,
  cellType,
  isNullCell,
  typingRules,
  type ColumnType,
} from "../../output/column-types.js";
import type { StartTable, WriteSetup } from "../contract.js";

/** Many clients end the text at a NUL, which would leave the quote open for the next line to close. */
function enclosed(text: string, quote: string, place?: Place): string {
  if (!text.includes("\0")) return quote + text.replaceAll(quote, quote + quote) + quote;
  throw new CsvuError(`SQL cannot hold the NUL character in ${quoted(text)}`, {
    file: place?.file,
    line: place?.line || undefined,
    hint: "replace it first, or write another format such as jsonl",
  });
}

function tableName({ options, inputName = "stdin" }: WriteSetup): string {
  if (options.table === "") throw usageError("--table is empty", "give the name of the table to insert into");
  if (options.table !== undefined) return options.table;
  if (inputName === "stdin" || inputName === "clipboard:") return "input";
  const file = basename(inputName.replace(/^(https?:.*?)[?#].*/s, "$1")).replace(/\.gz$/i, "");
  return basename(file, extname(file)) || "input";
}

function literal(row: Row, index: number, type: ColumnType): string {
  const text = row.text(index);
  if (type === "string" || text === "" || cellType(row, index) !== type) return enclosed(text, "'", row);
  return type === "boolean" ? text.toUpperCase() : text;
}

export function sqlWriter(setup: WriteSetup): StartTable {
  const { buffer, workspace } = setup;
  const table = enclosed(tableName(setup), '"');
  return (names) => {
    const columns = uniqueNames(
      names.map((name, index) => name || `field${index + 1}`),
      foldAscii,
    );
    const opening = `INSERT INTO ${table} (${columns.map((name) => enclosed(name, '"')).join(", ")}) VALUES (`;
    return new TypedWriter(new ColumnTypes(names.length, typingRules(setup, names)), workspace, (types) => ({
      row(row) {
        const values = types.map((type, index) => (isNullCell(row, index, setup) ? "NULL" : literal(row, index, type)));
        buffer.text(`${opening}${values.join(", ")});\n`);
      },
    }));
  };
}
