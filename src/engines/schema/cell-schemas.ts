// The kinds of cell that a check can ask for by name.
import type { Row, Table } from "../../core/table/index.js";
import { NumberColumn, missingTest } from "../../core/values/index.js";

export type CellTest = (row: Row) => boolean;

/** Whether the number that the column read last was written without decimals. */
export function isWhole(column: NumberColumn): boolean {
  return column.scale === 0;
}

const NUMBER_KINDS: Readonly<Record<string, (column: NumberColumn) => boolean>> = {
  int: isWhole,
  uint: (column) => isWhole(column) && column.units >= 0,
  posint: (column) => isWhole(column) && column.units > 0,
  float: () => true,
};

/** With a star, an empty cell fails. */
export const CELL_SCHEMAS = [...Object.keys(NUMBER_KINDS), "str"].flatMap((kind) => [kind, `${kind}*`]);

export function schemaTest(schema: string, table: Table, index: number): CellTest {
  const mayBeEmpty = !schema.endsWith("*");
  const fits = NUMBER_KINDS[schema.replace("*", "")];
  // A check is strict, so only the texts of `--missing` pass for empty cells.
  const isEmpty = missingTest({ ...table.header.reading(index), kind: "text" }, index);
  if (!fits) return (row) => mayBeEmpty || !isEmpty(row);
  const column = new NumberColumn(table, index);
  return (row) => (isEmpty(row) ? mayBeEmpty : holdsNumber(column, row) && fits(column));
}

/** Reads the cell. A number whose decimal mark is unknown is an error, since the answer would be a guess. */
export function holdsNumber(column: NumberColumn, row: Row): boolean {
  const kind = column.parse(row);
  if (kind === "unclear" && !column.decimalMark) throw column.error(row);
  return kind === "number";
}
