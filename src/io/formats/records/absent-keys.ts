import { ABSENT, isAbsent } from "../../../core/table/absent.js";
import type { RowSource } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";

/**
 * Implements `markAbsent` for a table of keyed records. The reader stores a missing key as null, which takes no room,
 * and an explicit null as the `ABSENT` marker. This swaps the two, so that the marker means a missing key.
 */
export function withAbsentKeys({ requests }: ReadSetup, table: RowSource): RowSource {
  if (!requests.markAbsent) return table;
  return {
    ...table,
    async next() {
      const batch = await table.next();
      for (const row of batch ?? []) {
        for (let index = 0; index < row.width; index++) {
          if (row.isNull(index)) row.set(index, ABSENT);
          else if (isAbsent(row, index)) row.set(index, null);
        }
      }
      return batch;
    },
  };
}
