import { ABSENT, isAbsent } from "../../../core/table/absent.js";
import type { RowSource } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";

/**
 * Answers `markAbsent` for a table of keyed records. While they are read, the many keys that they lack are nulls, which
 * take no room, and the mark stands for a null that is written out. Here the two change places.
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
