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
