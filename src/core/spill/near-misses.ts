import { quoted, type Notes } from "../diagnostics/index.js";
import type { Row } from "../table/index.js";
import { LOOSEST_KEYS, loosen, optionsToMatch, type KeyRules } from "../values/index.js";
import { keyText } from "./key-index.js";

/** This is only for a note, so it may cost little memory and time. */
export const MAX_KEYS = 20_000;
export const MAX_KEY_LENGTH = 200;

export interface Spelling {
  readonly text: string;
  readonly file: string | undefined;
  readonly line: number;
}

/** The note for two keys that are equal under the loosest rules, unless they match under `rules` too. */
export function nearMiss(first: string, second: string, rules: KeyRules): string | undefined {
  if (loosen(first, rules) === loosen(second, rules)) return undefined;
  const options = optionsToMatch(second, first).join(" and ");
  return `the keys ${quoted(first)} and ${quoted(second)} do not match; with ${options} they would`;
}

/** Notices keys that differ only in case, white space or letter width, and names the option that would match them. */
export class NearMisses {
  /** The text of the note, once there is one. */
  found: string | undefined;
  private readonly remembered = new Map<string, Spelling>();
  private offered = 0;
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
    const spelling = { text: keyText(row, fields), file: row.file, line: row.line };
    if (this.fresh) this.fresh.push(spelling);
    else this.keep(spelling);
  }

  take(): Spelling[] {
    const part = this.fresh ?? [];
    this.fresh = [];
    return part;
  }

  merge(part: readonly Spelling[], linesBefore: number): void {
    for (const { text, file, line } of part) {
      if (this.offered++ < MAX_KEYS) this.keep({ text, file, line: line && linesBefore + line });
    }
  }

  /** Compares a key of the other side with those remembered. */
  compare(row: Row, fields: readonly number[]): void {
    if (!this.pending) return;
    const text = fields.length === 1 ? row.text(fields[0]!) : keyText(row, fields);
    const other = this.remembered.get(loosen(text, LOOSEST_KEYS));
    this.found = other && nearMiss(other.text, text, this.rules);
    if (this.found) this.notes.note(this.found, other);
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

  private keep(spelling: Spelling): void {
    const loose = loosen(spelling.text, LOOSEST_KEYS);
    if (spelling.text.length <= MAX_KEY_LENGTH && !this.remembered.has(loose)) this.remembered.set(loose, spelling);
  }
}
