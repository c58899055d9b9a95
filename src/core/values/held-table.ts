// Gives final readings to code that asks a table's header for them.
import { Header, type Reading, type Row, type Table } from "../table/index.js";
import { finalReading } from "./classifier.js";

/** The same table, with the readings that `readingOf` gives in place of its own. */
export function withReadings(table: Table, readingOf: (index: number) => Reading | undefined): Table {
  const { header } = table;
  const fields = header.fields.map((field, index) => ({
    ...field,
    reading: (): Reading => readingOf(index) ?? header.reading(index),
  }));
  return Object.create(table, {
    header: { value: new Header(fields, header.file, header.line, header.skipLinesFor) },
  }) as Table;
}

/** The same table, whose readings are final once `heldRows` gives its rows. Only those asked for are worked out. */
export function withFinalReadings(table: Table, heldRows: () => Iterable<Row> | undefined): Table {
  const finals: (Reading | undefined)[] = [];
  return withReadings(table, (index) => {
    const rows = finals[index] ? undefined : heldRows();
    if (rows) finals[index] = finalReading(table, index, rows);
    return finals[index];
  });
}
