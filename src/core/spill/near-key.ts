// A key as the notes on near misses see it. It never throws and notes nothing, as nobody has asked for its values.
import { bytes } from "../kernel/index.js";
import type { Row, Spelling } from "../table/index.js";
import { ASCII_PUNCTUATION, Decimal, EQUALS_SIGN, LOOSEST_KEYS, dateKey, keyBesideValues } from "../values/index.js";
import { loosen, neededOptions, readDate, readNumber, type KeyOrigin, type KeyRules } from "../values/index.js";

export interface NearKey {
  readonly cells: readonly string[];
  /** For each cell that is a number or a date, its likeliest value. */
  readonly values: readonly (string | undefined)[];
}

/** What begins with a letter and has no space is taken for a word or an ID. */
const MAY_BE_VALUE = /^(?![A-Za-z]\S*$)\D*\d/;
const [SPACE, MINUS, POINT, ZERO] = [0x20, 0x2d, 0x2e, 0x30];

function likelyValue(text: string, origin: KeyOrigin | undefined, row: Row | undefined): string | undefined {
  if (!MAY_BE_VALUE.test(text)) return undefined;
  const spelling = (): Spelling | undefined => {
    const reading = origin?.table.header.reading(origin.index);
    return reading?.ofRow?.(row) ?? reading;
  };
  const number = readNumber(text);
  if (number) {
    const { ".": point, ",": comma } = number;
    if (point === undefined || comma === undefined || point === comma) return Decimal.of((point ?? comma)!).toString();
    const mark = spelling()?.decimalMark ?? number.usualMark ?? spelling()?.borrowMark?.()?.mark;
    return Decimal.of(mark === "," ? comma : point).toString();
  }
  const { usual, dmy, mdy, ymd } = readDate(text) ?? {};
  const date = usual ?? (dmy && mdy && spelling()?.dateOrder === "mdy" ? mdy : (dmy ?? mdy ?? ymd));
  return date && dateKey(date);
}

export function nearKey(cells: readonly string[], origins: readonly KeyOrigin[] | undefined, row?: Row): NearKey {
  return { cells, values: cells.map((cell, position) => likelyValue(cell, origins?.[position], row)) };
}

function textUnder({ cells, values }: NearKey, rules: KeyRules): string {
  const textOf = (cell: string, position: number): string =>
    rules.byValue ? (values[position] ?? keyBesideValues(cell, rules)) : loosen(cell, rules);
  return cells.map(textOf).join("\0");
}

/** Punctuation that tells keys apart: in `1-11` and `11-1`, and in `A-` and `A` or `C#` and `C`. */
function differInMeaning(a: string, b: string): boolean {
  const [first = [], second = []] = [a, b].map((text) => text.match(/\d+/g) ?? []);
  const isRegrouped = first.length > 1 && first.length === second.length && first.join() !== second.join();
  return isRegrouped || /[-#]\s*$/.test(a) !== /[-#]\s*$/.test(b);
}

/** The options that it takes for two keys to match. Undefined if they match under `rules`, or are simply different. */
export function optionsForMiss(a: NearKey, b: NearKey, rules: KeyRules): string[] | undefined {
  const match = (under: KeyRules): boolean => textUnder(a, under) === textUnder(b, under);
  if (!match(LOOSEST_KEYS) || match(rules)) return undefined;
  const needsPunctuation = !rules.ignorePunctuation && !match({ ...LOOSEST_KEYS, ignorePunctuation: false });
  if (needsPunctuation && a.cells.some((cell, at) => differInMeaning(cell, b.cells[at]!))) return undefined;
  return neededOptions(match);
}

function mixed(hash: number, code: number): number {
  return (Math.imul(hash ^ code, 0x9e3779b1) >>> 2) ^ (hash >>> 15);
}

/** A hash of 30 bits that is the same for keys which match under the loosest rules. */
export function nearHash(key: NearKey): number {
  const text = textUnder(key, LOOSEST_KEYS);
  let hash = 1;
  for (let at = 0; at < text.length; at++) hash = mixed(hash, text.charCodeAt(at));
  return mixed(hash, 0);
}

/** What the loosest rules make of each ASCII character: 0 if they drop it. */
let folded: Uint8Array | undefined;

function foldedAscii(): Uint8Array {
  return Uint8Array.from({ length: 0x80 }, (_, code) => {
    const kept = String.fromCharCode(code).replace(ASCII_PUNCTUATION, "").trim();
    return kept === "" ? 0 : kept.toLowerCase().charCodeAt(0);
  });
}

function digitsEnd(at: number, end: number): number {
  while (at < end && (bytes[at]! - ZERO) >>> 0 <= 9) at++;
  return at;
}

function hashBytes(hash: number, start: number, end: number): number {
  for (let at = start; at < end; at++) hash = mixed(hash, bytes[at]!);
  return hash;
}

/** For a plain number or an ISO day, and otherwise -1. */
function hashValue(hash: number, start: number, end: number): number {
  const heap = bytes;
  let first = heap[start] === MINUS ? start + 1 : start;
  const point = digitsEnd(first, end);
  if (point === first) return -1;
  if (point === start + 4 && end === start + 10 && heap[point] === MINUS && heap[point + 3] === MINUS) {
    const isDay = digitsEnd(point + 1, end) === point + 3 && digitsEnd(point + 4, end) === end;
    return isDay ? hashBytes(hash, start, end) : -1;
  }
  if (point < end) {
    // With three digits after it, the point may mark thousands.
    if (heap[point] !== POINT || end === point + 4 || digitsEnd(point + 1, end) < end) return -1;
    while (heap[end - 1] === ZERO) end--;
    if (end === point + 1) end = point;
  }
  while (first < point - 1 && heap[first] === ZERO) first++;
  const isNegative = heap[start] === MINUS && !(end === first + 1 && heap[first] === ZERO);
  return hashBytes(isNegative ? mixed(hash, MINUS) : hash, first, end);
}

/** For ASCII, and otherwise -1. So it is for what may be a value, like `Jan 5 2024`, unless that counts `asText`. */
function hashWords(hash: number, start: number, end: number, asText: boolean): number {
  const heap = bytes;
  const table = (folded ??= foldedAscii());
  let hasSpace = false;
  let hasDigit = false;
  for (let at = start; at < end; at++) {
    const byte = heap[at]!;
    if (byte >= 0x80 || byte < SPACE) return -1;
    if (byte === SPACE) hasSpace = true;
    else if ((byte - ZERO) >>> 0 <= 9) hasDigit = true;
    if (table[byte] !== 0) hash = mixed(hash, table[byte]!);
  }
  return hasSpace && hasDigit && !asText ? -1 : hash;
}

export const FIRST_HASH = 1;

/**
 * Adds a cell to the `nearHash` of its key, starting from `FIRST_HASH`, without making a string. That works for nearly
 * all clean keys. For any other the result is -1, and stays so. With `asText`, a value that is not plain counts as text.
 */
export function withCell(hash: number, start: number, end: number, asText = false): number {
  if (hash < 0) return -1;
  if (start === end) return mixed(hash, 0);
  const isWord = ((bytes[start]! | 0x20) - 0x61) >>> 0 < 26;
  let next = isWord ? -1 : hashValue(hash, start, end);
  if (next < 0 && (isWord || (asText && bytes[start] !== EQUALS_SIGN))) next = hashWords(hash, start, end, asText);
  return next < 0 ? -1 : mixed(next, 0);
}
