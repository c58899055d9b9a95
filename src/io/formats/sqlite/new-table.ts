// A table on its way into a database. Its types come from all rows, so these are held until the end.
import { CsvuError } from "../../../core/diagnostics/index.js";
import type { Batch, Field, Projection, Row } from "../../../core/table/index.js";
import { columnNames, sqlName, storedBatches } from "../../../support/duckdb/index.js";
import { shouldYield, yieldToEventLoop } from "../../cleanup.js";
import { codecNamed } from "../../encodings.js";
import { HeldTable } from "../../output/typing/meaning.js";
import type { TableWriter, WriteSetup } from "../contract.js";
import { keepingStrings, storedColumns, type Parameter, type StoredColumn } from "./columns.js";
import { explained, tableInFile, type Connection } from "./connection.js";

/** SQLite's own limit, past which other programs could not open the database. */
const MAX_COLUMNS = 2000;
/** A call costs far more than a value, so a statement inserts as many rows as have about this many. */
const STATEMENT_VALUES = 512;

export class NewTable implements TableWriter {
  private readonly held: HeldTable;
  private columns: readonly StoredColumn[] = [];

  constructor(
    private readonly setup: WriteSetup,
    private readonly names: readonly string[],
    private readonly fields: readonly Field[],
  ) {
    if (names.length > MAX_COLUMNS)
      throw new CsvuError(`the table has ${names.length} fields, and the limit of SQLite is ${MAX_COLUMNS}`, {
        hint: "choose fewer with select-fields first",
      });
    this.held = new HeldTable(setup, fields.map(keepingStrings));
  }

  row(row: Row): void {
    this.held.add(row);
  }

  rows(batch: Batch, chosen: Projection | undefined): void {
    if (!chosen) return this.held.addAll(batch);
    for (const row of batch) this.held.add(chosen.of(row));
  }

  end(): void {
    this.columns = storedColumns(this.held, this.fields, this.setup);
  }

  /** Creates and fills the table, within the caller's transaction. Messages call the database `file`. */
  async load(connection: Connection, table: string, file: string): Promise<void> {
    const { columns } = this;
    const definitions = columnNames(this.names).map((name, index) => `${sqlName(name)} ${columns[index]!.type}`);
    explained(file, () => connection.exec(`CREATE TABLE ${tableInFile(table)} (${definitions.join(", ")})`));
    const codec = await codecNamed(connection.encoding, "--output-encoding");
    const insert = this.inserter(connection, table);
    const step = 8 * Math.ceil(STATEMENT_VALUES / columns.length);
    for (const whole of storedBatches(this.held.rows)) {
      // A short list of values stays in the cache, and dies young.
      for (let from = 0; from < whole.length; from += step) {
        const batch = whole.slice(from, Math.min(from + step, whole.length));
        const values = new Array<Parameter>(batch.length * columns.length).fill(null);
        columns.forEach((column, index) => column.bind(batch, values, index, columns.length, codec));
        explained(file, () => insert(values));
      }
      if (shouldYield()) await yieldToEventLoop();
    }
  }

  private inserter(connection: Connection, table: string): (values: readonly Parameter[]) => void {
    const width = this.columns.length;
    const tuple = `(${this.columns.map(({ type }) => (type === "TEXT" ? "CAST(? AS TEXT)" : "?")).join()})`;
    // A plain INSERT of several rows would keep a journal of its own, to undo them alone.
    const statementFor = (rows: number): ReturnType<Connection["prepare"]> =>
      connection.prepare(`INSERT OR FAIL INTO ${tableInFile(table)} VALUES ${Array(rows).fill(tuple).join()}`);
    const size = width * Math.ceil(STATEMENT_VALUES / width);
    const [many, one] = [statementFor(size / width), statementFor(1)];
    return (values) => {
      let at = 0;
      for (; at + size <= values.length; at += size) many.run(...values.slice(at, at + size));
      for (; at < values.length; at += width) one.run(...values.slice(at, at + width));
    };
  }
}
