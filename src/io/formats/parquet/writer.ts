import { createReadStream } from "node:fs";
import { RowStore } from "../../../core/spill/index.js";
import { Decimal } from "../../../core/values/index.js";
import {
  NumberRange,
  checkColumnCount,
  columnNames,
  connect,
  createTable,
  translateErrors,
  sqlText,
} from "../../../support/duckdb/index.js";
import type { ColumnPlan } from "../../../support/duckdb/index.js";
import { ColumnTypes, cellType, isNullCell, typingRules, type ColumnType } from "../../output/column-types.js";
import type { StartTable, WriteSetup } from "../contract.js";
import { tempFile } from "./temp-file.js";

/** Up to here, a decimal is stored in 64 bits, which every reader of Parquet knows. */
const SHORT_WIDTH = 18;

/** A declared type, or an empty string under `--null`, may leave a cell that does not fit. */
function typeOfValues(rows: RowStore, index: number, kind: Exclude<ColumnType, "string">, setup: WriteSetup): string {
  const range = new NumberRange();
  for (const row of rows) {
    if (isNullCell(row, index, setup)) continue;
    if (row.isEmpty(index) || cellType(row, index, kind === "date") !== kind) return "VARCHAR";
    if (kind !== "number") continue;
    const text = row.text(index);
    // A double would make this infinite or zero.
    if (/e[+-]?0*(?:[3-9]\d\d|\d{4})/i.test(text) || !Number.isFinite(Number(text))) return "VARCHAR";
    range.add(Decimal.of(text));
  }
  if (kind !== "number") return kind.toUpperCase();
  return range.type(range.digits <= SHORT_WIDTH ? SHORT_WIDTH : undefined);
}

function planColumn(name: string, index: number, kind: ColumnType, rows: RowStore, setup: WriteSetup): ColumnPlan {
  const type = kind === "string" ? "VARCHAR" : typeOfValues(rows, index, kind, setup);
  return { name, type, value: (row) => (isNullCell(row, index, setup) ? null : row.text(index)) };
}

/** The types come from all rows, so these are held until the end. */
export async function parquetWriter(setup: WriteSetup): Promise<StartTable> {
  const { buffer, workspace } = setup;
  const file = tempFile(workspace);
  const connection = await connect(workspace, { file });
  return (names) => {
    checkColumnCount(names.length, workspace);
    const rows = new RowStore(workspace);
    const found = new ColumnTypes(names.length, typingRules(setup, names, true));
    const writeFile = async (): Promise<void> => {
      const { types } = found;
      const columns = columnNames(names).map((name, index) => planColumn(name, index, types[index]!, rows, setup));
      await createTable(connection, "result", columns, rows);
      rows.dispose();
      await connection.run(`COPY result TO ${sqlText(file)} (FORMAT parquet, USE_TMP_FILE false)`);
    };
    return {
      row(row) {
        found.add(row);
        rows.add(row);
      },
      async end() {
        await translateErrors(writeFile, (message) => ({ message: `cannot write Parquet: ${message}`, code: "io" }));
        for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 20 })) {
          buffer.bytes(chunk as Buffer);
          await buffer.flush();
        }
      },
    };
  };
}
