// Reads JSON objects whose members' names are all known into packed rows.
//
// Like the scanner of delimited text, it stops before the first record that is odd in any way: one with a new or a
// repeated name, half a character, a syntax error or no end. JavaScript reads that one, and calls again. A zero byte
// follows the text and is valid nowhere, so no loop checks for the end. Functions give 0 for text that they refuse.
import { RESULTS, SLOT_HEAD, copyBytes, equalBytes } from "./bytes";
import { jsonForm } from "./json";
import { packRow } from "./rows";

// What a field's values were. Mirrored in `json/stored-types.ts`.
const STRING: u32 = 1;
const NUMBER: u32 = 2;
const BOOLEAN: u32 = 4;
const OTHER: u32 = 8;
const LOOKALIKE: u32 = 16;

// A name is a node of these u32 and then its spelling, quotes included. Mirrored in `json/known-names.ts`.
const LENGTH = 0;
const FIELD = 4;
const CHILD = 8;
const SIBLING = 12;
/** The names that came first in it and next after it, the last time. */
const FIRST = 16;
const NEXT = 20;
const SPELLING = 24;

const QUOTE: u32 = 0x22;
const COMMA: u32 = 0x2c;
const COLON: u32 = 0x3a;
const BACKSLASH: u32 = 0x5c;
const OPEN_ARRAY: u32 = 0x5b;
const OPEN_OBJECT: u32 = 0x7b;
const CLOSE_OBJECT: u32 = 0x7d;
/** An integer of this length may be past 2^53. */
const LONG: usize = 16;

// These last for one call.
let lines: u32 = 0;
let spare: usize = 0;
let lookalike: usize = 0;

function byteAt(at: usize): u32 {
  return <u32>load<u8>(at);
}

function skipAllSpace(at: usize): usize {
  for (; ; at++) {
    const byte = byteAt(at);
    if (byte == 13 || (byte == 10 && byteAt(at - 1) != 13)) lines++;
    else if (byte != 32 && byte != 9 && byte != 10) break;
  }
  return at;
}

function skipSpace(at: usize): usize {
  return byteAt(at) > 32 ? at : skipAllSpace(at);
}

function skipDigits(at: usize): usize {
  while (byteAt(at) - 0x30 < 10) at++;
  return at;
}

/** A number, `true`, `false` or `null`. */
function skipLiteral(at: usize): usize {
  if (byteAt(at) > 0x39) {
    const head = load<u32>(at);
    if (head == 0x6c6c756e || head == 0x65757274) return at + 4;
    return head == 0x736c6166 && byteAt(at + 4) == 0x65 ? at + 5 : 0;
  }
  if (byteAt(at) == 0x2d) at++;
  let end = byteAt(at) == 0x30 ? at + 1 : inline.always(skipDigits(at));
  if (end == at) return 0;
  if (byteAt(end) == 0x2e) {
    at = end + 1;
    end = inline.always(skipDigits(at));
    if (end == at) return 0;
  }
  if ((byteAt(end) | 0x20) != 0x65) return end;
  at = end + (byteAt(end + 1) == 0x2b || byteAt(end + 1) == 0x2d ? 2 : 1);
  end = skipDigits(at);
  return end == at ? 0 : end;
}

/** The next quote, backslash or control character. */
function skipPlain(at: usize): usize {
  let found = 0;
  for (; ; at += 16) {
    const bytes = v128.load(at);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(0x22)), i8x16.eq(bytes, i8x16.splat(0x5c)));
    found = i8x16.bitmask(v128.or(marks, i8x16.le_u(bytes, i8x16.splat(0x1f))));
    if (found) break;
  }
  return at + <usize>ctz(found);
}

function append(start: usize, end: usize): void {
  inline.always(copyBytes(spare, start, end - start));
  spare += end - start;
}

/** The code unit of the escape at `at`, or -1. */
function escapedUnit(at: usize): i32 {
  if (byteAt(at) != BACKSLASH) return -1;
  const letter = byteAt(at + 1);
  if (letter == QUOTE || letter == BACKSLASH || letter == 0x2f) return letter;
  if (letter == 0x6e) return 10;
  if (letter == 0x72) return 13;
  if (letter == 0x74) return 9;
  if (letter == 0x62) return 8;
  if (letter == 0x66) return 12;
  if (letter != 0x75) return -1;
  let unit = 0;
  for (let place: usize = 2; place < 6; place++) {
    const digit = byteAt(at + place);
    if (digit - 0x30 < 10) unit = (unit << 4) | (digit - 0x30);
    else if ((digit | 0x20) - 0x61 < 6) unit = (unit << 4) | ((digit | 0x20) - 0x57);
    else return -1;
  }
  return unit;
}

function appendCharacter(code: u32): void {
  const following: u32 = <u32>(code >= 0x80) + <u32>(code >= 0x800) + <u32>(code >= 0x10000);
  const lead: u32 = following ? 0xff80 >> following : 0;
  store<u8>(spare++, lead | (code >> (6 * following)));
  for (let left = following; left > 0; left--) store<u8>(spare++, 0x80 | ((code >> (6 * (left - 1))) & 0x3f));
}

/** Appends the value of the string whose text starts at `at`. */
function appendUnescaped(at: usize): usize {
  for (;;) {
    const stop = inline.always(skipPlain(at));
    append(at, stop);
    at = stop;
    if (byteAt(at) == QUOTE) break;
    let code = escapedUnit(at);
    if (code < 0) return 0;
    at += byteAt(at + 1) == 0x75 ? 6 : 2;
    if (code >> 11 == 0x1b) {
      const low = escapedUnit(at);
      if (code >= 0xdc00 || low >> 10 != 0x37) return 0;
      code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
      at += 6;
    }
    appendCharacter(code);
  }
  return at + 1;
}

function skipString(at: usize): usize {
  for (at = skipPlain(at + 1); byteAt(at) != QUOTE; at = skipPlain(at + 2)) if (escapedUnit(at) < 0) return 0;
  return at + 1;
}

/** Appends any value without the white space outside its strings. `levels` is how deep it may be. */
function appendCompact(at: usize, levels: i32): usize {
  const first = byteAt(at);
  if (first != OPEN_ARRAY && first != OPEN_OBJECT) {
    const end = first == QUOTE ? skipString(at) : skipLiteral(at);
    if (end) append(at, end);
    return end;
  }
  if (levels <= 0) return 0;
  const close = first + 2;
  store<u8>(spare++, first);
  at = skipSpace(at + 1);
  for (let more = byteAt(at) != close; more;) {
    if (first == OPEN_OBJECT) {
      if (byteAt(at) != QUOTE || !(at = appendCompact(at, 0))) return 0;
      if (byteAt((at = skipSpace(at))) != COLON) return 0;
      store<u8>(spare++, COLON);
      at = skipSpace(at + 1);
    }
    if (!(at = appendCompact(at, levels - 1))) return 0;
    more = byteAt((at = skipSpace(at))) == COMMA;
    if (!more) break;
    store<u8>(spare++, COMMA);
    at = skipSpace(at + 1);
  }
  if (byteAt(at) != close) return 0;
  store<u8>(spare++, close);
  return at + 1;
}

function areDigits(at: usize, end: usize): bool {
  while (at < end && byteAt(at) - 0x30 < 10) at++;
  return at == end;
}

/** What a value that is not null tells of its field. OTHER is what would be written as a string if it came from CSV. */
export function jsonKinds(start: usize, end: usize, isString: bool): u32 {
  const first = byteAt(start);
  const isNumeric = first - 0x30 < 10 || first == 0x2d;
  const isOther = (first | 0x20) == OPEN_OBJECT || (isNumeric && end - start >= LONG && areDigits(start + 1, end));
  if (!isString) return (isOther ? OTHER : 0) | (isNumeric ? NUMBER : first == 0x74 || first == 0x66 ? BOOLEAN : 0);
  const mayBeLiteral = isNumeric || first == 0x74 || first == 0x66;
  return start != end && (isOther || (mayBeLiteral && jsonForm(start, end) != 0)) ? STRING | LOOKALIKE : STRING;
}

function isSpelledAt(name: usize, at: usize): bool {
  return inline.always(equalBytes(name + SPELLING, at, load<u32>(name, LENGTH)));
}

function findName(parent: usize, at: usize): usize {
  let name = <usize>load<u32>(parent, CHILD);
  while (name && !isSpelledAt(name, at)) name = load<u32>(name, SIBLING);
  return name;
}

/** Reads the members of an object that is open and not empty. `given` has a byte for each field of the row. */
function readMembers(at: usize, parent: usize, row: usize, given: usize, kinds: usize, levels: i32): usize {
  for (let guess = parent + FIRST; ; at = inline.always(skipSpace(at + 1))) {
    let name = <usize>load<u32>(guess);
    if (!name || !inline.always(isSpelledAt(name, at))) {
      if (!(name = findName(parent, at))) return 0;
      store<u32>(guess, <u32>name);
    }
    guess = name + NEXT;
    at = inline.always(skipSpace(at + load<u32>(name, LENGTH)));
    if (byteAt(at) != COLON) return 0;
    at = inline.always(skipSpace(at + 1));

    const first = byteAt(at);
    let start = at;
    let end: usize = 0;
    if (first == QUOTE) {
      end = inline.always(skipPlain(++start));
      at = end + 1;
      if (byteAt(end) != QUOTE) {
        const copy = spare;
        at = appendUnescaped(start);
        start = copy;
        end = spare;
      }
    } else if ((first | 0x20) != OPEN_OBJECT) {
      end = at = inline.always(skipLiteral(at));
    } else {
      const linesBefore = lines;
      const inner = skipSpace(at + 1);
      if (first == OPEN_OBJECT && byteAt(inner) != CLOSE_OBJECT) {
        at = levels > 0 ? readMembers(inner, name, row, given, kinds, levels - 1) : 0;
      } else {
        lines = linesBefore;
        start = spare;
        at = appendCompact(at, levels);
        end = spare;
      }
    }
    if (!at) return 0;
    // Only what follows a number shows that the text holds all of it.
    const after = byteAt((at = inline.always(skipSpace(at))));
    if (after != COMMA && after != CLOSE_OBJECT) return 0;

    if (end) {
      const field = load<i32>(name, FIELD);
      if (field < 0 || load<u8>(given + field)) return 0;
      store<u8>(given + field, 1);
      if (first != 0x6e) {
        store<u32>(row + (field << 3), <u32>start);
        store<u32>(row + (field << 3), <u32>end, 4);
        const known = byteAt(kinds + field);
        const found = inline.always(jsonKinds(start, end, first == QUOTE));
        store<u8>(kinds + field, known | (found & ~LOOKALIKE));
        if (found & ~known & LOOKALIKE) {
          store<u32>(lookalike, field);
          store<u32>(lookalike, <u32>start, 4);
          store<u32>(lookalike, <u32>end, 8);
          lookalike += 12;
        }
      }
    }
    if (after == CLOSE_OBJECT) break;
  }
  return at + 1;
}

/**
 * Packs records from `at` to `target`, and returns how many. It takes a record only if another starts after it, past a
 * comma if `hasCommas`. RESULTS gets five u32: where that one starts, the lines passed, where the packed rows and the
 * list end, and whether the room up to `limit` or `listLimit` ran out.
 *
 * `row` is a slot, followed by a byte for each field. `kinds` has a byte for each field too, and gathers what
 * `jsonKinds` gives. Unless that byte has LOOKALIKE, `list` gets the field, start and end of each such string.
 * `scratch` has room for all of the text.
 */
export function packJsonRecords(
  at: usize,
  firstLine: f64,
  hasCommas: bool,
  levels: i32,
  maxRecord: f64,
  root: usize,
  row: usize,
  width: i32,
  kinds: usize,
  scratch: usize,
  list: usize,
  listLimit: usize,
  target: usize,
  limit: usize,
): i32 {
  const given = row + ((<usize>width) << 3);
  let count = 0;
  let linesPassed: u32 = 0;
  let isFull = false;
  lines = 0;
  spare = scratch;
  lookalike = list;
  while (levels > 0 && byteAt(at) == OPEN_OBJECT) {
    if ((isFull = list + 12 * width > listLimit)) break;
    for (let cell = row; cell < given + width; cell += 16) v128.store(cell, i8x16.splat(0));
    store<f64>(row - SLOT_HEAD, firstLine + <f64>lines);
    store<f64>(row - SLOT_HEAD, NaN, 8);
    let next = skipSpace(at + 1);
    next = byteAt(next) == CLOSE_OBJECT ? next + 1 : readMembers(next, root, row, given, kinds, levels - 1);
    if (!next || <f64>(next - at) > maxRecord) break;
    next = skipAllSpace(next);
    if (hasCommas) {
      if (byteAt(next) != COMMA) break;
      next = skipAllSpace(next + 1);
    }
    if (byteAt(next) != OPEN_OBJECT) break;
    const packed = packRow(row, width, target, limit);
    if ((isFull = !packed)) break;
    target = packed;
    at = next;
    list = lookalike;
    linesPassed = lines;
    count++;
  }
  store<u32>(RESULTS, <u32>at);
  store<u32>(RESULTS, linesPassed, 4);
  store<u32>(RESULTS, <u32>target, 8);
  store<u32>(RESULTS, <u32>list, 12);
  store<u32>(RESULTS, <u32>isFull, 16);
  return count;
}
