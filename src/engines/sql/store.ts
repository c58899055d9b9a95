// Writes the tables that the statements changed back to their files.
import { RowMaker, freeNames } from "../../core/table/index.js";
import type { Cell, Database, Row, Table, TableContent, Workspace } from "../../core/table/index.js";
import { textOrMarker } from "../../core/table/unknown-cells.js";
import { resultCells, formatDouble, sqlName, type Connection } from "../../support/duckdb/index.js";
import { formatterFor, isNumeric } from "./spelling.js";
import { currentColumns, tableIds, type CurrentColumn, type HeldTable } from "./loader.js";

/** The cell for a value, given the file's old row if it is still the same row. */
type CellConverter = (value: Cell, old: Row | undefined) => Cell;

/** Gives a number just the zeros that make up `decimals`. */
function withDecimals(number: string, decimals: number): string {
  if (!/^-?[\d.]+$/.test(number)) return number;
  const [whole, fraction = ""] = number.split(".");
  const digits = fraction.replace(/0+$/, "").padEnd(decimals, "0");
  return digits === "" ? whole! : `${whole}.${digits}`;
}

function converterFor(column: CurrentColumn, table: Table | undefined): CellConverter {
  const { origin, type } = column;
  const spell = formatterFor(column, table);
  const decimals = origin && isNumeric(origin.type) && isNumeric(type) ? origin.decimals : undefined;
  const hasNoise = decimals !== undefined && origin!.stored.doubles && !origin!.stored.longNumbers;
  const likeOrigin = (value: string): string => {
    if (origin?.type === "DATE" && type === "TIMESTAMP") return value.replace(/T00:00:00$/, "");
    return decimals === undefined ? value : withDecimals(value, decimals);
  };
  return (given, old) => {
    // No statement can have read or set such a column.
    if (old && origin?.unknown) return textOrMarker(old, origin.index);
    const value = given === null ? null : likeOrigin(given);
    if (old && origin && value === origin.resultCell(old))
      return old.isNull(origin.index) ? null : old.text(origin.index);
    if (value === null) return null;
    // As a decimal, a double shows digits that are only the noise of binary arithmetic.
    return spell(hasNoise ? likeOrigin(formatDouble(Number(value))) : value, old);
  };
}

/** `file` is what the table's file had. Unless the table was made anew, its rows are matched to that by `rowid`. */
async function contentOf(
  connection: Connection,
  workspace: Workspace,
  [name, id]: readonly [string, string],
  file?: HeldTable,
): Promise<TableContent> {
  const columns = await currentColumns(connection, id, file?.columns ?? []);
  const table = file?.columns[0]!.table;
  const storers = columns.map((column) => converterFor(column, table));
  const lowerNames = columns.map((column) => column.name.toLowerCase());
  // A column of this name would hide DuckDB's own.
  if (lowerNames.includes("rowid"))
    await connection.run(
      `ALTER TABLE ${sqlName(name)} RENAME rowid TO ${sqlName(freeNames(["rowid"], lowerNames)[0]!)}`,
    );

  const maker = new RowMaker(workspace, columns.length);
  const oldRows: Iterator<Row, undefined> = (file?.id === id ? file.rows : [])[Symbol.iterator]();
  let passed = 0;
  function* stored(run: readonly Cell[][]): Generator<Row> {
    for (const values of run) {
      let old: Row | undefined;
      for (const rowid = Number(values.at(-1)); passed <= rowid; passed++) if (!(old = oldRows.next().value)) break;
      const cells = storers.map((store, index) => store(values[index]!, old));
      yield maker.make(cells, old?.line ?? 0, old?.origin ?? NaN);
    }
  }
  async function* rows(): AsyncGenerator<Iterable<Row>> {
    const result = await connection.run(`SELECT *, rowid FROM main.${sqlName(name)} ORDER BY rowid`);
    for await (const run of resultCells(result)) yield stored(run);
  }
  const names = columns.map(({ name, origin }) => (origin?.name === name ? table!.header.names[origin.index]! : name));
  return { names, rows: rows() };
}

export async function storeTables(
  connection: Connection,
  database: Database,
  workspace: Workspace,
  held: readonly HeldTable[],
): Promise<void> {
  const tables = [...(await tableIds(connection))];
  const kept = new Set<HeldTable>();
  const fileNamed = (name: string): HeldTable | undefined => held.find(({ source }) => source === database.find(name));
  const isReplaced = (file: HeldTable): boolean => tables.some(([name]) => fileNamed(name) === file);
  for (const table of tables) {
    const [name, id] = table;
    const own = fileNamed(name);
    if (!own && database.find(name)) continue;
    const file = own ?? held.find((old) => old.id === id && !isReplaced(old));
    const content = await contentOf(connection, workspace, table, file);
    await (file ? database.rewrite(file.source, content) : database.create(name, content));
    if (file) kept.add(file);
    if (file && !own) database.rename(file.source, name);
  }
  for (const file of held) if (!kept.has(file)) database.drop(file.source);
}
