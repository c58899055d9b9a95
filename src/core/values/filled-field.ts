// The reading of a column that is given new cells among its own.
import { quoted } from "../diagnostics/index.js";
import type { Field, Reading, Row, Table } from "../table/index.js";
import { Classifier } from "./classifier.js";
import type { ColumnOwner } from "./column.js";
import { commonType, mergedSpelling } from "./merged-reading.js";

/** What cells that were written for a column prove by themselves. If nothing, they follow that column. */
export function provenReading(table: Table, index: number, rows: Iterable<Row>): Partial<Reading> {
  const classifier = new Classifier(table, index, { missing: table.header.reading(index).missing });
  for (const row of rows) classifier.see(row);
  return { ...classifier.reading(), isMarkAssumed: false };
}

function filledReading(own: Partial<Reading>, added: Partial<Reading>): Partial<Reading> {
  const spelling = mergedSpelling([own, { ...added, ambiguity: undefined }]);
  const keepsType = commonType([own.type, added.type]) === own.type;
  const isDeclared = own.isDeclared && keepsType;
  const isMixed = spelling.hasBothMarks || spelling.hasBothOrders;
  return { ...own, ...((isMixed || !own.ofRow) && { ...spelling, ofRow: undefined }), isDeclared };
}

export function filledField(table: Table, index: number, added: () => Partial<Reading>): Field {
  const field = table.header.fields[index]!;
  // The new cells are checked against a typed header.
  if (table.declaredTypes?.[index]) return field;
  return { ...field, reading: () => filledReading(table.header.reading(index), added()) };
}

/** The written file cannot say which of its cells are spelled the other way, so the user is told. */
export function warnIfSpelledDifferently(table: Table, index: number, source: ColumnOwner, sourceIndex: number): void {
  const own = { ...table.header.reading(index), ambiguity: undefined };
  const { hasBothMarks, hasBothOrders } = filledReading(own, source.header.reading(sourceIndex));
  if (!hasBothMarks && !hasBothOrders) return;
  const [what, option] = hasBothMarks ? ["decimal mark", "--number"] : ["date order", "--date"];
  const cause = `field ${quoted(table.header.names[index]!)} gets cells with another ${what} than its own`;
  table.notes.warn(`${cause}; reformat ${option} first makes them alike`, { file: source.name }, `mixed ${index}`);
}
