// Reads amounts such as `-$1,200.50` from their bytes, once `readNumber` has shown what the signs around the digits mean.
import { bytes } from "../kernel/index.js";
import { isDigit } from "./digits.js";
import type { Readings } from "./number-syntax.js";

/** What stands before and after the digits, and what that says of the number. */
export interface Affixes {
  readonly before: Uint8Array;
  readonly after: Uint8Array;
  readonly isNegative: boolean;
  readonly isPercent: boolean;
  readonly currency: string | undefined;
}

const MAX_DIGITS = 15;
const MAX_KNOWN = 8;
const MAX_TRIES = 64;
const ZERO = 0x30;
const COMMA = 0x2c;
const POINT = 0x2e;
const SPACE = 0x20;
const APOSTROPHE = 0x27;
const AROUND_DIGITS = /^(\D*)\d(?:.*\d)?(\D*)$/;
/** The meaning of these does not depend on the digits, as that of `CR` or a last point does. */
const SIGNS = /^[ \u00a0\u202f\u2212+\-()%]*$/;

function hasBytesAt(at: number, wanted: Uint8Array): boolean {
  for (let index = 0; index < wanted.length; index++) if (bytes[at + index] !== wanted[index]) return false;
  return true;
}

/** The length of the thousands mark at that address, or 0. The long ones are no-break spaces. */
function groupMarkLength(at: number, mark: number): number {
  const byte = bytes[at]!;
  if (byte === COMMA || byte === POINT) return mark >= 0 && byte !== mark ? 1 : 0;
  if (byte === SPACE || byte === APOSTROPHE) return 1;
  if (byte === 0xc2) return bytes[at + 1] === 0xa0 ? 2 : 0;
  return byte === 0xe2 && bytes[at + 1] === 0x80 && bytes[at + 2] === 0xaf ? 3 : 0;
}

export class KnownAffixes {
  /** The number that was read last, without its sign. */
  units = 0;
  scale = 0;
  private readonly known: Affixes[] = [];
  private tries = 0;

  /** `readings` are those of `text`. A zero does not show whether it has a minus. */
  learn(text: string, { currency, isPercent = false, isGlued }: Readings, units: number): void {
    if (units === 0 || isGlued || this.known.length === MAX_KNOWN || this.tries++ >= MAX_TRIES) return;
    const [matched, first = "", last = ""] = AROUND_DIGITS.exec(text) ?? [];
    if (!matched || !SIGNS.test((first + last).replace(currency ?? "", ""))) return;
    const [before, after] = [Buffer.from(first), Buffer.from(last)];
    if (this.known.some((other) => before.equals(other.before) && after.equals(other.after))) return;
    this.known.push({ before, after, isNegative: units < 0, isPercent, currency });
  }

  /** Undefined unless the cell is known affixes around plain or grouped digits. `mark` is a byte, or -1 if unsettled. */
  read(start: number, end: number, mark: number): Affixes | undefined {
    for (const affixes of this.known) {
      const first = start + affixes.before.length;
      const last = end - affixes.after.length;
      if (first >= last || !hasBytesAt(start, affixes.before) || !hasBytesAt(last, affixes.after)) continue;
      if (!this.readDigits(first, last, mark)) continue;
      if (affixes.isPercent) this.scale += 2;
      return this.scale <= MAX_DIGITS ? affixes : undefined;
    }
    return undefined;
  }

  private readDigits(first: number, end: number, mark: number): boolean {
    const heap = bytes;
    let at = first;
    let units = 0;
    for (; at < end && isDigit(heap[at]!); at++) units = units * 10 + heap[at]! - ZERO;
    let digits = at - first;
    if (digits === 0) return false;
    if (digits <= 3 && heap[first] !== ZERO) {
      const groupByte = heap[at];
      for (let length; at < end && heap[at] === groupByte && (length = groupMarkLength(at, mark)) > 0; digits += 3) {
        at += length;
        if (at + 3 > end || !isDigit(heap[at]!) || !isDigit(heap[at + 1]!) || !isDigit(heap[at + 2]!)) return false;
        for (const stop = at + 3; at < stop; at++) units = units * 10 + heap[at]! - ZERO;
      }
    }
    this.scale = 0;
    if (at + 1 < end && heap[at] === mark) {
      for (at++; at < end && isDigit(heap[at]!); at++, this.scale++) units = units * 10 + heap[at]! - ZERO;
    }
    this.units = units;
    return at === end && digits + this.scale <= MAX_DIGITS;
  }
}
