// An INSERT statement for each row, in standard SQL: a quote is doubled, and a backslash is text.
import { basename, extname } from "node:path";
import { CsvuError, quoted, usageError, type Place } from "../../../core/diagnostics/index.js";
import { Projection, foldAscii, uniqueNames, type Row } from "../../../core/table/index.js";
import { withoutCompression } from "../../../support/naming/extensions.js";
import { isNullCell, literalType, type OutputColumn } from "../../output/typing/column.js";
import { keepingSpelling } from "../../output/typing/spelling.js";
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
  const file = withoutCompression(basename(inputName.replace(/^(https?:.*?)[?#].*/s, "$1").replace(/^.*\.zip:/is, "")));
  return basename(file, extname(file)) || "input";
}

function literal(row: Row, index: number, { type, isText }: OutputColumn): string {
  const text = row.text(index);
  if (type === "string" || literalType(row, index) !== type || isText?.(row)) return enclosed(text, "'", row);
  return type === "boolean" ? text.toUpperCase() : text;
}

export function sqlWriter(setup: WriteSetup): StartTable {
  const { buffer, workspace } = setup;
  const table = enclosed(tableName(setup), '"');
  return (names, _, fields) => {
    const keys = uniqueNames(
      names.map((name, index) => name || `field${index + 1}`),
      foldAscii,
    );
    const opening = `INSERT INTO ${table} (${keys.map((name) => enclosed(name, '"')).join(", ")}) VALUES (`;
    const copy = new Projection(workspace, [...names.keys()]);
    return keepingSpelling(setup, fields, (columns) => ({
      row(given) {
        const row = copy.of(given);
        const values = columns.map((column, index) => {
          if (column.value) row.set(index, column.value(given));
          return isNullCell(row, index, setup) ? "NULL" : literal(row, index, column);
        });
        buffer.text(`${opening}${values.join(", ")});\n`);
      },
    }));
  };
}
