// Collects keys, each some bytes and the number of a group, and partitions them into 256 buckets by their hash, so that
// equal keys share a bucket and each can be processed alone.
//
// An item is a byte that holds the length or LONG, and the bit GROUPED; the length (u32) if it is long; the group (u32)
// unless it is 0; and the bytes. A staged item has its bucket before it. A block is the offsets (u32) at which its
// buckets start and the last one ends, then their items.
import { RESULTS, copyBytes, equalBytes, loopSplat } from "./bytes";
import { hashBytes } from "./keys";

// Mirrored in `spill/key-buckets.ts`.
const BUCKETS: usize = 256;
/** A copy runs past its end, so while a block is filled its buckets are this far apart. */
const GAP: u32 = 16;
const LONG: u32 = 127;
const GROUPED: u32 = 128;

// The members (u32) of a stage. Its slots are as in `keys.ts`, with offsets for pointers, and serve to drop repeats.
// With a mask of 0, repeats are kept.
const START = 0;
const SIZE = 4;
const LENGTH = 8;
const COUNT = 12;
const SLOTS = 16;
const MASK = 20;
const SEED = 24;
const REPEATS = 28;

function keyLength(item: usize): usize {
  const length = (<u32>load<u8>(item)) & LONG;
  return length < LONG ? length : load<u32>(item, 1);
}

function headSize(item: usize): usize {
  const tag = <u32>load<u8>(item);
  return 1 + ((tag >> 7) << 2) + ((<u32>((tag & LONG) == LONG)) << 2);
}

function groupOf(item: usize, key: usize): u32 {
  return (<u32>load<u8>(item)) & GROUPED ? load<u32>(key - 4) : 0;
}

function itemSize(item: usize): usize {
  return inline.always(headSize(item)) + inline.always(keyLength(item));
}

function isItem(item: usize, start: usize, length: usize, group: u32): bool {
  const key = item + inline.always(headSize(item));
  if (inline.always(keyLength(item)) != length || inline.always(groupOf(item, key)) != group) return false;
  return inline.always(equalBytes(key, start, length));
}

/** False if the stage or its slots are full. */
function stage(to: usize, start: usize, length: usize, group: u32): bool {
  const hash = <u32>(
    ((<u64>(inline.always(hashBytes(start, length)) + group * 0x85ebca6b) *
      (0x9e3779b97f4a7c15 * <u64>load<u32>(to, SEED))) >>
      32)
  );
  const mask = load<u32>(to, MASK);
  let slot: usize = 0;
  if (mask) {
    let index = hash & mask;
    slot = load<u32>(to, SLOTS) + (index << 3);
    for (let offset = load<u32>(slot, 4); offset; offset = load<u32>(slot, 4)) {
      if (load<u32>(slot) == hash && inline.always(isItem(load<u32>(to, START) + offset, start, length, group))) {
        store<u32>(to, load<u32>(to, REPEATS) + 1, REPEATS);
        return true;
      }
      index = (index + 1) & mask;
      slot = load<u32>(to, SLOTS) + (index << 3);
    }
    if (load<u32>(to, COUNT) << 1 > mask) return false;
  }
  if (load<u32>(to, LENGTH) + <u32>length + 10 > load<u32>(to, SIZE)) return false;
  if (mask) {
    store<u32>(slot, hash);
    store<u32>(slot, load<u32>(to, LENGTH) + 1, 4);
  }
  let target = <usize>(load<u32>(to, START) + load<u32>(to, LENGTH));
  store<u8>(target, hash >> 24);
  store<u8>(target, min(<u32>length, LONG) | (group ? GROUPED : 0), 1);
  target += 2;
  if (<u32>length >= LONG) {
    store<u32>(target, <u32>length);
    target += 4;
  }
  store<u32>(target, group);
  if (group) target += 4;
  inline.always(copyBytes(target, start, length));
  store<u32>(to, <u32>(target + length) - load<u32>(to, START), LENGTH);
  store<u32>(to, load<u32>(to, COUNT) + 1, COUNT);
  return true;
}

export function stageKey(to: usize, start: usize, length: usize, group: u32): bool {
  return stage(to, start, length, group);
}

/** Whether a cell may be matched by another spelling: it starts as a formula, or has a character from U+0300 on. */
function mayBeRespelled(start: usize, end: usize, limit: v128): bool {
  if (load<u8>(start) == 0x3d) return true;
  for (let at = start; at < end; at += 16) {
    const high = i8x16.bitmask(i8x16.ge_u(v128.load(at), limit));
    if (high) return at + <usize>ctz(high) < end;
  }
  return false;
}

/**
 * Stages the cells of a list, which has the address of a cell (u32), or 0, and a group (u32) for each.
 * Returns where it stopped: at the end, at a cell that may need another spelling, or for want of room.
 */
export function stageCells(to: usize, list: usize, end: usize): usize {
  const limit = loopSplat(0xcc);
  for (; list < end; list += 8) {
    const cell = <usize>load<u32>(list);
    if (!cell) continue;
    const start = <usize>load<u32>(cell);
    const stop = <usize>load<u32>(cell, 4);
    if (inline.always(mayBeRespelled(start, stop, limit))) break;
    if (!inline.always(stage(to, start, stop - start, load<u32>(list, 4)))) break;
  }
  return list;
}

/**
 * Stages items, under the groups (u32) at `numbers` unless that is 0, and returns where it stopped. For want of room,
 * it leaves the next key's length in RESULTS.
 */
export function stageItems(to: usize, item: usize, end: usize, numbers: usize): usize {
  while (item < end) {
    const key = item + inline.always(headSize(item));
    const length = inline.always(keyLength(item));
    let group = inline.always(groupOf(item, key));
    if (numbers) group = load<u32>(numbers + ((<usize>group) << 2));
    if (!inline.always(stage(to, key, length, group))) {
      store<u32>(RESULTS, <u32>length);
      break;
    }
    item = key + length;
  }
  return item;
}

/** Lists the group (u32) of each item that is staged in `start`..`end`. */
export function listGroups(start: usize, end: usize, list: usize): void {
  for (let item = start + 1; item < end; list += 4) {
    const key = item + inline.always(headSize(item));
    store<u32>(list, inline.always(groupOf(item, key)));
    item = key + inline.always(keyLength(item)) + 1;
  }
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
    total += size + GAP;
  }
  for (let staged = start, size: usize = 0; staged < end; staged += 1 + size) {
    size = inline.always(itemSize(staged + 1));
    const next = block + ((<usize>load<u8>(staged)) << 2) + 4;
    const target = block + <usize>load<u32>(next);
    inline.always(copyBytes(target, staged + 1, size));
    store<u32>(next, <u32>(target + size - block));
  }
  let from = <u32>head;
  total = from;
  for (let next = block + 4; next < block + head; next += 4) {
    const size = load<u32>(next) - from;
    memory.copy(block + total, block + from, size);
    from += size + GAP;
    total += size;
    store<u32>(next, total);
  }
  return block + <usize>total;
}
