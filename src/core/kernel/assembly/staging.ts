// Writes rows as the delimited text that DuckDB reads, and reads them back with nothing lost.
//
// A record starts with the row's place: its line in hexadecimal, and for a stack's tag a minus and that number too. The
// place is empty if the row is on the next line of the same input. A null is empty, and an empty string may be quoted.
import { RESULTS, SLOT_HEAD, loopSplat } from "./bytes";

// With these control characters few cells need quotes. Mirrored in `parquet/staging.ts`.
const SEPARATOR: u32 = 0x1f;
const QUOTE: u32 = 0x1e;
const LF: u32 = 10;
const MINUS: u32 = 0x2d;
const MAX_PLACE: usize = 36;

function writeHex(target: usize, value: u64): usize {
  for (let shift = (63 - <i32>clz(value | 1)) & ~3; shift >= 0; shift -= 4) {
    const digit = (<u32>(value >> shift)) & 15;
    store<u8>(target++, digit + (digit < 10 ? 0x30 : 0x57));
  }
  return target;
}

function writeQuoted(target: usize, start: usize, end: usize): usize {
  store<u8>(target++, QUOTE);
  for (; start < end; start++) {
    const byte = <u32>load<u8>(start);
    store<u8>(target++, byte);
    if (byte == QUOTE) store<u8>(target++, byte);
  }
  store<u8>(target, QUOTE);
  return target + 1;
}

/** A bit for each byte that is a control character. */
function controls(bytes: v128, highest: v128): u32 {
  return i8x16.bitmask(i8x16.eq(i8x16.min_u(bytes, highest), bytes));
}

/** Returns where the cells end, or 0 if they may not fit before `limit`. */
function writeCells(row: usize, width: i32, target: usize, limit: usize, keepsEmpty: bool, highest: v128): usize {
  for (let cell = row, rowEnd = row + ((<usize>width) << 3); cell < rowEnd; cell += 8) {
    const start = <usize>load<u32>(cell);
    const length = <usize>load<u32>(cell, 4) - start;
    if (target + 2 * length + 4 > limit) return 0;
    store<u8>(target++, SEPARATOR);
    const head = v128.load(start);
    v128.store(target, head);
    let plain = <usize>ctz(inline.always(controls(head, highest)) | 0x10000);
    // A long cell goes on in steps of three vectors, as the number of steps is hard to predict.
    for (let done: usize = 16; plain == done && done < length; done += 48) {
      const a = v128.load(start + done);
      const b = v128.load(start + done, 16);
      const c = v128.load(start + done, 32);
      v128.store(target + done, a);
      v128.store(target + done, b, 16);
      v128.store(target + done, c, 32);
      const low = inline.always(controls(a, highest)) | (inline.always(controls(b, highest)) << 16);
      plain = done + <usize>ctz((<u64>low) | ((<u64>(inline.always(controls(c, highest)) | 0x10000)) << 32));
    }
    const isQuoted = plain < length || (keepsEmpty && length == 0 && start != 0);
    target = isQuoted ? writeQuoted(target, start, start + length) : target + length;
  }
  return target;
}

/**
 * Writes the rows whose addresses (u32) are listed at `rows`, as far as they fit, and returns how many. RESULTS gets
 * where the text ends. Unless it `keepsEmpty`, an empty string becomes null.
 */
export function stageRows(rows: usize, count: i32, width: i32, target: usize, limit: usize, keepsEmpty: bool): i32 {
  const highest = loopSplat(SEPARATOR);
  let lastLine: f64 = 0;
  let lastTag: f64 = 0;
  let done = 0;
  for (; done < count && target + MAX_PLACE <= limit; done++) {
    const row = <usize>load<u32>(rows + ((<usize>done) << 2));
    const line = load<f64>(row - SLOT_HEAD);
    const origin = load<f64>(row - SLOT_HEAD, 8);
    const tag = origin < 0 ? origin : 0;
    let end = target;
    if (line != lastLine + 1 || tag != lastTag || lastLine == 0) {
      end = writeHex(end, <u64>line);
      store<u8>(end, MINUS);
      if (tag < 0) end = writeHex(end + 1, <u64>-tag);
    }
    end = inline.always(writeCells(row, width, end, limit, keepsEmpty, highest));
    if (!end) break;
    store<u8>(end, LF);
    target = end + 1;
    lastLine = line;
    lastTag = tag;
  }
  store<u32>(RESULTS, <u32>target);
  return done;
}

/** Stores the number at `at` as an f64 at `target`, and returns where its digits end. */
function readHex(at: usize, target: usize): usize {
  let value: u64 = 0;
  for (let digit = <u32>load<u8>(at); digit >= 0x30; digit = <u32>load<u8>(++at))
    value = (value << 4) | (digit - (digit > 0x39 ? 0x57 : 0x30));
  store<f64>(target, <f64>value);
  return at;
}

/** Undoes the quotes of the value at `at` where it lies, and returns where the quoted text ended. */
function readQuoted(at: usize, cell: usize): usize {
  let target = ++at;
  store<u32>(cell, <u32>target);
  for (; <u32>load<u8>(at) != QUOTE || <u32>load<u8>(++at) == QUOTE; at++) store<u8>(target++, load<u8>(at));
  store<u32>(cell, <u32>target, 4);
  return at;
}

/**
 * Fills up to `maxRows` slots from whole records, and returns how many. RESULTS gets where the next record starts.
 * `line` and `origin` are those of the row before, and `linesBefore` is added to each line that is written out.
 */
export function unstageRows(
  at: usize,
  end: usize,
  slot: usize,
  maxRows: i32,
  width: i32,
  line: f64,
  origin: f64,
  linesBefore: f64,
): i32 {
  const highest = loopSplat(SEPARATOR);
  let rows = 0;
  for (; rows < maxRows && at < end; rows++, at++) {
    line++;
    if (<u32>load<u8>(at) != SEPARATOR) {
      at = readHex(at, slot);
      line = load<f64>(slot) > 0 ? load<f64>(slot) + linesBefore : 0;
      origin = NaN;
      if (<u32>load<u8>(at) == MINUS) {
        at = readHex(at + 1, slot);
        origin = -load<f64>(slot);
      }
    }
    store<f64>(slot, line);
    store<f64>(slot, origin, 8);
    let cell = slot + SLOT_HEAD;
    for (slot = cell + ((<usize>width) << 3); cell < slot; cell += 8) {
      const start = ++at;
      if (<u32>load<u8>(start) == QUOTE) {
        at = readQuoted(start, cell);
        continue;
      }
      let found = inline.always(controls(v128.load(at), highest));
      while (!found) found = inline.always(controls(v128.load((at += 16)), highest));
      at += <usize>ctz(found);
      store<u64>(cell, at == start ? 0 : (<u64>start) | ((<u64>at) << 32));
    }
  }
  store<u32>(RESULTS, <u32>at);
  return rows;
}
