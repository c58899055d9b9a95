// Finds the cells of well-formed records, 64 bytes at a time.
//
// Each block becomes bit masks of its separators, quotes and line ends. A prefix XOR of the quote mask marks the
// bytes inside quotes; the separators and line ends outside them are the cell borders.
//
// That trick holds only while every quote stands at a cell's edge. So the masks also check that an opening quote
// follows a border (or a closing quote, as in `""`) and that a closing quote is followed by one. The scan stops
// before the first record that breaks this rule or is odd in any other way: too wide, too narrow, blank, too long,
// unfinished. JavaScript reads that one record with its state machine, decides what it means, and calls again.
// The kernel thus never reports an error and never guesses.
import { RESULTS, SLOT_HEAD } from "./bytes";

const LF: u8 = 10;
const CR: u8 = 13;
const SPACE: u8 = 32;

function maskOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
  const low = i8x16.bitmask(i8x16.eq(a, wanted)) | (i8x16.bitmask(i8x16.eq(b, wanted)) << 16);
  const high = i8x16.bitmask(i8x16.eq(c, wanted)) | (i8x16.bitmask(i8x16.eq(d, wanted)) << 16);
  return (<u64>(<u32>low)) | ((<u64>(<u32>high)) << 32);
}

function prefixXor(mask: u64): u64 {
  mask ^= mask << 1;
  mask ^= mask << 2;
  mask ^= mask << 4;
  mask ^= mask << 8;
  mask ^= mask << 16;
  return mask ^ (mask << 32);
}

/** Turns `""` into `"` where it stands. Only called once the record is accepted, as it cannot be undone. */
function undouble(firstCell: usize, afterLastCell: usize, quote: u32): void {
  for (let cell = firstCell; cell < afterLastCell; cell += 8) {
    let from = <usize>load<u32>(cell);
    if (<u32>load<u8>(from - 1) != quote) continue;
    const end = <usize>load<u32>(cell, 4);
    let to = from;
    while (from < end) {
      const byte = load<u8>(from);
      store<u8>(to++, byte);
      from += <u32>byte == quote ? 2 : 1;
    }
    store<u32>(cell, <u32>to, 4);
  }
}

/**
 * Fills up to `maxRows` slots from the records in `from`..`to` and returns how many. RESULTS gets where the next
 * record starts (u32) and how many lines were passed (u32). `to` must not part a CR from its LF.
 *
 * `quote` and `stopByte` are 0xff, which UTF-8 never holds, when unused. A record that starts with `stopByte` is odd.
 * So is one whose last `emptyTail` cells are not empty. A record's origin is `originBase` plus its address.
 */
export function scan(
  from: usize,
  to: usize,
  firstSlot: usize,
  maxRows: i32,
  width: i32,
  separator: u32,
  quote: u32,
  stopByte: u32,
  emptyTail: usize,
  maxRecord: usize,
  firstLine: f64,
  originBase: f64,
): i32 {
  const separators = i8x16.splat(<i8>separator);
  const quotes = i8x16.splat(<i8>quote);
  const cellBytes = (<usize>width) << 3;

  let rows = 0;
  let recordStart = from;
  let recordLines = 0;
  let cellStart = from;
  let cell = firstSlot + SLOT_HEAD;
  let slotEnd = cell + cellBytes;
  let lines = 0;
  let hasDoubled = false;
  // What the last byte of the block before was.
  let wasInside: u64 = 0;
  let wasBorder: u64 = 1;
  let wasClosing: u64 = 0;
  let wasCr: u64 = 0;
  let stopped = false;

  for (let block = from; block < to && !stopped; block += 64) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    const separatorBits = inline.always(maskOf(a, b, c, d, separators));
    const quoteBits = inline.always(maskOf(a, b, c, d, quotes));
    const lfBits = inline.always(maskOf(a, b, c, d, i8x16.splat(LF)));
    const crBits = inline.always(maskOf(a, b, c, d, i8x16.splat(CR)));

    const lineEnds = crBits | (lfBits & ~((crBits << 1) | wasCr));
    const anyBorder = separatorBits | crBits | lfBits;
    const inside = inline.always(prefixXor(quoteBits)) ^ wasInside;
    const opening = quoteBits & inside;
    const closing = quoteBits & ~inside;
    const afterClosing = (closing << 1) | wasClosing;
    let doubled = opening & afterClosing;
    let faults = (opening & ~((anyBorder << 1) | wasBorder | afterClosing)) | (afterClosing & ~(anyBorder | quoteBits));
    wasInside = <u64>((<i64>inside) >> 63);
    wasBorder = anyBorder >> 63;
    wasClosing = closing >> 63;
    wasCr = crBits >> 63;

    let borders = (separatorBits | lineEnds) & ~inside;
    if (to - block < 64) faults |= u64.MAX_VALUE << u64(to - block);
    if (faults) {
      borders &= (faults & (0 - faults)) - 1;
      stopped = true;
    }

    while (borders) {
      const bit = borders & (0 - borders);
      const cellEnd = block + <usize>ctz(borders);
      borders ^= bit;
      const quoted = <usize>(<u32>load<u8>(cellStart) == quote);
      store<u32>(cell, <u32>(cellStart + quoted));
      store<u32>(cell, <u32>(cellEnd - quoted), 4);
      cell += 8;
      if (!(lineEnds & bit)) {
        cellStart = cellEnd + 1;
        continue;
      }

      const length = cellEnd - recordStart;
      const firstByte = <u32>load<u8>(recordStart);
      if (
        cell != slotEnd ||
        length < <usize>width ||
        length > maxRecord ||
        firstByte == stopByte ||
        (width == 1 && firstByte <= <u32>SPACE) ||
        (emptyTail != 0 && cellEnd + 1 - <usize>load<u32>(slotEnd - (emptyTail << 3)) != emptyTail)
      ) {
        stopped = true;
        break;
      }
      const upToHere = bit | (bit - 1);
      const firstCell = slotEnd - cellBytes;
      store<f64>(firstCell - SLOT_HEAD, firstLine + <f64>recordLines);
      store<f64>(firstCell - 8, originBase + <f64>(<i32>recordStart));
      if (hasDoubled || (doubled & upToHere) != 0) {
        undouble(firstCell, slotEnd, quote);
        hasDoubled = false;
        doubled &= ~upToHere;
      }
      const isCrLf = (<usize>(load<u16>(cellEnd) == 0x0a0d)) & (<usize>(cellEnd + 1 < to));
      recordStart = cellStart = cellEnd + 1 + isCrLf;
      recordLines = lines + <i32>popcnt(lineEnds & upToHere);
      cell += SLOT_HEAD;
      slotEnd = cell + cellBytes;
      if (++rows == maxRows) {
        stopped = true;
        break;
      }
    }
    // A record that is too wide overruns its slot by 64 cells at most, which the table has room for.
    if (cell > slotEnd) break;
    if (doubled) hasDoubled = true;
    lines += <i32>popcnt(lineEnds);
  }
  store<u32>(RESULTS, <u32>recordStart);
  store<u32>(RESULTS, recordLines, 4);
  return rows;
}
