// A stable sort of records by keys that compare as bytes, where no key is a prefix of another.
//
// A record is its key's length (u32), the key and a packed row. The sort moves 16-byte entries: eight bytes of the
// key as a number, the record's address and the key's length. So it reads the records only to fetch the next eight
// bytes of keys that tie. It is a radix sort from the first byte on, which hands small groups to a merge sort.
import { compareBytes, copyBytes } from "./bytes";

export const ENTRY: usize = 16;
const SMALL_GROUP: usize = 40;
const MAX_LEVELS: usize = 48;
const LEVEL_BYTES: usize = 1024;

/** The eight bytes of a record's key from `depth` on, filled with zeros, as a number that orders as they do. */
export function keyPrefix(record: usize, depth: usize): u64 {
  const left = load<i32>(record) - <i32>depth;
  let prefix = left > 0 ? load<u64>(record + 4 + depth) : 0;
  if (left < 8) prefix &= ((<u64>1) << ((<u64>left) << 3)) - 1;
  return inline.always(bswap<u64>(prefix));
}

function loadPrefixes(first: usize, end: usize, depth: usize): void {
  for (let entry = first; entry < end; entry += ENTRY) {
    const record = <usize>load<u32>(entry, 8);
    store<u64>(entry, inline.always(keyPrefix(record, depth)));
    store<u32>(entry, load<u32>(record), 12);
  }
}

function isAfter(a: usize, b: usize, depth: usize): bool {
  if (load<u64>(a) != load<u64>(b)) return load<u64>(a) > load<u64>(b);
  const aLength = <usize>load<u32>(a, 12);
  if (aLength <= depth + 8) return false;
  return compareBytes(load<u32>(a, 8) + 4, aLength, load<u32>(b, 8) + 4, load<u32>(b, 12)) > 0;
}

function mergeSort(first: usize, end: usize, spare: usize, depth: usize): void {
  if (end - first <= 12 * ENTRY) {
    for (let next = first + ENTRY; next < end; next += ENTRY) {
      v128.store(spare, v128.load(next));
      let hole = next;
      for (; hole > first && inline.always(isAfter(hole - ENTRY, spare, depth)); hole -= ENTRY) {
        v128.store(hole, v128.load(hole - ENTRY));
      }
      v128.store(hole, v128.load(spare));
    }
    return;
  }
  const middle = first + (((end - first) >> 5) << 4);
  mergeSort(first, middle, spare, depth);
  mergeSort(middle, end, spare, depth);
  memory.copy(spare, first, middle - first);
  const leftEnd = spare + (middle - first);
  for (let left = spare, right = middle, target = first; left < leftEnd; target += ENTRY) {
    if (right < end && inline.always(isAfter(left, right, depth))) {
      v128.store(target, v128.load(right));
      right += ENTRY;
    } else {
      v128.store(target, v128.load(left));
      left += ENTRY;
    }
  }
}

function radixSort(first: usize, end: usize, spare: usize, depth: usize, counts: usize, level: usize): void {
  if (end - first <= SMALL_GROUP * ENTRY || level == MAX_LEVELS) {
    mergeSort(first, end, spare, depth);
    return;
  }
  let differing: u64 = 0;
  while (true) {
    const prefix = load<u64>(first);
    for (let entry = first; entry < end; entry += ENTRY) differing |= load<u64>(entry) ^ prefix;
    if (differing) break;
    depth += 8;
    if (<usize>load<u32>(first, 12) <= depth) return;
    loadPrefixes(first, end, depth);
  }

  const digit: usize = 7 - ((<usize>clz(differing)) >> 3);
  memory.fill(counts, 0, LEVEL_BYTES);
  for (let entry = first; entry < end; entry += ENTRY) {
    const count = counts + ((<usize>load<u8>(entry + digit)) << 2);
    store<u32>(count, load<u32>(count) + <u32>ENTRY);
  }
  for (let count = counts, offset: u32 = 0; count < counts + LEVEL_BYTES; count += 4) {
    const size = load<u32>(count);
    store<u32>(count, offset);
    offset += size;
  }
  for (let entry = first; entry < end; entry += ENTRY) {
    const count = counts + ((<usize>load<u8>(entry + digit)) << 2);
    const offset = load<u32>(count);
    v128.store(spare + offset, v128.load(entry));
    store<u32>(count, offset + <u32>ENTRY);
  }
  memory.copy(first, spare, end - first);

  for (let count = counts, group = first; group < end; count += 4) {
    const groupEnd = first + load<u32>(count);
    if (groupEnd - group > ENTRY) radixSort(group, groupEnd, spare, depth, counts + LEVEL_BYTES, level + 1);
    group = groupEnd;
  }
}

/** Puts a key before the packed row that follows it. The copy runs over into that row, which is then put back. */
export function storeKey(record: usize, key: usize, length: usize): void {
  const afterKey = v128.load(record + 4 + length);
  store<u32>(record, <u32>length);
  inline.always(copyBytes(record + 4, key, length));
  v128.store(record + 4 + length, afterKey);
}

/** Sets the addresses of entries from `entry` on to the records in `start`..`end`. Returns the next entry. */
export function listRecords(start: usize, end: usize, entry: usize): usize {
  for (let record = start; record < end; entry += ENTRY) {
    store<u32>(entry, <u32>record, 8);
    record += 4 + <usize>load<u32>(record);
    record += <usize>load<u32>(record);
  }
  return entry;
}

/** Sorts `count` entries, of which only the addresses are set. `spare` holds as many, `counts` 48 KiB. */
export function sortRecords(entries: usize, count: usize, spare: usize, counts: usize): void {
  const end = entries + count * ENTRY;
  loadPrefixes(entries, end, 0);
  radixSort(entries, end, spare, 0, counts, 0);
}

/** Reads a little of some records so that their cache misses overlap: WebAssembly has no prefetch. */
export function touchRecords(entries: usize, count: usize): u32 {
  let sum: u32 = 0;
  for (let entry = entries, end = entries + count * ENTRY; entry < end; entry += ENTRY) {
    const record = <usize>load<u32>(entry, 8);
    sum += <u32>load<u8>(record) + <u32>load<u8>(record, 64) + <u32>load<u8>(record, 128);
  }
  return sum;
}

/** Writes text so that it ends in its only 0 byte and keeps its order. `flip` is 0xff for the reverse order. */
export function appendTextKey(target: usize, start: usize, end: usize, flip: u32): usize {
  const flips = i8x16.splat(<i8>flip);
  while (start < end) {
    const bytes = v128.load(start);
    v128.store(target, v128.xor(bytes, flips));
    const left = min<usize>(end - start, 16);
    const plain = min<usize>(left, ctz(i8x16.bitmask(i8x16.lt_u(bytes, i8x16.splat(2)))));
    start += plain;
    target += plain;
    if (plain < left) {
      store<u8>(target, 1 ^ flip);
      store<u8>(target, (<u32>load<u8>(start++) + 1) ^ flip, 1);
      target += 2;
    }
  }
  store<u8>(target, flip);
  return target + 1;
}
