// An INSERT statement for each row, alone or in a script that also creates the table.
import { usageError } from "../../../core/diagnostics/index.js";
import { Projection, type Field, type Row } from "../../../core/table/index.js";
import { isNullCell, literalType, type OutputColumn } from "../../output/typing/column.js";
import { keepingSpelling } from "../../output/typing/spelling.js";
import type { StartTable, TableWriter, WriteSetup } from "../contract.js";
import { dialectOf } from "./dialects.js";
import { wantedTableName } from "./names.js";
import { Script } from "./script.js";

function literal(script: Script, row: Row, index: number, { type, isText }: OutputColumn): string {
  const text = row.text(index);
  if (type === "string" || literalType(row, index) !== type || isText?.(row)) return script.string(text, row);
  return type === "boolean" ? text.toUpperCase() : text;
}

function inserting(setup: WriteSetup, script: Script, fields: readonly Field[]): TableWriter {
  const copy = new Projection(setup.workspace, [...fields.keys()]);
  setup.buffer.text(script.dialect.preamble);
  return keepingSpelling(setup, fields, (columns) => ({
    row(given) {
      const row = copy.of(given);
      const literals = columns.map((column, index) => {
        if (column.value) row.set(index, column.value(given));
        return isNullCell(row, index, setup) ? "NULL" : literal(script, row, index, column);
      });
      script.insert(literals, row);
    },
  }));
}

export async function sqlWriter(setup: WriteSetup): Promise<StartTable> {
  const { createTable, sqlDialect, outputEncoding = "utf-8" } = setup.options;
  if (sqlDialect !== undefined && !/^utf-?8$/i.test(outputEncoding))
    throw usageError(`a script for ${sqlDialect} is always UTF-8`, "leave out --output-encoding");
  const table = wantedTableName(setup);
  const creatingTable = createTable ? (await import("./create-table.js")).creatingTable : undefined;
  return (names, _, fields) => {
    const script = new Script(setup, dialectOf(setup.options), table, names);
    // An empty input has no fields, and a table needs one.
    return creatingTable && fields.length > 0 ? creatingTable(setup, script, fields) : inserting(setup, script, fields);
  };
}
