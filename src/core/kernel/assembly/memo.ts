// Repeats the edits that were remembered for a cell's value.
//
// They follow the key in an entry of `keys.ts`, whose id is their number. Each is the index of a cell (u32), the length
// of its new value (i32, -1 for null) and that value.
import { RESULTS, copyCell } from "./bytes";
import { probeKey } from "./keys";

/** Copies the values to `target`, and returns where they end. If the cell is not known, returns 0 with `probeKey`'s RESULTS. */
export function repeatEdits(slots: usize, mask: u32, row: usize, field: usize, target: usize): usize {
  const start = <usize>load<u32>(row + (field << 3));
  const length = <usize>load<u32>(row + (field << 3), 4) - start;
  let count = inline.always(probeKey(slots, mask, start, length));
  if (count < 0) return 0;
  for (let edit = <usize>load<u32>(RESULTS) + 8 + length; count > 0; count--, edit += 8) {
    const cell = row + ((<usize>load<u32>(edit)) << 3);
    const size = load<i32>(edit, 4);
    if (size < 0) store<u64>(cell, 0);
    else {
      inline.always(copyCell(cell, target, edit + 8, <usize>size));
      target += <usize>size;
      edit += <usize>size;
    }
  }
  return target;
}

/**
 * Does the same for up to `count` evenly spaced rows, and returns for how many. It stops at a cell that is empty or not
 * known, or once `target` has passed `limit`. RESULTS gets where the values end.
 */
export function repeatAllEdits(
  slots: usize,
  mask: u32,
  row: usize,
  stride: usize,
  count: usize,
  field: usize,
  target: usize,
  limit: usize,
): usize {
  let done: usize = 0;
  for (; done < count && target <= limit; done++, row += stride) {
    if (load<u32>(row + (field << 3)) == load<u32>(row + (field << 3), 4)) break;
    const end = inline.always(repeatEdits(slots, mask, row, field, target));
    if (!end) break;
    target = end;
  }
  store<u32>(RESULTS, <u32>target);
  return done;
}
