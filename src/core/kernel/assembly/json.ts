// Writes a row as JSON. A string is copied and searched for what needs an escape in the same pass.
import { copyBytes } from "./bytes";

// Mirrored in `heap.ts`.
const STRING = 0;
const NUMBER = 1;
const BOOLEAN = 2;
const KEY = 3;
const RAW = 4;
const END = 5;

const TRUE: u32 = 0x65757274;
const FALS: u32 = 0x736c6166;
const NULL: u32 = 0x6c6c756e;
const LARGEST_INTEGER: u64 = 1 << 53;

function skipDigits(at: usize, end: usize): usize {
  while (at < end && <u32>load<u8>(at) - 0x30 < 10) at++;
  return at;
}

/** Whether a double holds the integer with these digits, and all below it. */
function isSmallInteger(start: usize, end: usize): bool {
  if (end - start != 16) return end - start < 16;
  let value: u64 = 0;
  for (let at = start; at < end; at++) value = value * 10 + <u64>load<u8>(at) - 0x30;
  return value <= LARGEST_INTEGER;
}

function isNumber(start: usize, end: usize): bool {
  if (load<u8>(start) == 0x2d) start++;
  let at = inline.always(skipDigits(start, end));
  if (at == start || (at - start > 1 && load<u8>(start) == 0x30)) return false;
  if (at == end) return isSmallInteger(start, end);
  if (load<u8>(at) == 0x2e) {
    const fraction = at + 1;
    at = inline.always(skipDigits(fraction, end));
    if (at == fraction) return false;
    if (at == end) return true;
  }
  if ((load<u8>(at++) | 0x20) != 0x65) return false;
  if (load<u8>(at) == 0x2b || load<u8>(at) == 0x2d) at++;
  return at < end && skipDigits(at, end) == end;
}

/** NUMBER or BOOLEAN if the text can stand in JSON as it is, and otherwise STRING. */
export function jsonForm(start: usize, end: usize): i32 {
  if (isNumber(start, end)) return NUMBER;
  const head = load<u32>(start);
  const length = end - start;
  return (length == 4 && head == TRUE) || (length == 5 && head == FALS && load<u8>(start, 4) == 0x65)
    ? BOOLEAN
    : STRING;
}

function writeEscape(target: usize, byte: u32): usize {
  store<u8>(target, 0x5c);
  let letter = byte;
  if (byte == 8) letter = 0x62;
  else if (byte == 9) letter = 0x74;
  else if (byte == 10) letter = 0x6e;
  else if (byte == 12) letter = 0x66;
  else if (byte == 13) letter = 0x72;
  if (letter >= 0x20) {
    store<u8>(target, letter, 1);
    return target + 2;
  }
  const low = byte & 15;
  store<u32>(target, 0x30303075 + ((byte >> 4) << 24), 1);
  store<u8>(target, low + (low < 10 ? 0x30 : 0x57), 5);
  return target + 6;
}

function writeString(target: usize, start: usize, end: usize): usize {
  store<u8>(target++, 0x22);
  while (start < end) {
    const bytes = v128.load(start);
    v128.store(target, bytes);
    const special = v128.or(
      i8x16.lt_u(bytes, i8x16.splat(0x20)),
      v128.or(i8x16.eq(bytes, i8x16.splat(0x22)), i8x16.eq(bytes, i8x16.splat(0x5c))),
    );
    const left = min<usize>(end - start, 16);
    const plain = <usize>ctz(i8x16.bitmask(special));
    if (plain >= left) {
      start += left;
      target += left;
    } else {
      target = writeEscape(target + plain, load<u8>(start + plain));
      start += plain + 1;
    }
  }
  store<u8>(target, 0x22);
  return target + 1;
}

/**
 * Follows the list at `part`. Each part is four u32: the address and length of text to copy, then the form and index
 * of the cell that follows it. The last has the form END. Returns where the row ends, or 0 if it may not fit before `limit`.
 */
export function writeJsonRow(row: usize, part: usize, target: usize, limit: usize, keepsEmpty: bool): usize {
  for (; ; part += 16) {
    const textLength = <usize>load<u32>(part, 4);
    if (target + textLength > limit) return 0;
    inline.always(copyBytes(target, load<u32>(part), textLength));
    target += textLength;
    const form = load<i32>(part, 8);
    if (form == END) break;

    const cell = row + ((<usize>load<u32>(part, 12)) << 3);
    const start = <usize>load<u32>(cell);
    const end = <usize>load<u32>(cell, 4);
    const length = end - start;
    if (6 * <u64>length + 4 > <u64>(limit - target)) return 0;
    if (length == 0 && form != KEY && !(keepsEmpty && start != 0)) {
      store<u32>(target, NULL);
      target += 4;
    } else if (form == RAW || ((form == NUMBER || form == BOOLEAN) && length != 0 && jsonForm(start, end) == form)) {
      inline.always(copyBytes(target, start, length));
      target += length;
    } else {
      target = inline.always(writeString(target, start, end));
    }
  }
  return target;
}
