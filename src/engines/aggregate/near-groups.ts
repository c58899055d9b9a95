import type { Place } from "../../core/diagnostics/index.js";
import { nearHash, type NearKey } from "../../core/spill/near-key.js";
import { KEYS_PER_HASH, MAX_KEYS, MAX_KEY_LENGTH, nearMiss } from "../../core/spill/near-misses.js";
import type { KeyRules } from "../../core/values/index.js";

export interface NearGroup {
  readonly message: string;
  readonly place: Place;
}

/** Finds the first group that nearly equals an earlier one. A key becomes a string only if its loose hash is taken. */
export class NearGroups {
  /** Whether `see` can still find anything. */
  isWatching = true;
  /** A key whose hash is taken gets the next that is free. */
  private readonly groupOfHash = new Map<number, number>();
  private readonly lines: number[] = [];
  private readonly files: (string | undefined)[] = [];

  constructor(
    private readonly rules: KeyRules,
    private readonly keyOf: (group: number) => NearKey,
  ) {}

  /** Takes each new group in turn. `hash` is the `nearHash` of its key if its bytes show that, and otherwise -1. */
  see(hash: number, line: number, file: string | undefined): NearGroup | undefined {
    const group = this.lines.push(line) - 1;
    this.files.push(file);
    this.isWatching = group + 1 < MAX_KEYS;
    if (hash < 0) hash = nearHash(this.keyOf(group));
    for (let slot = hash; slot < hash + KEYS_PER_HASH; slot++) {
      const other = this.groupOfHash.get(slot);
      if (other === undefined) return void this.groupOfHash.set(slot, group);
      const first = this.keyOf(other);
      const message = first.cells.join().length <= MAX_KEY_LENGTH && nearMiss(first, this.keyOf(group), this.rules);
      if (!message) continue;
      this.isWatching = false;
      return { message, place: { line: this.lines[other]!, file: this.files[other] } };
    }
    return undefined;
  }
}
