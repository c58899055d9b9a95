// Writes a row as delimited text. A cell is copied and searched for what needs quotes in the same pass.

// Mirrored in `heap.ts`.
const ALWAYS_QUOTE = 1;
const QUOTE_EMPTY = 2;
const CRLF = 4;

/** A lone cell must not look like a blank line, or like cells of another separator. */
function loneCellNeedsQuotes(start: usize, end: usize): bool {
  let blank = true;
  for (let at = start; at < end; at++) {
    const byte = load<u8>(at);
    if (byte == 0x2c || byte == 0x3b || byte == 0x09 || byte == 0x7c) return true;
    if (byte != 0x20) blank = false;
  }
  return blank;
}

function writeQuoted(target: usize, start: usize, end: usize, quote: u32): usize {
  const quotes = i8x16.splat(<i8>quote);
  store<u8>(target++, quote);
  while (start < end) {
    const bytes = v128.load(start);
    v128.store(target, bytes);
    const left = min<usize>(end - start, 16);
    const plain = <usize>ctz(i8x16.bitmask(i8x16.eq(bytes, quotes)));
    if (plain >= left) {
      start += left;
      target += left;
    } else {
      store<u8>(target + plain + 1, quote);
      start += plain + 1;
      target += plain + 2;
    }
  }
  store<u8>(target, quote);
  return target + 1;
}

/** Returns where the record ends, or 0 if it may not fit before `limit`. */
export function writeRow(
  row: usize,
  width: i32,
  target: usize,
  limit: usize,
  separator: u32,
  quote: u32,
  style: i32,
): usize {
  const separators = i8x16.splat(<i8>separator);
  const quotes = i8x16.splat(<i8>quote);
  const recordStart = target;
  const rowEnd = row + ((<usize>width) << 3);
  const unusual = (style & (ALWAYS_QUOTE | QUOTE_EMPTY)) != 0 || width == 1;

  for (let cell = row; cell < rowEnd; cell += 8) {
    const start = <usize>load<u32>(cell);
    const end = <usize>load<u32>(cell, 4);
    const length = end - start;
    if (target + 2 * length + 8 > limit) return 0;

    let special: usize;
    let done: usize = 0;
    do {
      const bytes = v128.load(start + done);
      v128.store(target + done, bytes);
      const found = i8x16.bitmask(
        v128.or(
          v128.or(i8x16.eq(bytes, separators), i8x16.eq(bytes, quotes)),
          v128.or(i8x16.eq(bytes, i8x16.splat(10)), i8x16.eq(bytes, i8x16.splat(13))),
        ),
      );
      special = done + <usize>ctz(found | 0x10000);
      done += 16;
    } while (special == done && done < length);

    let quoted = special < length;
    if (unusual && !quoted) {
      quoted =
        (style & ALWAYS_QUOTE) != 0 ||
        ((style & QUOTE_EMPTY) != 0 && length == 0) ||
        (width == 1 && loneCellNeedsQuotes(start, end));
    }
    target = quoted ? writeQuoted(target, start, end, quote) : target + length;
    store<u8>(target++, separator);
  }

  // Bare separators would be skipped when read back.
  if (target - recordStart == <usize>width) {
    store<u8>(target, separator);
    store<u8>(target, separator, 1);
    store<u8>(recordStart, quote);
    store<u8>(recordStart, quote, 1);
    target += 2;
  }
  if (style & CRLF) {
    store<u16>(target - 1, 0x0a0d);
    return target + 1;
  }
  store<u8>(target - 1, 10);
  return target;
}
