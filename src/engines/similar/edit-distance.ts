// Myers's bit-parallel edit distance, for one text against many. A library would prepare that text anew for each
// pair, and could not stop at a limit. Distances never fall along a diagonal of the table, so the one that ends in the
// answer is followed, and most pairs are given up after a few characters.

const WORD = 32;

/** Texts are lists of small numbers, one for each character. */
export class EditDistance {
  /** For each character, where it stands in a word's worth of the pattern. */
  private readonly places: Int32Array;
  private pattern: Int32Array = new Int32Array(0);
  private length = 0;
  /** How the last row of a word's worth changes from column to column. */
  private carries = new Int8Array(0);

  constructor(alphabetSize: number) {
    this.places = new Int32Array(alphabetSize);
  }

  /** The pattern must stay as it is until `release`. */
  prepare(pattern: Int32Array, length: number): void {
    this.pattern = pattern;
    this.length = length;
    if (length <= WORD) this.toggle(0);
  }

  release(): void {
    if (this.length <= WORD) this.toggle(0);
  }

  /** The distance from the pattern to a part of `texts`, or some number above `limit`. */
  to(texts: Int32Array, start: number, length: number, limit: number): number {
    if (this.length > WORD) return this.inWords(texts, start, length, limit);
    const { places } = this;
    let row = this.length - length;
    let distance = Math.abs(row);
    let up = -1;
    let down = 0;
    for (let at = start, end = start + length; at < end; at++, row++) {
      const equal = places[texts[at]!]!;
      const same = (((equal & up) + up) ^ up) | equal | down;
      if (row >= 0 && (distance += ~(same >>> row) & 1) > limit) break;
      const more = ((down | ~(same | up)) << 1) | 1;
      up = ((up & same) << 1) | ~(same | more);
      down = more & same;
    }
    return distance;
  }

  private inWords(texts: Int32Array, start: number, length: number, limit: number): number {
    if (this.carries.length < length) this.carries = new Int8Array(2 * length);
    const { places, carries } = this;
    carries.fill(1, 0, length);
    let distance = Math.abs(this.length - length);
    for (let top = 0; top < this.length && distance <= limit; top += WORD) {
      this.toggle(top);
      let up = -1;
      let down = 0;
      for (let column = 0, row = this.length - length - top; column < length; column++, row++) {
        const carry = carries[column]!;
        const equal = places[texts[start + column]!]! | (carry >>> 31);
        const same = (((equal & up) + up) ^ up) | equal | down;
        if (row >= 0 && row < WORD && (distance += ~(same >>> row) & 1) > limit) break;
        const more = down | ~(same | up);
        const less = up & same;
        carries[column] = (more >>> 31) - (less >>> 31);
        const shifted = (more << 1) | (-carry >>> 31);
        up = (less << 1) | (carry >>> 31) | ~(same | shifted);
        down = shifted & same;
      }
      this.toggle(top);
    }
    return distance;
  }

  /** Enters a word's worth of the pattern in `places`, or takes it out again. */
  private toggle(top: number): void {
    const { places, pattern } = this;
    for (let at = top, end = Math.min(top + WORD, this.length); at < end; at++)
      places[pattern[at]!]! ^= 1 << (at - top);
  }
}
