// Divides the entries of `keys.ts` into partitions by their hash, so that equal keys share one.
import { copyBytes } from "./bytes";
import { hashBytes } from "./keys";

/** Lists which of 2^`bits` partitions (u8) each of `count` entries is in, and adds its size to that one's (u32). */
export function placeEntries(entry: usize, count: usize, bits: u32, partitions: usize, sizes: usize): void {
  for (const end = partitions + count; partitions < end; partitions++) {
    const length = load<u32>(entry, 4);
    // The tables use a hash's low and high bits, which must still differ within a partition.
    const partition = (inline.always(hashBytes(entry + 8, length)) * 0x85ebca6b) >> (32 - bits);
    const size = sizes + ((<usize>partition) << 2);
    store<u8>(partitions, partition);
    store<u32>(size, load<u32>(size) + 8 + length);
    entry += 8 + length;
  }
}

/** Copies each entry to its partition's address (u32) in `targets`, and moves that on. A copy runs 16 bytes too far. */
export function scatterEntries(entry: usize, count: usize, partitions: usize, targets: usize): void {
  for (const end = partitions + count; partitions < end; partitions++) {
    const size = 8 + load<u32>(entry, 4);
    const target = targets + ((<usize>load<u8>(partitions)) << 2);
    inline.always(copyBytes(load<u32>(target), entry, size));
    store<u32>(target, load<u32>(target) + size);
    entry += size;
  }
}
