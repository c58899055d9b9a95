import type { RowSource } from "../../core/table/index.js";
import { withBatches } from "./with-batches.js";

/** The source without its first `skip` rows, and with at most `limit` of the rest. It then reads no further. */
export function rowRange(source: RowSource, skip = 0, limit = Infinity): RowSource {
  if (skip === 0 && limit === Infinity) return source;
  return withBatches(source, async () => {
    for (let batch; limit > 0 && (batch = await source.next());) {
      const kept = batch.slice(skip, skip + limit);
      skip = Math.max(0, skip - batch.length);
      limit -= kept.length;
      if (kept.length > 0) return kept;
    }
    return undefined;
  });
}
