// The `nearHash` of `spill/near-key.ts`, from the bytes of a key. That works for nearly all clean keys. For any other
// the result is -1.

const SPACE: u32 = 0x20;
const MINUS: u32 = 0x2d;
const POINT: u32 = 0x2e;
const ZERO: u32 = 0x30;
const EQUALS_SIGN: u32 = 0x3d;
/** A bit for each ASCII character that the loosest rules drop: the space and `ASCII_PUNCTUATION`. */
const DROPPED_LOW: u64 = 0x8c00f7ef00000000;
const DROPPED_HIGH: u64 = 0x28000001b8000001;

function mixed(hash: i32, code: u32): i32 {
  return ((((<u32>hash) ^ code) * 0x9e3779b1) >> 2) ^ ((<u32>hash) >> 15);
}

function byteAt(at: usize): u32 {
  return load<u8>(at);
}

function digitsEnd(at: usize, end: usize): usize {
  while (at < end && byteAt(at) - ZERO <= 9) at++;
  return at;
}

function withBytes(hash: i32, start: usize, end: usize): i32 {
  for (let at = start; at < end; at++) hash = mixed(hash, byteAt(at));
  return hash;
}

/** For a plain number or an ISO day. */
function withValue(hash: i32, start: usize, end: usize): i32 {
  let first = byteAt(start) == MINUS ? start + 1 : start;
  const point = digitsEnd(first, end);
  if (point == first) return -1;
  if (point == start + 4 && end == start + 10 && byteAt(point) == MINUS && byteAt(point + 3) == MINUS) {
    const isDay = digitsEnd(point + 1, end) == point + 3 && digitsEnd(point + 4, end) == end;
    return isDay ? withBytes(hash, start, end) : -1;
  }
  if (point < end) {
    // With three digits after it, the point may mark thousands.
    if (byteAt(point) != POINT || end == point + 4 || digitsEnd(point + 1, end) < end) return -1;
    while (byteAt(end - 1) == ZERO) end--;
    if (end == point + 1) end = point;
  }
  while (first < point - 1 && byteAt(first) == ZERO) first++;
  const isNegative = byteAt(start) == MINUS && !(end == first + 1 && byteAt(first) == ZERO);
  return withBytes(isNegative ? mixed(hash, MINUS) : hash, first, end);
}

/** For ASCII, but not for what may be a value, like `Jan 5 2024`, unless that counts `asText`. */
function withWords(hash: i32, start: usize, end: usize, asText: bool): i32 {
  let hasSpace = false;
  let hasDigit = false;
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte >= 0x80 || byte < SPACE) return -1;
    if (byte == SPACE) hasSpace = true;
    else if (byte - ZERO <= 9) hasDigit = true;
    const isDropped = ((byte < 64 ? DROPPED_LOW : DROPPED_HIGH) >> (<u64>(byte & 63))) & 1;
    if (!isDropped) hash = mixed(hash, byte - 0x41 < 26 ? byte | 0x20 : byte);
  }
  return hasSpace && hasDigit && !asText ? -1 : hash;
}

/** Adds a cell to the hash of its key. With `asText`, a value that is not plain counts as text. */
export function nearHashWith(hash: i32, start: usize, end: usize, asText: bool): i32 {
  if (hash < 0) return -1;
  if (start == end) return mixed(hash, 0);
  const isWord = (byteAt(start) | 0x20) - 0x61 < 26;
  let next = isWord ? -1 : withValue(hash, start, end);
  if (next < 0 && (isWord || (asText && byteAt(start) != EQUALS_SIGN))) next = withWords(hash, start, end, asText);
  return next < 0 ? -1 : mixed(next, 0);
}

/** The same for all `width` cells of the plain key in an entry of `keys.ts`. */
export function nearHashOfEntry(hash: i32, entry: usize, width: usize): i32 {
  let start = entry + 8;
  const end = start + <usize>load<u32>(entry, 4);
  if (width == 1) return nearHashWith(hash, start, end, false);
  for (let at = start; at < end; at++) {
    if (byteAt(at) != 0) continue;
    hash = nearHashWith(hash, start, at, false);
    start = at + 1;
  }
  return hash;
}
