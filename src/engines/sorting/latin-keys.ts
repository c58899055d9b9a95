// Intl.Collator gives no sort keys, and a sort by its comparison is slow. So these are built here for the commonest
// text, ASCII and Latin letters with one accent, in the three levels of the Unicode Collation Algorithm.
import { bytes } from "../../core/kernel/index.js";
import type { KeyBytes } from "../../core/spill/index.js";

/** In the order of English, which is that of CLDR's root locale. Other control characters have no weight. */
const SIGNS = "\t\n\v\f\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789";
const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const [FIRST_ACCENTED, LAST_ACCENTED] = [0xc0, 0x24f];
const CAPITAL = 0x80;

/** By code point: the place in the alphabet, from 1, plus `CAPITAL`, and the accent's place in the high byte. */
function asciiWeights(): Uint16Array {
  const weights = new Uint16Array(LAST_ACCENTED + 1);
  [...(SIGNS + LETTERS)].forEach((char, place) => {
    weights[char.toUpperCase().charCodeAt(0)] = place + 1 + CAPITAL;
    weights[char.charCodeAt(0)] = place + 1;
  });
  return weights;
}

function accentedLetters(): string[] {
  const all = Array.from({ length: LAST_ACCENTED - FIRST_ACCENTED + 1 }, (_, at) =>
    String.fromCharCode(FIRST_ACCENTED + at),
  );
  return all.filter((char) => /^[a-zA-Z].$/.test(char.normalize("NFD")));
}

/** Pairs show the letters that a language joins, such as Czech `ch`, and the direction in which it reads accents. */
function ordersAsEnglish(locale: string, firsts: readonly string[], seconds: readonly string[]): boolean {
  if (locale === "en") return true;
  const texts = [...new Set([...firsts, ...firsts.flatMap((first) => seconds.map((second) => first + second))])];
  const { compare } = new Intl.Collator(locale);
  return texts.sort(new Intl.Collator("en").compare).every((text, at) => at === 0 || compare(texts[at - 1]!, text) < 0);
}

export class LatinKeys {
  private readonly weights: Uint16Array;
  private hasTriedAccents = false;

  constructor(
    private readonly locale: string,
    private readonly ignoreCase: boolean,
  ) {
    const letters = [...(LETTERS + LETTERS.toUpperCase())];
    const fits = ordersAsEnglish(locale, [...SIGNS, ...letters], [..."0 '", ...letters]);
    this.weights = fits ? asciiWeights() : new Uint16Array(0);
  }

  /** Appends the key of the UTF-8 text at those addresses. False, with nothing appended, if it has other characters. */
  append(key: KeyBytes, start: number, end: number, reverse: boolean): boolean {
    const { weights } = this;
    const flip = reverse ? 0xff : 0;
    // A letter of two bytes takes one for itself, five for its accent and a bit for its case.
    const first = key.room(4 * (end - start) + 8);
    const heap = bytes;
    let at = first;
    let seen = 0;
    for (let from = start; from < end; from++) {
      const weight = weights[heap[from]! < 0x80 ? heap[from]! : twoByteCode(from++, end)] ?? 0;
      if (weight === 0) return this.addAccents() && this.append(key, start, end, reverse);
      seen |= weight;
      heap[at++] = (weight & 0x7f) ^ flip;
    }
    heap[at++] = flip;
    if (seen > 0xff) at = this.writeAccents(at, start, end, flip);
    heap[at++] = flip;
    if (!this.ignoreCase) at = this.writeCases(at, start, end, flip);
    key.length += at - first;
    return true;
  }

  /** Of texts with the same letters, the one with the earlier accent comes later. */
  private writeAccents(target: number, start: number, end: number, flip: number): number {
    let at = target;
    for (let from = start; from < end; from++) {
      if (bytes[from]! < 0x80) continue;
      for (let shift = 24; shift >= 0; shift -= 8) bytes[at++] = (~(from - start) >>> shift) ^ flip;
      bytes[at++] = (this.weights[twoByteCode(from++, end)]! >> 8) ^ flip;
    }
    return at;
  }

  /** A bit for each character. Only texts of one length get this far in a comparison. */
  private writeCases(target: number, start: number, end: number, flip: number): number {
    const { weights } = this;
    const heap = bytes;
    let at = target;
    let bits = 1;
    for (let from = start; from < end; from++) {
      bits = (bits << 1) | ((weights[heap[from]! < 0x80 ? heap[from]! : twoByteCode(from++, end)]! >> 7) & 1);
      if (bits <= 0xff) continue;
      heap[at++] = bits ^ flip;
      bits = 1;
    }
    heap[at++] = bits ^ flip;
    return at;
  }

  /** This waits for the first text that needs it, as a collator is slow to make. Says whether any weights were added. */
  private addAccents(): boolean {
    if (this.hasTriedAccents || this.weights.length === 0) return false;
    this.hasTriedAccents = true;
    const letters = accentedLetters();
    if (!ordersAsEnglish(this.locale, [...LETTERS, ...letters], ["a", "e", "é", "z"])) return false;
    const parts = letters.map((letter) => letter.normalize("NFD"));
    const accents = [...new Set(parts.map((part) => `a${part[1]}`))].sort(new Intl.Collator("en").compare);
    parts.forEach((part, at) => {
      const accent = accents.indexOf(`a${part[1]}`) + 1;
      this.weights[letters[at]!.charCodeAt(0)] = this.weights[part.charCodeAt(0)]! | (accent << 8);
    });
    return true;
  }
}

/** The code point of a character of two bytes, or 0 for any other. */
function twoByteCode(at: number, end: number): number {
  const lead = bytes[at]!;
  const next = bytes[at + 1]!;
  return lead >= 0xc2 && lead < 0xe0 && at + 1 < end && next >> 6 === 2 ? ((lead & 0x1f) << 6) | (next & 0x3f) : 0;
}
