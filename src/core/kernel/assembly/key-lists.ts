// Looks up and adds many keys at a time, in the table of `keys.ts`.
//
// An item of a list is four u32: a key's start, its length, its hash, and the address of its entry once it is found.
// A key of one field is the cell. One of several has the form that `appendTextKey` gives, with a 0 after each cell.
import { RESULTS, equalBytes } from "./bytes";
import { hashBytes, storeEntry } from "./keys";
import { appendTextKey } from "./sort";

export const ITEM: usize = 16;
/** What the lookups of so many keys read stays in the processor's cache until it is used. */
const TOUCHED: usize = 256;
/** A table with fewer slots is in the cache anyway. */
const CACHED_SLOTS: u32 = 8192;
const EQUALS_SIGN: u32 = 0x3d;

function setItem(item: usize, start: usize, length: usize): void {
  store<u32>(item, <u32>start);
  store<u32>(item, <u32>length, 4);
  store<u32>(item, inline.always(hashBytes(start, length)), 8);
}

/** Lists one cell of each of the `count` rows whose addresses (u32) are at `rows`. */
export function listCells(rows: usize, count: usize, field: usize, list: usize): void {
  for (const end = rows + (count << 2); rows < end; rows += 4, list += ITEM) {
    const cell = <usize>load<u32>(rows) + (field << 3);
    const start = load<u32>(cell);
    inline.always(setItem(list, start, load<u32>(cell, 4) - start));
  }
}

/** Lists keys of several `fields` (u32), which it builds at `target`. False if they would pass `limit`. */
export function listKeys(
  rows: usize,
  count: usize,
  fields: usize,
  width: usize,
  list: usize,
  target: usize,
  limit: usize,
): bool {
  const listEnd = list + count * ITEM;
  for (let item = list; item < listEnd; item += ITEM, rows += 4) {
    const row = <usize>load<u32>(rows);
    const key = target;
    for (let field = fields, end = fields + (width << 2); field < end; field += 4) {
      const cell = row + ((<usize>load<u32>(field)) << 3);
      const start = <usize>load<u32>(cell);
      const length = <usize>load<u32>(cell, 4) - start;
      if (length << 1 >= limit - target) return false;
      const head = v128.load(start);
      if (<usize>ctz(i8x16.bitmask(i8x16.lt_u(head, i8x16.splat(2))) | 0x10000) >= length) {
        v128.store(target, head);
        store<u8>(target + length, 0);
        target += length + 1;
      } else {
        target = appendTextKey(target, start, start + length, 0);
      }
    }
    store<u32>(item, <u32>key);
    store<u32>(item, <u32>(target - key), 4);
  }
  // Reading bytes that were only just written in pieces would stall the processor, so hashing has its own loop.
  for (let item = list; item < listEnd; item += ITEM) {
    store<u32>(item, inline.always(hashBytes(load<u32>(item), load<u32>(item, 4))), 8);
  }
  return true;
}

/** Lists the keys of `count` entries that follow each other, and returns where they end. */
export function listEntries(entry: usize, count: usize, list: usize): usize {
  for (const end = list + count * ITEM; list < end; list += ITEM) {
    const length = <usize>load<u32>(entry, 4);
    inline.always(setItem(list, entry + 8, length));
    entry += 8 + length;
  }
  return entry;
}

/**
 * Brings into the cache the slots and entries that probes for the keys will read, and `reach` bytes after those. One
 * probe waits for each miss in turn, while the loads of one loop here do not depend on each other, and so overlap. The
 * result only stops the compiler removing them.
 */
export function touchList(slots: usize, mask: u32, list: usize, count: usize, reach: usize): u32 {
  const end = list + count * ITEM;
  let sum: u32 = 0;
  for (let item = list; item < end; item += ITEM) {
    store<u32>(item, load<u32>(slots + ((<usize>(load<u32>(item, 8) & mask)) << 3)), 12);
  }
  for (let item = list; item < end; item += ITEM) {
    const hash = load<u32>(item, 8);
    const index = (hash + <u32>(load<u32>(item, 12) != hash)) & mask;
    const slot = slots + ((<usize>index) << 3);
    const entry = <usize>select<u32>(load<u32>(slot, 4), 0, load<u32>(slot) == hash);
    const size = select<usize>(8 + <usize>load<u32>(item, 4) + reach, 0, entry != 0);
    sum += <u32>load<u8>(entry) + <u32>load<u8>(entry + (size >> 1)) + <u32>load<u8>(entry + size);
  }
  return sum;
}

/** For a loop that is at `item`, which has `done` of `count` before it. */
export function touchAhead(slots: usize, mask: u32, item: usize, done: usize, count: usize, reach: usize): void {
  if (done % TOUCHED == 0 && mask >= CACHED_SLOTS)
    store<u32>(RESULTS, touchList(slots, mask, item, min(TOUCHED, count - done), reach));
}

/** Whether two bytes are a Greek, Hebrew or Arabic letter that NFC leaves alone, mirrored in `loose-keys.ts`. */
function isStableLetter(at: usize): bool {
  const pair = ((<u32>load<u8>(at)) << 8) | (<u32>load<u8>(at, 1));
  return (pair >= 0xce88 && pair <= 0xcfbf) || (pair >= 0xd790 && pair <= 0xd88f) || (pair >= 0xd89b && pair <= 0xd98a);
}

/** Whether the key surely is canonical, and holds its cells unescaped. `respelledKey` has the same first bytes. */
export function isPlain(start: usize, end: usize): bool {
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>EQUALS_SIGN)), i8x16.eq(bytes, i8x16.splat(1)));
    let doubts = i8x16.bitmask(v128.or(marks, i8x16.ge_u(bytes, i8x16.splat(<i8>0xcc))));
    for (; doubts; doubts &= doubts - 1) {
      const place = at + <usize>ctz(doubts);
      if (place >= end) return true;
      const byte = <u32>load<u8>(place);
      if (byte != 0xd0 && byte != 0xd1 && (byte < 0xe4 || byte > 0xe9) && !isStableLetter(place)) return false;
    }
  }
  return true;
}

/** The slot that has an item's key, or else the free one in which it belongs. */
export function slotOf(slots: usize, mask: u32, item: usize): usize {
  const length = <usize>load<u32>(item, 4);
  const hash = load<u32>(item, 8);
  let slot: usize;
  for (let index = hash; ; index++) {
    slot = slots + ((<usize>(index & mask)) << 3);
    const entry = <usize>load<u32>(slot, 4);
    if (!entry) break;
    if (load<u32>(slot) != hash || <usize>load<u32>(entry, 4) != length) continue;
    if (inline.always(equalBytes(entry + 8, load<u32>(item), length))) break;
  }
  return slot;
}

/**
 * Writes the id (i32) of each key from the one at `done` on to `ids`. New keys get ids from `id` on, and entries from
 * `next` on. The position (u32) of each is added to `added`, and its entry (u32) to `entries`. It stops at a new key
 * that has no room below `idLimit` and `limit`, or that is neither plain nor said to be canonical.
 * Returns where it stopped, with the next id and the end of the entries in RESULTS.
 */
export function addKeys(
  slots: usize,
  mask: u32,
  list: usize,
  done: usize,
  count: usize,
  ids: usize,
  added: usize,
  entries: usize,
  id: u32,
  idLimit: u32,
  next: usize,
  limit: usize,
  areCanonical: bool,
): usize {
  for (list += done * ITEM; done < count; done++, list += ITEM) {
    inline.always(touchAhead(slots, mask, list, done, count, 0));
    const slot = inline.always(slotOf(slots, mask, list));
    const entry = <usize>load<u32>(slot, 4);
    if (entry) {
      store<u32>(ids + (done << 2), load<u32>(entry));
      continue;
    }
    const start = <usize>load<u32>(list);
    const length = <usize>load<u32>(list, 4);
    if (id >= idLimit || next + 8 + length > limit || !(areCanonical || isPlain(start, start + length))) break;
    inline.always(storeEntry(next, id, start, length));
    store<u32>(slot, load<u32>(list, 8));
    store<u32>(slot, <u32>next, 4);
    store<u32>(ids + (done << 2), id++);
    store<u32>(added, <u32>done);
    store<u32>(entries, <u32>next);
    added += 4;
    entries += 4;
    next += 8 + length;
  }
  store<u32>(RESULTS, id);
  store<u32>(RESULTS, <u32>next, 4);
  return done;
}

/** Writes the id (i32) of each key to `ids`, or -1, and its entry to its item. */
export function findKeys(slots: usize, mask: u32, list: usize, count: usize, ids: usize): void {
  for (const end = list + count * ITEM; list < end; list += ITEM, ids += 4) {
    const entry = <usize>load<u32>(inline.always(slotOf(slots, mask, list)), 4);
    store<u32>(list, <u32>entry, 12);
    store<i32>(ids, entry ? load<i32>(entry) : -1);
  }
}

/** Points the first `width` cells of a row at those of the plain key in an entry. */
export function showKey(entry: usize, row: usize, width: usize): void {
  let start = entry + 8;
  if (width == 1) {
    store<u32>(row, <u32>start);
    store<u32>(row, <u32>start + load<u32>(entry, 4), 4);
    return;
  }
  const end = row + (width << 3);
  for (let at = start; row < end; at += 16) {
    let zeros = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(0)));
    for (; zeros && row < end; zeros &= zeros - 1, row += 8) {
      const zero = at + <usize>ctz(zeros);
      store<u32>(row, <u32>start);
      store<u32>(row, <u32>zero, 4);
      start = zero + 1;
    }
  }
}
