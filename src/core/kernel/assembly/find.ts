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
