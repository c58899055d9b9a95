// Searches a cell for a few bytes.

function matches(at: usize, wanted: u32, ignored: u32): v128 {
  return i8x16.eq(v128.or(v128.load(at), i8x16.splat(<i8>ignored)), i8x16.splat(<i8>wanted));
}

/** The first address up to `last` whose four bytes are `wanted` once the bits of `ignored` are set in them, or -1. */
export function findWord(start: usize, last: isize, wanted: u32, ignored: u32): isize {
  for (let at = start; <isize>at <= last; at += 16) {
    const front = v128.and(
      inline.always(matches(at, wanted, ignored)),
      inline.always(matches(at + 1, wanted >> 8, ignored >> 8)),
    );
    const back = v128.and(
      inline.always(matches(at + 2, wanted >> 16, ignored >> 16)),
      inline.always(matches(at + 3, wanted >> 24, ignored >> 24)),
    );
    const found = i8x16.bitmask(v128.and(front, back));
    if (!found) continue;
    const place = <isize>at + ctz(found);
    return place <= last ? place : -1;
  }
  return -1;
}

/**
 * Lists in `found` the positions (u32) of those of `count` cells (u32 addresses) that have the words from `words` to
 * `wordsEnd` in their order, and returns how many. A word is its `wanted` and `ignored` bits and its length (u32).
 */
export function listCellsWithWords(cells: usize, count: usize, words: usize, wordsEnd: usize, found: usize): usize {
  let length: usize = 0;
  for (let position: usize = 0; position < count; position++) {
    const cell = <usize>load<u32>(cells + (position << 2));
    let from = <isize>load<u32>(cell);
    for (let word = words; word < wordsEnd && from >= 0; word += 12) {
      const size = load<i32>(word, 8);
      from = inline.always(findWord(from, load<i32>(cell, 4) - size, load<u32>(word), load<u32>(word, 4)));
      if (from >= 0) from += size;
    }
    store<u32>(found + (length << 2), <u32>position);
    length += <usize>(from >= 0);
  }
  return length;
}
