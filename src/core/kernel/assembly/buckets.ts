// Partitions keys into 256 buckets by their hash, so that equal keys share a bucket and each can be processed alone.
//
// An item is a length and a key. A length is one byte, or LONG and a u32. A block is the offsets (u32) at which its
// buckets start and the last one ends, then their items.
import { copyBytes } from "./bytes";
import { hashBytes } from "./keys";

// Mirrored in `spill/key-buckets.ts`.
const BUCKETS: usize = 256;
const LONG: usize = 255;

function itemSize(item: usize): usize {
  const length = <usize>load<u8>(item);
  return length < LONG ? 1 + length : 5 + <usize>load<u32>(item, 1);
}

/** Writes a key's bucket and its item, and returns where they end. */
export function stageKey(target: usize, start: usize, length: usize): usize {
  // Mixed again, since the tables that a bucket's keys will enter use the hash's low and high bits.
  store<u8>(target++, (inline.always(hashBytes(start, length)) * 0x85ebca6b) >>> 24);
  store<u8>(target++, <u32>min(length, LONG));
  if (length >= LONG) {
    store<u32>(target, <u32>length);
    target += 4;
  }
  inline.always(copyBytes(target, start, length));
  return target + length;
}

/** Makes a block of the keys that are staged in `start`..`end`, and returns where it ends. */
export function partitionKeys(start: usize, end: usize, block: usize): usize {
  const head = (BUCKETS + 1) << 2;
  memory.fill(block, 0, head);
  for (let staged = start, size: usize = 0; staged < end; staged += 1 + size) {
    size = inline.always(itemSize(staged + 1));
    const next = block + ((<usize>load<u8>(staged)) << 2) + 4;
    store<u32>(next, load<u32>(next) + <u32>size);
  }
  // Each bucket's start goes where its end belongs, and filling the bucket moves it there.
  store<u32>(block, <u32>head);
  let total = <u32>head;
  for (let next = block + 4; next < block + head; next += 4) {
    const size = load<u32>(next);
    store<u32>(next, total);
    total += size;
  }
  for (let staged = start, size: usize = 0; staged < end; staged += 1 + size) {
    size = inline.always(itemSize(staged + 1));
    const next = block + ((<usize>load<u8>(staged)) << 2) + 4;
    const target = block + <usize>load<u32>(next);
    // The copy runs over into what may be the next bucket, which is then put back.
    const after = v128.load(target + size);
    inline.always(copyBytes(target, staged + 1, size));
    v128.store(target + size, after);
    store<u32>(next, <u32>(target + size - block));
  }
  return block + <usize>total;
}
