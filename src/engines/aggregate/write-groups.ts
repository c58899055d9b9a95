import { Batch, Slots, type Output, type Workspace } from "../../core/table/index.js";
import type { Aggregates } from "./aggregates.js";
import type { Groups } from "./groups.js";

/** A batch ends once its results, which may be long lists, take this many bytes. */
const BATCH_BYTES = 256 * 1024;

/** Writes each group's key and results, a batch at a time, and as bytes wherever they are held so. */
export async function writeGroups(
  out: Output,
  workspace: Workspace,
  groups: Groups,
  aggregates: Aggregates,
): Promise<void> {
  const first = groups.fields.length;
  const slots = workspace.own(new Slots(undefined, first + aggregates.names.length));
  const { backing, capacity } = slots;

  function fill(from: number): number {
    const most = Math.min(capacity, groups.size - from);
    let count = 0;
    backing.reset();
    do {
      const row = slots.row(count);
      row.setPlace(0, NaN);
      groups.show(from + count, row);
      aggregates.setResults(from + count, row, first);
    } while (++count < most && backing.edits.size <= BATCH_BYTES);
    return count;
  }

  for (let group = 0, count; group < groups.size; group += count) {
    count = fill(group);
    out.rows(new Batch(slots.rows, count));
    if (out.full) await out.drain();
  }
}
