// Keeps amounts in two currencies out of one total. SQL sees only their numbers, so the statement is rehearsed in a
// transaction that is rolled back. There each amount has its currency beside it, and each total compares those.
import { CsvuError, messageOf, quoted } from "../../core/diagnostics/index.js";
import type { RowStore } from "../../core/spill/index.js";
import { foldAscii, type Row } from "../../core/table/index.js";
import { currencyKey } from "../../core/values/index.js";
import { createTable, sqlName, type Connection } from "../../support/duckdb/index.js";
import type { Column } from "./columns.js";
import { currencyName, withCurrencyChecks, MIXED_TOTAL } from "./currency-checks.js";
import type { Statement } from "./statements.js";

/** A table with columns that have several currencies. */
export interface MixedTable {
  readonly name: string;
  readonly amounts: readonly Column[];
  /** In the order of DuckDB's `rowid`. */
  readonly rows: RowStore;
}

async function addCurrencies(connection: Connection, { name, amounts, rows }: MixedTable): Promise<void> {
  const currencies = amounts.map((column) => ({
    name: currencyName(column.name),
    type: "VARCHAR",
    value: (row: Row) =>
      (column.value(row) && column.numbers!.currency && currencyKey(column.numbers!.currency)) || null,
  }));
  let count = 0;
  const position = { name: "position", type: "BIGINT", value: () => String(count++) };
  const [table, side] = [sqlName(name), `${name} (currencies)`];
  await createTable(connection, side, [position, ...currencies], rows, "temp");
  for (const added of currencies.map((currency) => sqlName(currency.name))) {
    await connection.run(`ALTER TABLE ${table} ADD ${added} VARCHAR`);
    await connection.run(
      `UPDATE ${table} AS t SET ${added} = s.${added} FROM ${sqlName(side)} s WHERE t.rowid = s.position`,
    );
  }
}

/** The statement has its parameters written out. */
export async function refuseMixedTotals(
  connection: Connection,
  statement: Statement,
  tables: readonly MixedTable[],
): Promise<void> {
  const names = new Set(statement.tokens.map(({ name }) => foldAscii(name)));
  const columns = tables.flatMap(({ amounts }) => amounts).filter(({ name }) => names.has(foldAscii(name)));
  const checked =
    columns.length > 0 &&
    withCurrencyChecks(
      statement,
      columns.map(({ name }) => name),
    );
  if (!checked) return;
  await connection.run("BEGIN");
  try {
    for (const table of tables) await addCurrencies(connection, table);
    await connection.run(checked);
  } catch (error) {
    const index = new RegExp(`^Invalid Input Error: ${MIXED_TOTAL} (\\d+)`).exec(messageOf(error))?.[1];
    const { name, table } = columns[Number(index ?? 0)]!;
    if (index) {
      const hint = "convert the amounts, or filter or group by a field that keeps the currencies apart";
      throw new CsvuError(`field ${quoted(name)} has two currencies in one total`, { file: table.name, hint });
    }
    // Any other error is the statement's own, and shows when that runs.
    if (!/^(?:Binder|Parser|Catalog) Error/.test(messageOf(error))) return;
    throw new CsvuError(`field ${quoted(name)} has two currencies, and this statement may put them in one total`, {
      file: table.name,
      hint: `add it up in a plain SELECT, or write ${sqlName(name)} * 1 if each total keeps to one currency`,
    });
  } finally {
    await connection.run("ROLLBACK");
  }
}
