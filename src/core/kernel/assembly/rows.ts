// Moves rows between slots, and in and out of the packed form that stores and temporary files hold.
//
// A packed row is its size (u32), its width (u32), its line and origin, then each cell's length and value. A length
// is one byte, or LONG and a u32, or NULL. Nothing in it is an address, so it can be moved or written to disk.
import { RESULTS, SLOT_HEAD, copyBytes } from "./bytes";

const LONG: u32 = 254;
const NULL: u32 = 255;
const PACKED_HEAD: usize = 24;

/** Lists `count` evenly spaced addresses (u32). */
export function listSlots(first: usize, stride: usize, count: usize, list: usize): void {
  for (const end = list + (count << 2); list < end; list += 4, first += stride) store<u32>(list, <u32>first);
}

export function rowBytes(row: usize, width: i32): usize {
  let total: usize = 0;
  for (let cell = row, end = row + ((<usize>width) << 3); cell < end; cell += 8) {
    total += load<u32>(cell, 4) - load<u32>(cell);
  }
  return total;
}

/** Copies a row into the slot `copy`, with its values at `target`. Returns their end, or 0 if past `limit`. */
export function copyRow(row: usize, width: i32, copy: usize, target: usize, limit: usize): usize {
  v128.store(copy - SLOT_HEAD, v128.load(row - SLOT_HEAD));
  for (let offset: usize = 0, end = (<usize>width) << 3; offset < end; offset += 8) {
    const start = <usize>load<u32>(row + offset);
    const length = <usize>load<u32>(row + offset, 4) - start;
    if (target + length > limit) return 0;
    inline.always(copyBytes(target, start, length));
    store<u64>(copy + offset, start ? (<u64>target) | ((<u64>(target + length)) << 32) : 0);
    target += length;
  }
  return target;
}

/** Fills the slot `view` with the cells of `row` that the i32 list at `indexes` names; -1 gives an empty cell. */
export function projectRow(row: usize, indexes: usize, width: i32, view: usize): void {
  v128.store(view - SLOT_HEAD, v128.load(row - SLOT_HEAD));
  for (let position: usize = 0; position < <usize>width; position++) {
    const index = load<i32>(indexes + (position << 2));
    store<u64>(view + (position << 3), index < 0 ? 0 : load<u64>(row + ((<usize>index) << 3)));
  }
}

/** The same for the `count` rows whose addresses (u32) are at `rows`, into slots that follow each other. */
export function projectRows(rows: usize, count: usize, indexes: usize, width: i32, view: usize): void {
  for (const end = rows + (count << 2); rows < end; rows += 4, view += SLOT_HEAD + ((<usize>width) << 3)) {
    inline.always(projectRow(load<u32>(rows), indexes, width, view));
  }
}

/** Returns where the packed row ends, or 0 if that would be past `limit`. */
export function packRow(row: usize, width: i32, packed: usize, limit: usize): usize {
  let target = packed + PACKED_HEAD;
  if (target > limit) return 0;
  for (let cell = row, end = row + ((<usize>width) << 3); cell < end; cell += 8) {
    const start = <usize>load<u32>(cell);
    const length = <usize>load<u32>(cell, 4) - start;
    if (target + length + 5 > limit) return 0;
    if (length < LONG) {
      store<u8>(target++, start ? <u32>length : NULL);
    } else {
      store<u8>(target, LONG);
      store<u32>(target, <u32>length, 1);
      target += 5;
    }
    inline.always(copyBytes(target, start, length));
    target += length;
  }
  store<u32>(packed, <u32>(target - packed));
  store<u32>(packed, width, 4);
  v128.store(packed, v128.load(row - SLOT_HEAD), 8);
  return target;
}

/**
 * Packs up to `count` rows, whose addresses (u32) are at `rows`, and returns how many fit. RESULTS gets where they end.
 * Unless `indexes` is 0, each is first projected into the slot `view`.
 */
export function packRows(
  rows: usize,
  count: usize,
  indexes: usize,
  view: usize,
  width: i32,
  packed: usize,
  limit: usize,
): usize {
  let done: usize = 0;
  for (; done < count; done++) {
    const row = <usize>load<u32>(rows + (done << 2));
    if (indexes) inline.always(projectRow(row, indexes, width, view));
    const end = inline.always(packRow(indexes ? view : row, width, packed, limit));
    if (!end) break;
    packed = end;
  }
  store<u32>(RESULTS, <u32>packed);
  return done;
}

/** Points the slot `row` at the values in a packed row, and returns where that ends. */
export function unpackRow(packed: usize, row: usize): usize {
  v128.store(row - SLOT_HEAD, v128.load(packed, 8));
  let at = packed + PACKED_HEAD;
  for (let cell = row, end = row + ((<usize>load<u32>(packed, 4)) << 3); cell < end; cell += 8) {
    let length = <u32>load<u8>(at++);
    if (length >= LONG) {
      if (length == NULL) {
        store<u64>(cell, 0);
        continue;
      }
      length = load<u32>(at);
      at += 4;
    }
    store<u32>(cell, <u32>at);
    at += length;
    store<u32>(cell, <u32>at, 4);
  }
  return at;
}

/**
 * Fills up to `maxRows` slots of `width` cells from the packed rows that end by `end`, and returns how many. A shorter
 * row is padded with nulls. RESULTS gets where the next packed row starts.
 */
export function unpackRows(packed: usize, end: usize, slot: usize, maxRows: i32, width: i32): i32 {
  let rows = 0;
  for (; rows < maxRows && packed + PACKED_HEAD <= end && packed + load<u32>(packed) <= end; rows++) {
    const row = slot + SLOT_HEAD;
    slot = row + ((<usize>width) << 3);
    for (let cell = row + ((<usize>load<u32>(packed, 4)) << 3); cell < slot; cell += 8) store<u64>(cell, 0);
    packed = inline.always(unpackRow(packed, row));
  }
  store<u32>(RESULTS, <u32>packed);
  return rows;
}
