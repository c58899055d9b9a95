// A key as the notes on near misses see it. It never throws and notes nothing, as nobody has asked for its values.
import type { Row, Spelling } from "../table/index.js";
import { Decimal, LOOSEST_KEYS, dateKey, keyBesideValues } from "../values/index.js";
import { loosen, neededOptions, readDate, readNumber, type KeyOrigin, type KeyRules } from "../values/index.js";

export interface NearKey {
  readonly cells: readonly string[];
  /** For each cell that is a number or a date, its likeliest value. */
  readonly values: readonly (string | undefined)[];
}

/** What begins with a letter and has no space is taken for a word or an ID. */
const MAY_BE_VALUE = /^(?![A-Za-z]\S*$)\D*\d/;
/** The hash of no cells. `kernel/assembly/near-hash.ts` adds plain cells to it without making a string. */
export const FIRST_HASH = 1;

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
  let hash = FIRST_HASH;
  for (let at = 0; at < text.length; at++) hash = mixed(hash, text.charCodeAt(at));
  return mixed(hash, 0);
}
