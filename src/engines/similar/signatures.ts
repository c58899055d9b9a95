// A signature has a bit for each of "has an a", "has a second a", and so on. An edit sets one bit at most and clears
// one at most, so two signatures rule out most pairs without a look at their texts.

/** Further repeats of a character are not told apart. */
const REPEATS = 16;
const BITS = 64;

export function bitCount(low: number, high: number): number {
  low = (low - ((low >>> 1) & 0x55555555)) | 0;
  high = (high - ((high >>> 1) & 0x55555555)) | 0;
  const fours =
    ((low & 0x33333333) + ((low >>> 2) & 0x33333333) + (high & 0x33333333) + ((high >>> 2) & 0x33333333)) | 0;
  return Math.imul((fours & 0x0f0f0f0f) + ((fours >>> 4) & 0x0f0f0f0f), 0x01010101) >>> 24;
}

/** First `count` every text, then `assignBits`, then `write`. */
export class Signatures {
  /** For each trait, how many texts have it, and later its bit. */
  private readonly traits: Int32Array;
  private readonly repeats: Uint8Array;
  private texts = 0;

  constructor(alphabetSize: number) {
    this.traits = new Int32Array(REPEATS * alphabetSize);
    this.repeats = new Uint8Array(alphabetSize);
  }

  count(text: Int32Array, start: number, end: number): void {
    const { traits, repeats } = this;
    for (let at = start; at < end; at++) {
      const character = text[at]!;
      if (repeats[character]! < REPEATS) traits[REPEATS * character + repeats[character]!++]!++;
    }
    for (let at = start; at < end; at++) repeats[text[at]!] = 0;
    this.texts++;
  }

  /** Traits share bits. The commonest go first, each to the bit that is least used, so that all bits tell something. */
  assignBits(): void {
    const { traits } = this;
    const found: number[] = [];
    traits.forEach((count, trait) => count > 0 && found.push(trait));
    const uses = new Array<number>(BITS).fill(0);
    for (const trait of found.sort((a, b) => traits[b]! - traits[a]!)) {
      // What nearly every text has tells little, and is not worth a bit of its own.
      const bit = traits[trait]! > 0.97 * this.texts ? 0 : uses.indexOf(Math.min(...uses));
      uses[bit]! += traits[trait]!;
      traits[trait] = bit;
    }
  }

  /** Writes two numbers. */
  write(text: Int32Array, start: number, end: number, target: Int32Array, offset: number): void {
    const { traits, repeats } = this;
    target[offset] = target[offset + 1] = 0;
    for (let at = start; at < end; at++) {
      const character = text[at]!;
      if (repeats[character] === REPEATS) continue;
      const bit = traits[REPEATS * character + repeats[character]!++]!;
      target[offset + (bit >> 5)]! |= 1 << (bit & 31);
    }
    for (let at = start; at < end; at++) repeats[text[at]!] = 0;
  }
}
