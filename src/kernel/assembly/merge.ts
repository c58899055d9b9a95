// Writes sorted records out as runs, and merges runs. Records and entries are those of `sort.ts`.
//
// The runs of a merge stand in a binary heap of 16-byte heads: the address of the run's next record, the end of the
// run's bytes in memory, its rank, which settles ties, and a number for the caller.
import { RESULTS, compareBytes, copyBytes } from "./bytes";
import { ENTRY } from "./sort";

const HEAD: usize = 16;

function recordEnd(record: usize): usize {
  const packed = record + 4 + <usize>load<u32>(record);
  return packed + <usize>load<u32>(packed);
}

function isWhole(record: usize, end: usize): bool {
  return record + 4 <= end && record + 8 + <usize>load<u32>(record) <= end && inline.always(recordEnd(record)) <= end;
}

function isBefore(a: usize, b: usize): bool {
  const aRecord = <usize>load<u32>(a);
  const bRecord = <usize>load<u32>(b);
  const order = inline.always(compareBytes(aRecord + 4, load<u32>(aRecord), bRecord + 4, load<u32>(bRecord)));
  return order ? order < 0 : load<u32>(a, 8) < load<u32>(b, 8);
}

function sinkFirst(heads: usize, end: usize): void {
  for (let parent = heads, child = heads + HEAD; child < end; child = 2 * parent - heads + HEAD) {
    if (child + HEAD < end && inline.always(isBefore(child + HEAD, child))) child += HEAD;
    if (inline.always(isBefore(parent, child))) return;
    const sinking = v128.load(parent);
    v128.store(parent, v128.load(child));
    v128.store(child, sinking);
    parent = child;
  }
}

/**
 * Lists the next records of a merge in up to `most` entries, and returns how many. It stops early when the first
 * head has no whole record left. Only that head may be out of order, before the call and after it.
 */
export function mergeRecords(heads: usize, headCount: usize, entries: usize, most: usize): usize {
  let count: usize = 0;
  do {
    inline.always(sinkFirst(heads, heads + headCount * HEAD));
    const record = load<u32>(heads);
    store<u32>(entries + count++ * ENTRY, record, 8);
    store<u32>(heads, <u32>inline.always(recordEnd(record)));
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
