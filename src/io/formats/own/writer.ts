// Writes a user's own format. It pulls its rows at its own pace, while a command pushes them, so they wait in a store.
import { usageError } from "../../../core/diagnostics/index.js";
import { RowStore } from "../../../core/spill/index.js";
import type { StartTable, WriteSetup } from "../contract.js";
import { BATCH_SIZE, sizeOf, type BatchedFormat, type TextRows } from "./batched.js";

async function* batchesOf(names: readonly string[], rows: RowStore): AsyncGenerator<TextRows> {
  let batch: TextRows = [[...names]];
  let size = 0;
  for (const row of rows) {
    const cells = row.texts();
    batch.push(cells);
    if ((size += sizeOf(cells)) < BATCH_SIZE) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  yield batch;
}

export function ownWriter(setup: WriteSetup, write: NonNullable<BatchedFormat["write"]>): StartTable {
  const { format, options, buffer, workspace } = setup;
  return (names) => {
    const rows = new RowStore(workspace);
    return {
      row: (row) => void rows.add(row),
      async end() {
        for await (const chunk of write(batchesOf(names, rows))) {
          if (typeof chunk === "string") buffer.text(chunk);
          else if (options.outputEncoding === undefined) buffer.bytes(chunk);
          else throw usageError(`the format ${format} writes bytes, and not text`, "leave out --output-encoding");
          if (buffer.full) await buffer.flush();
        }
        rows.dispose();
      },
    };
  };
}
