// A file's column has no declared type, so what is stored in it must not be cut down to the type that it happens to
// have. A column is widened for a statement that needs it, and a value that no widening keeps is refused. Widening all
// of them from the start would change what `id || ''` or `day + n` mean.
import { CsvuError, quoted, usageError } from "../../core/diagnostics/index.js";
import { foldAscii } from "../../core/table/index.js";
import { MAX_DIGITS, kindOf, sqlName, type Connection } from "../../support/duckdb/index.js";
import { assignmentsOf, type Assignments } from "./assignments.js";
import { digitsOf } from "./literals.js";
import { currentColumns, tableIds, type CurrentColumn, type HeldTable } from "./loader.js";
import { isOverflow } from "./products.js";
import { rewritten, type Statement, type Target } from "./statements.js";

/** A double has this many significant digits. */
const DOUBLE_DIGITS = 15;
/** A double that uses them up, such as a third, keeps this many decimals, or more for its first few digits. */
const [KEPT_DECIMALS, KEPT_DIGITS] = [9, 6];
/** An exponent is taken only as programs print it, since `12E3` may be a code. */
const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*|(?=\.))(?:\.\d+)?(?:e[-+]\d+)?$/;
const PLAIN_TIME =
  /^-?infinity$|^\d{4}[-/]\d\d?[-/]\d\d?(?:[ T](\d\d?:\d\d(?::\d\d(?:\.\d{1,9}0*)?)?)(?:Z|[-+]00(?::?00)?)?)?$/;

function decimalsOfDouble(value: number): number {
  const { decimals = 0, significant = 0 } = digitsOf(value.toPrecision(DOUBLE_DIGITS)) ?? {};
  if (significant < DOUBLE_DIGITS - 2) return decimals;
  return Math.min(decimals, Math.max(KEPT_DECIMALS, decimals - significant + KEPT_DIGITS));
}

/** The type that a column needs for the values that it is about to get. */
class RequiredType {
  type: string;
  /** The first value that would be stored as something else. */
  lossyValue: string | undefined;
  private scale: number;
  private readonly kind: string;

  constructor(readonly column: CurrentColumn) {
    this.type = column.type;
    this.kind = kindOf(column.type);
    this.scale = Number(/,\s*(\d+)\)$/.exec(column.type)?.[1] ?? 0);
  }

  see(value: string, type: string): void {
    if (!this.takes(value, type)) this.lossyValue ??= value;
  }

  private takes(value: string, type: string): boolean {
    const isText = type === "VARCHAR";
    if (this.kind === "boolean") return /^(?:true|false)$/i.test(value) || (!isText && /^[01]$/.test(value));
    if (this.kind === "date") {
      const match = PLAIN_TIME.exec(value);
      if (this.type === "DATE" && /[1-9]/.test(match?.[1] ?? "")) this.type = "TIMESTAMP";
      return match !== null && (this.type === "TIMESTAMP_NS" || !/\.\d{6}0*[1-9]/.test(value));
    }
    if (isText && !PLAIN_NUMBER.test(value)) return false;
    const isDouble = kindOf(type) === "double";
    const isLong = !isDouble && (digitsOf(value)?.significant ?? 0) > DOUBLE_DIGITS;
    if (this.kind === "double") return !isLong;
    const { stored } = this.column.origin!;
    stored.doubles ||= isDouble;
    stored.longNumbers ||= isLong;
    const decimals = isDouble ? decimalsOfDouble(Number(value)) : (digitsOf(value)?.decimals ?? 0);
    if (decimals >= MAX_DIGITS) return false;
    if (decimals > this.scale) this.type = `DECIMAL(${MAX_DIGITS},${(this.scale = decimals)})`;
    return true;
  }
}

async function scanValues(
  connection: Connection,
  { query, names }: Assignments,
  columns: readonly CurrentColumn[],
  needs: readonly RequiredType[],
): Promise<void> {
  const given = await connection.prepare(query);
  const found = Array.from({ length: given.columnCount }, (_, index) => {
    const name =
      names === "by name" ? given.columnName(index) : names === "by position" ? columns[index]?.name : names[index];
    return { alias: `v${index}`, need: needs.find(({ column }) => foldAscii(column.name) === foldAscii(name ?? "")) };
  });
  const wanted = found.filter(({ need }) => need);
  if (wanted.length === 0) return;
  const values = wanted.map(({ alias }) => `${alias}::VARCHAR, variant_typeof(${alias}::VARIANT)`);
  const aliases = found.map(({ alias }) => alias);
  const result = await connection.stream(`SELECT ${values.join()} FROM (${query}) t(${aliases.join()})`);
  for await (const chunk of result) {
    for (const row of chunk.getRows() as (string | null)[][]) {
      wanted.forEach(({ need }, index) => {
        if (row[2 * index] !== null) need!.see(row[2 * index]!, row[2 * index + 1]!);
      });
    }
  }
}

/**
 * Call it before the statement runs, with its parameters written out. It gives the reason to refuse the statement, if
 * there is one. That is thrown after the statement has run, so that DuckDB's own errors come first.
 */
export async function widenFor(
  connection: Connection,
  statement: Statement,
  target: Target,
  held: readonly HeldTable[],
): Promise<CsvuError | undefined> {
  const [, id] = [...(await tableIds(connection))].find(([name]) => foldAscii(name) === foldAscii(target.name)) ?? [];
  const file = held.find((table) => table.id === id);
  const columns = file ? await currentColumns(connection, id!, file.columns) : [];
  const needs = columns
    .filter(({ origin, type }) => origin && !["text", "nested"].includes(kindOf(type)))
    .map((column) => new RequiredType(column));
  if (needs.length === 0) return undefined;

  const unknown = usageError(
    `cannot tell which values ${quoted(statement.text.trim())} stores`,
    "write it as a plain UPDATE or INSERT, or give --text",
  );
  // A trial run must not advance a sequence, so `length`, which also gives an integer, replaces `nextval`.
  const harmless = rewritten(statement, ({ word }) => (word === "nextval" ? "length" : undefined));
  const all = assignmentsOf(harmless, target);
  if (!all) return unknown;
  try {
    for (const assignments of all) await scanValues(connection, assignments, columns, needs);
  } catch (error) {
    if (isOverflow(error)) throw error;
    return unknown;
  }
  for (const { column, type } of needs.filter((need) => need.type !== need.column.type))
    await connection.run(`ALTER TABLE ${sqlName(target.name)} ALTER ${sqlName(column.name)} TYPE ${type}`);
  const { column, lossyValue } = needs.find((need) => need.lossyValue !== undefined) ?? {};
  if (!column) return undefined;
  return new CsvuError(
    `${quoted(lossyValue!)} would not be stored as it is, since ${quoted(column.name)} is a ${column.type} column`,
    {
      file: file!.columns[0]!.table.name,
      hint: "give --text, which makes every column text, and then cast a column to compare its numbers: qty::DOUBLE < ?",
    },
  );
}
