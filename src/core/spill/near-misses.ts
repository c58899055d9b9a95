import { quoted, type Notes } from "../diagnostics/index.js";
import { kernel } from "../kernel/index.js";
import type { Row } from "../table/index.js";
import { keyOrigins, type KeyRules } from "../values/index.js";
import { FIRST_HASH, nearHash, nearKey, optionsForMiss, type NearKey } from "./near-key.js";

/** This is only for a note, so it may cost little memory and time. */
export const MAX_KEYS = 20_000;
export const MAX_KEY_LENGTH = 200;

/** Keys that share a hash are mostly the same one again, so a few of them are enough. */
export const KEYS_PER_HASH = 4;

export interface Spelling {
  readonly hash: number;
  readonly cells: readonly string[];
  /** Absent for a plain key, whose values need no reading and are worked out only if its hash is met. */
  readonly values: NearKey["values"] | undefined;
  readonly file: string | undefined;
  readonly line: number;
}

/** The note for two keys, if they miss under `rules` and an option would match them. */
export function nearMiss(first: NearKey, second: NearKey, rules: KeyRules): string | undefined {
  const options = optionsForMiss(first, second, rules)?.join(" and ");
  const [one, other] = [first, second].map(({ cells }) => quoted(cells.join(",")));
  return options && `the keys ${one} and ${other} do not match; with ${options} they would`;
}

function plainHash(row: Row, fields: readonly number[], asText = false): number {
  let hash = FIRST_HASH;
  for (const field of fields) hash = kernel.nearHashWith(hash, row.start(field), row.end(field), +asText);
  return hash;
}

function keyOf(row: Row, fields: readonly number[]): NearKey {
  return nearKey(
    fields.map((field) => row.text(field)),
    keyOrigins(fields),
    row,
  );
}

/** Notices keys that differ only in their spelling, and names the option that would match them. */
export class NearMisses {
  /** The text of the note, once there is one. */
  found: string | undefined;
  private readonly remembered = new Map<number, Spelling[]>();
  private offered = 0;
  /** How many of the compared keys were not plain. Reading values is slow, so only the first ones are read. */
  private decoded = 0;
  /** On a worker thread, the keys since the last `take`. */
  private fresh: Spelling[] | undefined;

  constructor(
    private readonly notes: Notes,
    private readonly rules: KeyRules,
  ) {}

  /** Whether `compare` can still find anything. */
  get pending(): boolean {
    return !this.found && this.remembered.size > 0;
  }

  /** Keeps a key that found no match, up to the first 20,000. */
  remember(row: Row, fields: readonly number[]): void {
    if (this.found || this.offered++ >= MAX_KEYS) return;
    let length = fields.length - 1;
    const cells = fields.map((field) => row.ownText(field));
    for (const cell of cells) length += cell.length;
    const plain = plainHash(row, fields);
    const key = plain < 0 && length <= MAX_KEY_LENGTH ? nearKey(cells, keyOrigins(fields), row) : undefined;
    const hash = key ? nearHash(key) : length <= MAX_KEY_LENGTH ? plain : -1;
    const spelling = { hash, cells: hash < 0 ? [] : cells, values: key?.values, file: row.file, line: row.line };
    if (this.fresh) this.fresh.push(spelling);
    else this.keep(spelling);
  }

  take(): Spelling[] {
    const part = this.fresh ?? [];
    this.fresh = [];
    return part;
  }

  merge(part: readonly Spelling[], linesBefore: number): void {
    for (const spelling of part) {
      if (this.offered++ < MAX_KEYS) this.keep({ ...spelling, line: spelling.line && linesBefore + spelling.line });
    }
  }

  /** Compares a key of the other side with those remembered. */
  compare(row: Row, fields: readonly number[]): void {
    if (!this.pending) return;
    const others = this.remembered.get(this.hashOf(row, fields));
    if (!others) return;
    const key = keyOf(row, fields);
    for (const { cells, values, file, line } of others) {
      this.found = nearMiss(values ? { cells, values } : nearKey(cells, undefined), key, this.rules);
      if (this.found) return this.notes.note(this.found, { file, line });
    }
  }

  /** Whether `compare` could find something for this key. It notes nothing. */
  mayBeNear(row: Row, fields: readonly number[]): boolean {
    return this.remembered.has(this.hashOf(row, fields));
  }

  compareAll(rows: Iterable<Row>, fields: readonly number[]): void {
    for (const row of rows) {
      if (!this.pending) return;
      this.compare(row, fields);
    }
  }

  /** For groups and sets, where any key may nearly equal another: call it with each new key. */
  see(row: Row, fields: readonly number[]): void {
    if (this.offered >= MAX_KEYS) return;
    this.compare(row, fields);
    this.remember(row, fields);
  }

  private hashOf(row: Row, fields: readonly number[]): number {
    const readsValues = this.decoded < MAX_KEYS;
    const plain = plainHash(row, fields, !readsValues);
    if (plain >= 0) return plain;
    this.decoded++;
    return nearHash(readsValues ? keyOf(row, fields) : { cells: fields.map((field) => row.text(field)), values: [] });
  }

  private keep(spelling: Spelling): void {
    const { hash, cells } = spelling;
    if (hash < 0) return;
    const others = this.remembered.get(hash);
    if (!others) this.remembered.set(hash, [spelling]);
    else if (others.length < KEYS_PER_HASH && others.every((other) => other.cells.join() !== cells.join()))
      others.push(spelling);
  }
}
