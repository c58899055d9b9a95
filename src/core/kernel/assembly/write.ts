// Writes a row as delimited text. A cell is copied and searched for what needs quotes in the same pass.
import { CONFLICT_MARKER, RESULTS, loopSplat, startsWithPadding } from "./bytes";
import { projectRow } from "./rows";

// Mirrored in `heap.ts`.
const ALWAYS_QUOTE = 1;
const QUOTE_EMPTY = 2;
const CRLF = 4;

const QUOTE_FIRST = 1;
const QUOTE_LAST = 2;
const QUOTE_FIRST_BARE = 4;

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

function writeQuoted(target: usize, start: usize, end: usize, quote: u32, quotes: v128): usize {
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

function specialBytes(bytes: v128, separators: v128, quotes: v128, lfs: v128, crs: v128): u32 {
  const marks = v128.or(i8x16.eq(bytes, separators), i8x16.eq(bytes, quotes));
  return i8x16.bitmask(v128.or(marks, v128.or(i8x16.eq(bytes, lfs), i8x16.eq(bytes, crs))));
}

function hasSameCells(row: usize, other: usize, width: i32): bool {
  for (let offset: usize = 0; offset < (<usize>width) << 3; offset += 8) {
    const start = <usize>load<u32>(row + offset);
    const length = <usize>load<u32>(row + offset, 4) - start;
    const otherStart = <usize>load<u32>(other + offset);
    if (<usize>load<u32>(other + offset, 4) - otherStart != length) return false;
    for (let at: usize = 0; at < length; at++) if (load<u8>(start + at) != load<u8>(otherStart + at)) return false;
  }
  return true;
}

/** The first three bytes and the length of the first cell, which tell nearly every row from the header at once. */
function outline(row: usize): u32 {
  const start = load<u32>(row);
  const length = load<u32>(row, 4) - start;
  const bits: u32 = 8 * min(length, 3);
  return (length << 24) | (load<u32>(start) & ((1 << bits) - 1));
}

/** Which cells need quotes for the record to be read back as a row, and whole. */
function guardsFor(row: usize, width: i32, header: usize): i32 {
  const first = <usize>load<u32>(row);
  const length = <usize>load<u32>(row, 4) - first;
  const last = row + ((<usize>(width - 1)) << 3);
  const lastEnd = <usize>load<u32>(last, 4);
  let guards = 0;
  if ((length >= 8 && load<u64>(first) == CONFLICT_MARKER) || (length != 0 && startsWithPadding(first)))
    guards |= QUOTE_FIRST;
  if (lastEnd != <usize>load<u32>(last) && load<u8>(lastEnd - 1) == 0) guards |= QUOTE_LAST;
  // The header's very line would be left out.
  if (header != 0 && hasSameCells(row, header, width)) guards |= QUOTE_FIRST_BARE;
  return guards;
}

function writeRecord(
  row: usize,
  width: i32,
  target: usize,
  limit: usize,
  separator: u32,
  quote: u32,
  style: i32,
  header: usize,
  headerOutline: u32,
  separators: v128,
  quotes: v128,
  lfs: v128,
  crs: v128,
): usize {
  const recordStart = target;
  const rowEnd = row + ((<usize>width) << 3);
  const front = inline.always(outline(row));
  const lastEnd = <usize>load<u32>(rowEnd - 4);
  const mayNeedGuards =
    front == headerOutline ||
    (front & 0xff) == 0 ||
    (front & 0xffffff) == 0xbfbbef ||
    (front & 0xffffff) == <u32>(CONFLICT_MARKER & 0xffffff) ||
    load<u8>(lastEnd - <usize>(lastEnd != 0)) == 0;
  let guards = mayNeedGuards ? guardsFor(row, width, header) : 0;
  const unusual = ((style & (ALWAYS_QUOTE | QUOTE_EMPTY)) | guards) != 0 || width == 1;

  for (let cell = row; cell < rowEnd; cell += 8) {
    const start = <usize>load<u32>(cell);
    const end = <usize>load<u32>(cell, 4);
    const length = end - start;
    if (target + 2 * length + 8 > limit) return 0;

    const head = v128.load(start);
    v128.store(target, head);
    let special = <usize>ctz(inline.always(specialBytes(head, separators, quotes, lfs, crs)) | 0x10000);
    if (special >= length && !unusual) {
      target += length;
      store<u8>(target++, separator);
      continue;
    }
    // A long cell goes on in steps of three vectors, as the number of steps is hard to predict.
    for (let done: usize = 16; special == done && done < length; done += 48) {
      const a = v128.load(start + done);
      const b = v128.load(start + done, 16);
      const c = v128.load(start + done, 32);
      v128.store(target + done, a);
      v128.store(target + done, b, 16);
      v128.store(target + done, c, 32);
      const low =
        inline.always(specialBytes(a, separators, quotes, lfs, crs)) |
        (inline.always(specialBytes(b, separators, quotes, lfs, crs)) << 16);
      const high = inline.always(specialBytes(c, separators, quotes, lfs, crs)) | 0x10000;
      special = done + <usize>ctz((<u64>low) | ((<u64>high) << 32));
    }

    let quoted = special < length;
    if (unusual && !quoted) {
      quoted =
        (style & ALWAYS_QUOTE) != 0 ||
        ((style & QUOTE_EMPTY) != 0 && length == 0) ||
        ((guards & QUOTE_FIRST) != 0 && cell == row) ||
        ((guards & QUOTE_LAST) != 0 && cell + 8 == rowEnd) ||
        (width == 1 && inline.always(loneCellNeedsQuotes(start, end)));
      if ((guards & QUOTE_FIRST_BARE) != 0 && !quoted) {
        quoted = true;
        guards ^= QUOTE_FIRST_BARE;
      }
    }
    target = quoted ? inline.always(writeQuoted(target, start, end, quote, quotes)) : target + length;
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

/** Returns where the record ends, or 0 if it may not fit before `limit`. `header` is a row of several names, or 0. */
export function writeRow(
  row: usize,
  width: i32,
  target: usize,
  limit: usize,
  separator: u32,
  quote: u32,
  style: i32,
  header: usize,
): usize {
  const headerOutline = header ? outline(header) : 0;
  const separators = loopSplat(separator);
  const quotes = loopSplat(quote);
  const lfs = loopSplat(10);
  const crs = loopSplat(13);
  return inline.always(
    writeRecord(
      row,
      width,
      target,
      limit,
      separator,
      quote,
      style,
      header,
      headerOutline,
      separators,
      quotes,
      lfs,
      crs,
    ),
  );
}

/**
 * Writes the rows whose addresses (u32) are listed at `rows`, as far as they fit, and returns how many. RESULTS gets
 * where the text ends. Unless `indexes` is 0, each row is first projected into `view`.
 */
export function writeRows(
  rows: usize,
  count: i32,
  indexes: usize,
  view: usize,
  width: i32,
  target: usize,
  limit: usize,
  separator: u32,
  quote: u32,
  style: i32,
  header: usize,
): i32 {
  const headerOutline = header ? outline(header) : 0;
  const separators = loopSplat(separator);
  const quotes = loopSplat(quote);
  const lfs = loopSplat(10);
  const crs = loopSplat(13);
  let done = 0;
  for (; done < count; done++) {
    let row = <usize>load<u32>(rows + ((<usize>done) << 2));
    if (indexes) {
      inline.always(projectRow(row, indexes, width, view));
      row = view;
    }
    const end = inline.always(
      writeRecord(
        row,
        width,
        target,
        limit,
        separator,
        quote,
        style,
        header,
        headerOutline,
        separators,
        quotes,
        lfs,
        crs,
      ),
    );
    if (!end) break;
    target = end;
  }
  store<u32>(RESULTS, <u32>target);
  return done;
}
