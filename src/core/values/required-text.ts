// Rules out most cells that a pattern cannot match, without decoding them.
import { allocate, free, ints, kernel } from "../kernel/index.js";
import type { Batch } from "../table/index.js";

const ASCII_CASE = 0x20;
/** A class, an escape, a count, or one character. */
const TOKEN = /\[(?:\\.|[^\]\\])*\]|\\.|\{\d+,?\d*\}|./gsu;
/** Escapes that go on past their letter, and the classes of POSIX. */
const UNKNOWN = /\\[^\WbBdDsSwWnrt]|\[:/;
const LITERAL = /^(?:\\[^\w\x80-\u{10ffff}]|[^\\^$.*+?()[\]{}|\p{Cs}\ufffd])$/u;

/** Texts that a cell must have, in this order. Only the first four bytes of each are looked for. */
export class RequiredText {
  /** For each text: its bytes, the bits to ignore, and its length. */
  private readonly words: Int32Array;

  constructor(texts: readonly string[], ignoresAsciiCase: boolean) {
    const words = texts.filter(Boolean).flatMap((text) => {
      const start = Buffer.from(text).subarray(0, 4);
      const ignored = Buffer.alloc(4, 0xff).fill(ignoresAsciiCase ? ASCII_CASE : 0, 0, start.length);
      return [Buffer.concat([start], 4).readInt32LE() | ignored.readInt32LE(), ignored.readInt32LE(), start.length];
    });
    this.words = Int32Array.from(words);
  }

  /** Undefined if the pattern shows no text that every match has. */
  static ofRegex(pattern: string, flags: string): RequiredText | undefined {
    const ignoresCase = flags.includes("i");
    // With both i and u, the Kelvin sign matches k.
    if (UNKNOWN.test(pattern) || flags.includes("v") || (ignoresCase && flags.includes("u"))) return undefined;
    const tokens = pattern.match(TOKEN) ?? [];
    const texts = [""];
    let depth = 0;
    for (const [at, token] of tokens.entries()) {
      if (token === "|" && depth === 0) return undefined;
      depth += token === "(" ? 1 : token === ")" ? -1 : 0;
      const isRequired = depth === 0 && LITERAL.test(token) && !/^[*?{]/.test(tokens[at + 1] ?? "");
      if (isRequired && !(ignoresCase && token > "\x7f")) texts[texts.length - 1] += token.replace(/^\\/, "");
      else texts.push("");
    }
    return texts.some(Boolean) ? new RequiredText(texts, ignoresCase) : undefined;
  }

  /** The positions of the rows whose cell of that field passes `mayBeIn`. */
  listRows(batch: Batch, field: number): Int32Array {
    const { words } = this;
    const start = allocate(words.byteLength + 4 * batch.length);
    const list = start + words.byteLength;
    ints.set(words, start >> 2);
    batch.listAddresses(list, 0, batch.length, 8 * field);
    const count = kernel.listCellsWithWords(list, batch.length, start, list, list);
    const positions = ints.slice(list >> 2, (list >> 2) + count);
    free(start);
    return positions;
  }

  mayBeIn(start: number, end: number): boolean {
    const { words } = this;
    for (let at = 0, from = start; at < words.length; at += 3) {
      from = kernel.findWord(from, end - words[at + 2]!, words[at]!, words[at + 1]!);
      if (from < 0) return false;
      from += words[at + 2]!;
    }
    return true;
  }
}
