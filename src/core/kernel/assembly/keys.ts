// A hash table of byte strings, with open addressing.
//
// A slot is a hash (u32) and a pointer to an entry, 0 when free. An entry is an id (u32), a length (u32) and the key.
import { RESULTS, copyBytes, equalBytes } from "./bytes";

const MULTIPLIER: u64 = 0x9e3779b97f4a7c15;

export function hashBytes(start: usize, length: usize): u32 {
  let hash = <u64>length * MULTIPLIER;
  for (; length > 7; start += 8, length -= 8) {
    hash = (hash ^ load<u64>(start)) * MULTIPLIER;
    hash ^= hash >> 29;
  }
  hash = (hash ^ (load<u64>(start) & (((<u64>1) << ((<u64>length) << 3)) - 1))) * MULTIPLIER;
  hash ^= hash >> 32;
  return <u32>((hash * MULTIPLIER) >> 32);
}

/** Returns the key's id, with its entry in RESULTS. If it is absent, returns -1, with its hash and a free slot there. */
export function probeKey(slots: usize, mask: u32, start: usize, length: usize): i32 {
  const hash = inline.always(hashBytes(start, length));
  let index = hash & mask;
  let slot = slots + ((<usize>index) << 3);
  for (let entry = <usize>load<u32>(slot, 4); entry; entry = <usize>load<u32>(slot, 4)) {
    if (load<u32>(slot) == hash && <usize>load<u32>(entry, 4) == length) {
      if (inline.always(equalBytes(entry + 8, start, length))) {
        store<u32>(RESULTS, <u32>entry);
        return load<i32>(entry);
      }
    }
    index = (index + 1) & mask;
    slot = slots + ((<usize>index) << 3);
  }
  store<u32>(RESULTS, hash);
  store<u32>(RESULTS, <u32>slot, 4);
  return -1;
}

/**
 * Brings into the cache what probes for some keys will read: their slots, their entries and `reach` bytes of those.
 * `cells` has a start and an end for each key, and is overwritten. One probe waits for each miss in turn, while the
 * loads of one loop here do not depend on each other, and so overlap. The result only stops the compiler removing them.
 */
export function touchKeys(slots: usize, mask: u32, cells: usize, count: usize, reach: usize): u32 {
  const end = cells + (count << 3);
  let sum: u32 = 0;
  for (let cell = cells; cell < end; cell += 8) {
    const start = load<u32>(cell);
    store<u32>(cell, inline.always(hashBytes(start, load<u32>(cell, 4) - start)));
  }
  for (let cell = cells; cell < end; cell += 8) sum += load<u32>(slots + ((<usize>(load<u32>(cell) & mask)) << 3));
  for (let cell = cells; cell < end; cell += 8) {
    const hash = load<u32>(cell);
    let index = hash & mask;
    let slot = load<u64>(slots + ((<usize>index) << 3));
    while (<u32>slot != hash && slot) {
      index = (index + 1) & mask;
      slot = load<u64>(slots + ((<usize>index) << 3));
    }
    store<u32>(cell, <u32>(slot >> 32));
  }
  for (let cell = cells; cell < end; cell += 8) {
    const entry = <usize>load<u32>(cell);
    sum += <u32>load<u8>(entry) + <u32>load<u8>(entry + (reach >> 1)) + <u32>load<u8>(entry + reach);
  }
  return sum;
}

export function storeEntry(entry: usize, id: u32, start: usize, length: usize): void {
  store<u32>(entry, id);
  store<u32>(entry, <u32>length, 4);
  inline.always(copyBytes(entry + 8, start, length));
}

export function rehashKeys(oldSlots: usize, oldCount: u32, slots: usize, mask: u32): void {
  memory.fill(slots, 0, (<usize>mask + 1) << 3);
  for (let old = oldSlots, end = oldSlots + ((<usize>oldCount) << 3); old < end; old += 8) {
    if (!load<u32>(old, 4)) continue;
    let index = load<u32>(old) & mask;
    while (load<u32>(slots + ((<usize>index) << 3), 4)) index = (index + 1) & mask;
    store<u64>(slots + ((<usize>index) << 3), load<u64>(old));
  }
}
