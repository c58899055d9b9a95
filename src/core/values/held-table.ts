// Gives final readings to code that asks a table's header for them.
import { Header, type Reading, type Row, type Table } from "../table/index.js";
import { finalReading } from "./classifier.js";

/** The same table, whose readings are final once `heldRows` gives its rows. Only those asked for are worked out. */
export function withFinalReadings(table: Table, heldRows: () => Iterable<Row> | undefined): Table {
  const { header } = table;
  const fields = header.fields.map((field, index) => {
    let final: Reading | undefined;
    const reading = (): Reading => {
      const rows = final ? undefined : heldRows();
      if (rows) final = finalReading(table, index, rows);
      return final ?? header.reading(index);
    };
    return { ...field, reading };
  });
  return Object.create(table, {
    header: { value: new Header(fields, header.file, header.line, header.skipLinesFor) },
  }) as Table;
}
