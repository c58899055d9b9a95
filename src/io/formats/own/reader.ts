// Reads a user's own format. The number of a row, counted from the header, stands for its line.
import { CsvuError } from "../../../core/diagnostics/index.js";
import type { RowSource } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";
import { checkSize, checkWidth } from "../records/errors.js";
import type { Records, TextRecord } from "../records/parse.js";
import { fitRagged } from "../records/ragged.js";
import { streamedTable } from "../records/tables.js";
import { sizeOf, type BatchedFormat } from "./batched.js";

const RAGGED = { separator: ",", long: "correct the file or the format's read function, or give --lenient" };

async function* recordsOf(setup: ReadSetup, read: NonNullable<BatchedFormat["read"]>): Records {
  let width: number | undefined;
  let line = 0;
  try {
    for await (const batch of read(setup.source[Symbol.asyncIterator]())) {
      const records: TextRecord[] = [];
      for (const cells of batch) {
        line++;
        // A row without cells is a blank line.
        if (cells.length === 0) continue;
        checkSize(setup, sizeOf(cells), line);
        if (width === undefined) checkWidth(setup, (width = cells.length), line);
        fitRagged(setup, cells, width, line, RAGGED);
        records.push({ cells, line });
      }
      if (records.length > 0) yield records;
    }
  } catch (error) {
    if (error instanceof CsvuError) error.file ??= setup.name;
    throw error;
  }
}

export function openOwn(setup: ReadSetup, read: NonNullable<BatchedFormat["read"]>): Promise<RowSource> {
  const records = recordsOf(setup, read);
  // The format's `finally` runs when a command stops early. It is not awaited, since it may be waiting for a pipe.
  setup.source.closeFirst({ close: () => void records.return(undefined).catch(() => undefined) });
  return streamedTable(setup, records, setup.options.noInputHeader ? "numbered" : "first record");
}
