// Holds and finds packed rows that lie right after their keys, for the lists of `key-lists.ts`.
import { RESULTS } from "./bytes";
import { ITEM, isPlain, slotOf, touchAhead } from "./key-lists";
import { storeEntry } from "./keys";
import { packRow, projectRow, unpackRow } from "./rows";

function hasEmptyCell(cell: usize, end: usize): bool {
  for (; cell < end; cell += 8) if (load<u32>(cell) == load<u32>(cell, 4)) return true;
  return false;
}

/**
 * Like `addKeys`, but it also stops at a key that is not new or has an empty cell. It projects each key's row (u32 in
 * `rows`) into `view`, whose cells from `firstKey` on are the key's. That is packed right after the key, and the packed
 * row's address (u32) is added to `packed`.
 */
export function addKeyedRows(
  slots: usize,
  mask: u32,
  list: usize,
  done: usize,
  count: usize,
  rows: usize,
  packed: usize,
  id: u32,
  idLimit: u32,
  next: usize,
  limit: usize,
  indexes: usize,
  view: usize,
  width: i32,
  firstKey: usize,
): usize {
  for (list += done * ITEM; done < count; done++, list += ITEM, packed += 4) {
    inline.always(touchAhead(slots, mask, list, done, count, 0));
    const slot = inline.always(slotOf(slots, mask, list));
    const start = <usize>load<u32>(list);
    const length = <usize>load<u32>(list, 4);
    const row = next + 8 + length;
    if (load<u32>(slot, 4) || id >= idLimit || row > limit || !isPlain(start, start + length)) break;
    projectRow(load<u32>(rows + (done << 2)), indexes, width, view);
    if (hasEmptyCell(view + (firstKey << 3), view + ((<usize>width) << 3))) break;
    inline.always(storeEntry(next, id, start, length));
    const end = packRow(view, width, row, limit);
    if (!end) break;
    store<u32>(slot, load<u32>(list, 8));
    store<u32>(slot, <u32>next, 4);
    store<u32>(packed, <u32>row);
    next = end;
    id++;
  }
  store<u32>(RESULTS, id);
  store<u32>(RESULTS, <u32>next, 4);
  return done;
}

/**
 * Fills the evenly spaced `rows` of the keys from the one at `done` on, and returns where it stopped: at a key that it
 * does not find. The key's row is unpacked into `view`, and its first `width` cells go to the `targets` (u32).
 */
export function fillFromKeys(
  slots: usize,
  mask: u32,
  list: usize,
  done: usize,
  count: usize,
  reach: usize,
  rows: usize,
  stride: usize,
  view: usize,
  targets: usize,
  width: usize,
): usize {
  for (list += done * ITEM, rows += done * stride; done < count; done++, list += ITEM, rows += stride) {
    inline.always(touchAhead(slots, mask, list, done, count, reach));
    const entry = <usize>load<u32>(inline.always(slotOf(slots, mask, list)), 4);
    if (!entry) break;
    inline.always(unpackRow(entry + 8 + <usize>load<u32>(list, 4), view));
    for (let cell: usize = 0; cell < width; cell++)
      store<u64>(rows + ((<usize>load<u32>(targets + (cell << 2))) << 3), load<u64>(view + (cell << 3)));
  }
  return done;
}
