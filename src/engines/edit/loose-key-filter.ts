// A hash filter that quickly rules out keys that cannot match a known key, even ignoring case and white space.
import { bytes } from "../../core/kernel/index.js";
import type { Row } from "../../core/table/index.js";
import { EQUALS_SIGN, LOOKALIKE_KEYS, loosen } from "../../core/values/index.js";

const HASH_BITS = 23;

/** Adds a character to the hash. It ignores ASCII case and white space as `loosen` does, without building a string. */
function mixed(hash: number, code: number): number {
  return code <= 0x20 ? hash : Math.imul(hash ^ (code | 0x20), 0x9e3779b1);
}

function cellHash(row: Row, index: number, seed: number): number {
  const heap = bytes;
  let hash = seed;
  let all = 0;
  for (let at = row.start(index), end = row.end(index); at < end; at++) {
    all |= heap[at]!;
    hash = mixed(hash, heap[at]!);
  }
  if (all < 0x80 && heap[row.start(index)] !== EQUALS_SIGN) return hash;
  const text = loosen(row.text(index), LOOKALIKE_KEYS);
  hash = seed;
  for (let at = 0; at < text.length; at++) hash = mixed(hash, text.charCodeAt(at));
  return hash;
}

function keyHash(row: Row, fields: readonly number[]): number {
  let hash = 0;
  for (const index of fields) hash = cellHash(row, index, hash);
  return hash >>> (32 - HASH_BITS);
}

/** Rules out most keys that are unlike all that were added, in any case and spacing, without decoding them. */
export class LooseKeyFilter {
  private readonly bits = new Uint8Array(2 ** HASH_BITS / 8);

  add(row: Row, fields: readonly number[]): void {
    const hash = keyHash(row, fields);
    this.bits[hash >> 3]! |= 1 << (hash & 7);
  }

  mayHave(row: Row, fields: readonly number[]): boolean {
    const hash = keyHash(row, fields);
    return (this.bits[hash >> 3]! & (1 << (hash & 7))) !== 0;
  }
}
