// Puts rows into a DuckDB table. Cells go through its appender, and so never become SQL.
import type { Cell, Row } from "../table/index.js";
import type { Decimal } from "../values/index.js";
import { sqlName, type Connection } from "./connection.js";

export const MAX_DIGITS = 38;
const BIGINT_LIMIT = 2n ** 63n;

export interface ColumnPlan {
  readonly name: string;
  readonly type: string;
  /** The row's value, as text that DuckDB casts to the type. */
  value(row: Row): Cell;
}

/** Finds the type that holds all numbers of a column. */
export class NumberRange {
  scale = 0;
  private wholeDigits = 1;
  private fitsBigint = true;

  /** A number of up to 15 digits, which is `units` × 10^-`scale`. */
  addShort(units: number, scale: number): void {
    if (scale > this.scale) this.scale = scale;
    while (Math.abs(units) >= 10 ** (this.wholeDigits + scale)) this.wholeDigits++;
  }

  add(number: Decimal): void {
    const { units } = number.abs();
    this.scale = Math.max(this.scale, number.scale);
    this.wholeDigits = Math.max(this.wholeDigits, String(units).length - number.scale);
    this.fitsBigint &&= units < BIGINT_LIMIT;
  }

  get digits(): number {
    return this.wholeDigits + this.scale;
  }

  /** A `DECIMAL` gets `width` digits. */
  type(width: number = MAX_DIGITS): string {
    if (this.digits > MAX_DIGITS) return "DOUBLE";
    return this.scale === 0 && this.fitsBigint ? "BIGINT" : `DECIMAL(${width},${this.scale})`;
  }
}

/** DuckDB takes no empty name, and no two that differ only in case. */
export function columnNames(fields: readonly string[]): string[] {
  const wanted = fields.map((name, index) => name.replaceAll("\0", "") || `field${index + 1}`);
  const reserved = new Set(wanted.map((name) => name.toLowerCase()));
  const used = new Set<string>();
  return wanted.map((name) => {
    let free = name;
    if (used.has(name.toLowerCase())) {
      for (let suffix = 2; reserved.has(free.toLowerCase()); suffix++) free = `${name}_${suffix}`;
    }
    reserved.add(free.toLowerCase());
    used.add(free.toLowerCase());
    return free;
  });
}

export async function createTable(
  connection: Connection,
  name: string,
  columns: readonly ColumnPlan[],
  rows: Iterable<Row>,
): Promise<void> {
  const definitions = columns.map((column) => `${sqlName(column.name)} ${column.type}`);
  await connection.run(`CREATE TABLE ${sqlName(name)} (${definitions.join()})`);
  const appender = await connection.createAppender(name);
  try {
    for (const row of rows) {
      for (const column of columns) {
        const value = column.value(row);
        if (value === null) appender.appendNull();
        else appender.appendVarchar(value);
      }
      appender.endRow();
    }
    appender.flushSync();
  } finally {
    appender.clear();
    appender.closeSync();
  }
}
