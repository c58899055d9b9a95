// Writes sorted records out as runs, and merges runs. Records and entries are those of `sort.ts`.
//
// The runs of a merge stand in a binary heap of 32-byte heads: the address of the run's next record, the end of the
// run's bytes in memory, its rank, which settles ties, a number for the caller (u16), whether that record's key
// is longer than 16 bytes, and the first 16 bytes of the key as two numbers.
import { RESULTS, compareBytes, copyBytes } from "./bytes";
import { ENTRY, keyPrefix } from "./sort";

const HEAD: usize = 32;
const STRETCH: usize = 1024;

function recordEnd(record: usize): usize {
  const packed = record + 4 + <usize>load<u32>(record);
  return packed + <usize>load<u32>(packed);
}

function isWhole(record: usize, end: usize): bool {
  return record + 4 <= end && record + 8 + <usize>load<u32>(record) <= end && inline.always(recordEnd(record)) <= end;
}

/** Completes a head whose record is set. */
export function loadHead(head: usize): void {
  const record = <usize>load<u32>(head);
  store<u64>(head, inline.always(keyPrefix(record, 0)), 16);
  store<u64>(head, inline.always(keyPrefix(record, 8)), 24);
  store<u8>(head, <u8>(load<u32>(record) > 16), 14);
}

function winsTie(a: usize, b: usize): bool {
  const aRecord = <usize>load<u32>(a);
  const bRecord = <usize>load<u32>(b);
  const order = inline.always(compareBytes(aRecord + 4, load<u32>(aRecord), bRecord + 4, load<u32>(bRecord)));
  return order ? order < 0 : load<u32>(a, 8) < load<u32>(b, 8);
}

/** 1 or 0. Which it is cannot be predicted, so only a tie of long keys takes a branch. */
function isBefore(a: usize, b: usize): usize {
  const sameStart = <usize>(load<u64>(a, 16) == load<u64>(b, 16));
  const isTie = sameStart & (<usize>(load<u64>(a, 24) == load<u64>(b, 24)));
  if (isTie & (<usize>load<u8>(a, 14))) return <usize>winsTie(a, b);
  const isLess =
    (<usize>(load<u64>(a, 16) < load<u64>(b, 16))) | (sameStart & (<usize>(load<u64>(a, 24) < load<u64>(b, 24))));
  return isLess | (isTie & (<usize>(load<u32>(a, 8) < load<u32>(b, 8))));
}

function copyHead(target: usize, source: usize): void {
  v128.store(target, v128.load(source));
  v128.store(target, v128.load(source, 16), 16);
}

/** The head to sift down is stored at `end`. */
function sinkFirst(heads: usize, end: usize): void {
  inline.always(copyHead(end, heads));
  let hole = heads;
  for (let child = heads + HEAD; child < end; child = 2 * hole - heads + HEAD) {
    if (child + HEAD < end) child += inline.always(isBefore(child + HEAD, child)) * HEAD;
    if (inline.always(isBefore(end, child))) break;
    inline.always(copyHead(hole, child));
    hole = child;
  }
  inline.always(copyHead(hole, end));
}

/** Reads a run's next stretch so that its cache misses overlap. The processor cannot follow so many runs by itself. */
function touchAhead(record: usize, end: usize): void {
  const from = (record & ~(STRETCH - 1)) + STRETCH;
  if (from + STRETCH > end) return;
  let sum: u32 = 0;
  for (let at = from; at < from + STRETCH; at += 128) sum += load<u32>(at) + load<u32>(at, 64);
  store<u32>(RESULTS, sum);
}

/**
 * Lists the next records of a merge in up to `most` entries, and returns how many. It stops early when the first
 * head has no whole record left. Only that head may be out of order, before the call and after it. There must be
 * room for one head more.
 */
export function mergeRecords(heads: usize, headCount: usize, entries: usize, most: usize): usize {
  let count: usize = 0;
  do {
    inline.always(loadHead(heads));
    inline.always(sinkFirst(heads, heads + headCount * HEAD));
    const record = load<u32>(heads);
    store<u32>(entries + count++ * ENTRY, record, 8);
    const next = inline.always(recordEnd(record));
    store<u32>(heads, <u32>next);
    if ((next ^ record) >= STRETCH) inline.always(touchAhead(next, load<u32>(heads, 4)));
  } while (count < most && inline.always(isWhole(load<u32>(heads), load<u32>(heads, 4))));
  return count;
}

/** Copies the records of entries to `target` while they fit. Returns how many did, and their end in RESULTS. */
export function gatherRecords(entries: usize, count: usize, target: usize, limit: usize): usize {
  let done: usize = 0;
  for (; done < count; done++) {
    const record = <usize>load<u32>(entries + done * ENTRY, 8);
    const size = inline.always(recordEnd(record)) - record;
    if (size > limit - target) break;
    inline.always(copyBytes(target, record, size));
    target += size;
  }
  store<u32>(RESULTS, <u32>target);
  return done;
}
