// Intl.Collator gives no sort keys, and a sort by its comparison is slow. So these are built here for the commonest
// alphabets: first the letters, then their accents, then their cases.
import { bytes } from "../../core/kernel/index.js";
import type { KeyBytes } from "../../core/spill/index.js";
import { addOtherWeights, asciiWeights, type Weights } from "./letter-weights.js";

const LONG_GAP = 254;

/**
 * Writes an accent or a case that comes `gap` letters after the last one. Most letters have none, and of texts with the
 * same letters, the one with the earlier mark comes later.
 */
function writeMark(target: number, gap: number, weight: number, flip: number): number {
  const heap = bytes;
  let at = target;
  let rest = gap;
  for (; rest >= LONG_GAP; rest -= LONG_GAP) heap[at++] = 1 ^ flip;
  heap[at] = (0xff - rest) ^ flip;
  heap[at + 1] = weight ^ flip;
  return at + 2;
}

/** Moves a level's marks down to `target`, and ends the level. */
function appendLevel(target: number, start: number, end: number, flip: number): number {
  const heap = bytes;
  let at = target;
  for (let from = start; from < end; from++) heap[at++] = heap[from]!;
  heap[at] = flip;
  return at + 1;
}

/** The code point of a character of two or three bytes, or 0 for any other. */
function codePointAt(at: number, end: number): number {
  const lead = bytes[at]!;
  const second = bytes[at + 1]! ^ 0x80;
  if (lead < 0xc2 || lead >= 0xf0 || at + 1 >= end || second > 0x3f) return 0;
  if (lead < 0xe0) return ((lead & 0x1f) << 6) | second;
  const third = bytes[at + 2]! ^ 0x80;
  return lead > 0xe0 && at + 2 < end && third <= 0x3f ? ((lead & 0xf) << 12) | (second << 6) | third : 0;
}

export class CollationKeys {
  private readonly weights: Weights;
  private hasOtherWeights = false;

  constructor(
    private readonly locale: string,
    private readonly ignoreCase: boolean,
  ) {
    this.weights = asciiWeights(locale);
  }

  /** Appends the key of the UTF-8 text at those addresses. False, with nothing appended, if it has other characters. */
  append(key: KeyBytes, start: number, end: number, reverse: boolean): boolean {
    const { weights, ignoreCase } = this;
    const flip = reverse ? 0xff : 0;
    // A byte of text takes at most one byte in the first level, and two in each of the others.
    const length = end - start;
    const first = key.room(5 * length + 8);
    const accents = first + length + 1;
    const cases = accents + 2 * length + 1;
    const heap = bytes;
    let at = first;
    let accentsEnd = accents;
    let casesEnd = cases;
    let lastAccent = first;
    let lastCase = first;
    for (let from = start; from < end; from++) {
      let code = heap[from]!;
      if (code >= 0x80) {
        code = codePointAt(from, end);
        from += code < 0x800 ? 1 : 2;
      }
      const weight = code < weights.length ? weights[code]! : 0;
      if (weight === 0) return this.widen() && this.append(key, start, end, reverse);
      if (weight & 0xff0000) {
        accentsEnd = writeMark(accentsEnd, at - lastAccent, (weight >> 16) & 0xff, flip);
        lastAccent = at;
      }
      if (weight >> 24 && !ignoreCase) {
        casesEnd = writeMark(casesEnd, at - lastCase, weight >> 24, flip);
        lastCase = at;
      }
      heap[at++] = weight ^ flip;
      if (weight & 0xff00) heap[at++] = (weight >> 8) ^ flip;
    }
    heap[at++] = flip;
    at = appendLevel(at, accents, accentsEnd, flip);
    key.length += appendLevel(at, cases, casesEnd, flip) - first;
    return true;
  }

  /** This waits for the first text that needs it, as a collator is slow to make. False if there is no more to add. */
  private widen(): boolean {
    if (this.hasOtherWeights || this.weights.length === 0) return false;
    this.hasOtherWeights = true;
    addOtherWeights(this.weights, this.locale);
    return true;
  }
}
