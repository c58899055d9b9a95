import { Batch, Slots, type Output, type Workspace } from "../../core/table/index.js";
import type { Aggregates } from "./aggregates.js";
import type { Groups } from "./groups.js";

/** A batch ends once its results, which may be long lists, take this many bytes. */
const BATCH_BYTES = 256 * 1024;

export function resultSlots(workspace: Workspace, groups: Groups, aggregates: Aggregates): Slots {
  return workspace.own(new Slots(undefined, groups.fields.length + aggregates.names.length));
}

/** Fills slots with the keys and texts from that group on, and returns how many. */
function fill(slots: Slots, groups: Groups, aggregates: Aggregates, from: number, to: number): number {
  const { backing } = slots;
  const first = groups.fields.length;
  const most = Math.min(slots.capacity, to - from);
  let count = 0;
  backing.reset();
  do {
    const row = slots.row(count);
    row.setPlace(0, NaN);
    groups.show(from + count, row);
    aggregates.setTexts(from + count, row, first);
  } while (++count < most && backing.edits.size <= BATCH_BYTES);
  return count;
}

/** The keys and results of those groups, as bytes wherever they are held so. A batch lasts until the next. */
export function* resultBatches(
  slots: Slots,
  groups: Groups,
  aggregates: Aggregates,
  from: number,
  to: number,
): Generator<Batch> {
  for (let count; from < to; from += count) {
    count = fill(slots, groups, aggregates, from, to);
    const batch = new Batch(slots.rows, count, 0, slots.stride);
    aggregates.setNumbers(from, batch, groups.fields.length);
    yield batch;
  }
}

export async function writeGroups(
  out: Output,
  workspace: Workspace,
  groups: Groups,
  aggregates: Aggregates,
): Promise<void> {
  aggregates.warnIfTotal(aggregates.totals(groups.size));
  for (const batch of resultBatches(resultSlots(workspace, groups, aggregates), groups, aggregates, 0, groups.size)) {
    out.rows(batch);
    if (out.full) await out.drain();
  }
}
