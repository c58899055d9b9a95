import { join } from "node:path";
import { createReadStream } from "node:fs";
import type { Cell, Row } from "../../../core/table/index.js";
import { readDate, utcText } from "../../../core/values/index.js";
import {
  checkColumnCount,
  columnNames,
  connect,
  createTable,
  translateErrors,
  sqlText,
} from "../../../support/duckdb/index.js";
import type { ColumnPlan } from "../../../support/duckdb/index.js";
import { TEXT, type OutputColumn } from "../../output/typing/column.js";
import { HeldTable, outputCell } from "../../output/typing/meaning.js";
import type { StartTable, WriteSetup } from "../contract.js";
import { parquetType } from "./column-type.js";
import { tempFolder } from "../../temp-folder.js";

function* values(rows: Iterable<Row>, cellOf: (row: Row) => Cell): Generator<string> {
  for (const row of rows) {
    const cell = cellOf(row);
    if (cell !== null) yield cell;
  }
}

/** DuckDB's appender drops an offset without applying it. */
function inUtc(time: Cell): Cell {
  return time && utcText(readDate(time)!.usual!, 6);
}

function planColumn(
  name: string,
  index: number,
  column: OutputColumn,
  { rows }: HeldTable,
  setup: WriteSetup,
): ColumnPlan {
  const meant = (row: Row): Cell => outputCell(row, index, column, setup);
  const type = parquetType(column.type, values(rows, meant));
  if (column.type === "string") return { name, type: "VARCHAR", value: meant };
  if (type === "TIMESTAMPTZ") return { name, type, value: (row) => inUtc(meant(row)) };
  if (type) return { name, type, value: column.type === "month" ? (row) => meant(row)?.concat("-01") ?? null : meant };
  return { name, type: "VARCHAR", value: (row) => (meant(row) === null ? null : outputCell(row, index, TEXT, setup)) };
}

/** The types come from all rows, so these are held until the end. */
export async function parquetWriter(setup: WriteSetup): Promise<StartTable> {
  const { buffer, workspace } = setup;
  const file = join(tempFolder(workspace), "table.parquet");
  const connection = await connect(workspace, { file });
  return (names, _, fields) => {
    checkColumnCount(names.length, workspace);
    const held = new HeldTable(setup, fields);
    const writeFile = async (plans: readonly ColumnPlan[]): Promise<void> => {
      await createTable(connection, "result", plans, held.rows);
      held.dispose();
      await connection.run(`COPY result TO ${sqlText(file)} (FORMAT parquet, USE_TMP_FILE false)`);
    };
    return {
      row: (row) => held.add(row),
      async end() {
        const columns = held.columns();
        const plans = columnNames(names).map((name, index) => planColumn(name, index, columns[index]!, held, setup));
        await translateErrors(
          () => writeFile(plans),
          (message) => ({ message: `cannot write Parquet: ${message}`, code: "io" }),
        );
        for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 20 })) {
          buffer.bytes(chunk as Buffer);
          await buffer.flush();
        }
      },
    };
  };
}
