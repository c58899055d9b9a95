// Short runs of bytes. A cell is some ten bytes long, so one vector step beats a call to `memory.copy`.

/** Where a function leaves results besides the one it returns. Mirrored in `heap.ts`. */
export const RESULTS: usize = 64;
/** The size of the line and origin that stand before a row's cells. */
export const SLOT_HEAD: usize = 16;
/** The eight bytes `<<<<<<< `, with which git starts a conflict. */
export const CONFLICT_MARKER: u64 = 0x203c3c3c3c3c3c3c;

/** A splat for use in a loop. V8 computes a plain one anew in every round, but keeps a loaded one in its register. */
export function loopSplat(byte: u32): v128 {
  store<u8>(RESULTS, byte);
  return v128.load8_splat(RESULTS);
}

export function copyBytes(target: usize, source: usize, length: usize): void {
  let done: usize = 0;
  do {
    v128.store(target + done, v128.load(source + done));
    done += 16;
  } while (done < length);
}

/** Copies a value to `target` and makes the cell at `cell` point there. */
export function copyCell(cell: usize, target: usize, source: usize, length: usize): void {
  inline.always(copyBytes(target, source, length));
  store<u32>(cell, <u32>target);
  store<u32>(cell, <u32>(target + length), 4);
}

export function isAscii(start: usize, end: usize): bool {
  for (let at = start; at < end; at += 16) {
    const high = i8x16.bitmask(v128.load(at));
    if (high) return at + <usize>ctz(high) >= end;
  }
  return true;
}

/** The index of the first byte that differs, or at least `length` if none does. */
function firstDifference(a: usize, b: usize, length: usize): usize {
  for (let done: usize = 0; done < length; done += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + done), v128.load(b + done)));
    if (differing) return done + <usize>ctz(differing);
  }
  return length;
}

export function equalBytes(a: usize, b: usize, length: usize): bool {
  return inline.always(firstDifference(a, b, length)) >= length;
}

export function compareBytes(a: usize, aLength: usize, b: usize, bLength: usize): i32 {
  const shared = min(aLength, bLength);
  const at = inline.always(firstDifference(a, b, shared));
  return at < shared ? <i32>load<u8>(a + at) - <i32>load<u8>(b + at) : <i32>aLength - <i32>bLength;
}

/** Whether the text starts with a NUL or a byte order mark. At the start of a line, these are padding. */
export function startsWithPadding(start: usize): bool {
  const head = load<u32>(start);
  return (head & 0xff) == 0 || (head & 0xffffff) == 0xbfbbef;
}
