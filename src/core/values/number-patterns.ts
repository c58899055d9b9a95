// Recognises from its bytes a cell that differs from an earlier one only in its digits, as `$1,200.50` and `$3,999.00` do.
import { bytes } from "../kernel/index.js";
import type { Readings } from "./number-syntax.js";

/** Longer cells may be IP addresses or integers past 2^53, which depends on their digits. */
const MAX_DIGITS = 11;
const MAX_LENGTH = 23;
const MAX_PATTERNS = 64;
const ZERO = 0x30;
const ONE = 0x31;

const pattern = new Uint8Array(MAX_LENGTH);

/** Fills `pattern` with the cell, whose digits become 1, except a leading zero. Returns its hash, or -1 if it is too long. */
function readPattern(start: number, length: number): number {
  if (length > MAX_LENGTH) return -1;
  const heap = bytes;
  let [hash, digits] = [0, 0];
  for (let at = 0; at < length; at++) {
    let byte = heap[start + at]!;
    if ((byte - ZERO) >>> 0 <= 9 && (digits++ > 0 || byte !== ZERO)) byte = ONE;
    pattern[at] = byte;
    hash = (Math.imul(hash, 31) + byte) & 0x3fffffff;
  }
  return digits > MAX_DIGITS ? -1 : hash;
}

/** What all cells of one pattern have in common. */
export type Signs = Pick<Readings, "isPercent" | "currency">;

export class NumberPatterns {
  private readonly known = new Map<number, Signs & { readonly pattern: Uint8Array }>();

  /** Passes over a zero, which shows less than others of its pattern, and an exponent, whose digits move the point. */
  add(start: number, end: number, text: string, { isPercent = false, currency }: Signs): void {
    if (this.known.size >= MAX_PATTERNS) return;
    const hash = readPattern(start, end - start);
    if (hash < 0 || !/[1-9]/.test(text) || /\d.*e.*\d|[\uff01-\uff5e]/is.test(text)) return;
    this.known.set(hash, { pattern: pattern.slice(0, end - start), isPercent, currency });
  }

  find(start: number, end: number): Signs | undefined {
    const length = end - start;
    const found = this.known.get(readPattern(start, length));
    if (found?.pattern.length !== length) return undefined;
    for (let at = 0; at < length; at++) if (found.pattern[at] !== pattern[at]) return undefined;
    return found;
  }
}
