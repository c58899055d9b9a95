import { Region, kernel, writeText } from "../../core/kernel/index.js";
import { MAX_KEYS, MAX_KEY_LENGTH, nearMiss, type Spelling } from "../../core/spill/near-misses.js";
import type { Workspace } from "../../core/table/index.js";
import { LOOSEST_KEYS, loosen, type KeyRules } from "../../core/values/index.js";

export interface NearGroup {
  readonly message: string;
  readonly place: Spelling;
}

/** Finds the first group that nearly equals an earlier one. A key becomes a string only if its loose hash is taken. */
export class NearGroups {
  /** Whether `see` can still find anything. */
  isWatching = true;
  /** A key whose hash is taken by an unlike one gets the next that is free. */
  private readonly groupOfHash = new Map<number, number>();
  private readonly lines: number[] = [];
  private readonly files: (string | undefined)[] = [];
  private readonly scratch = new Region();

  constructor(
    workspace: Workspace,
    private readonly rules: KeyRules,
    private readonly textOf: (group: number) => string,
  ) {
    workspace.own(this.scratch);
  }

  /** Takes each new group in turn. `hash` is the kernel's `looseHash` of its key if that is ASCII, and otherwise -1. */
  see(hash: number, line: number, file: string | undefined): NearGroup | undefined {
    const group = this.lines.push(line) - 1;
    this.files.push(file);
    this.isWatching = group + 1 < MAX_KEYS;
    if (hash < 0) hash = this.hashOf(loosen(this.textOf(group), LOOSEST_KEYS));
    for (let other; (other = this.groupOfHash.get(hash)) !== undefined; hash++) {
      const [first, second] = [this.textOf(other), this.textOf(group)];
      if (first.length > MAX_KEY_LENGTH) break;
      if (loosen(first, LOOSEST_KEYS) !== loosen(second, LOOSEST_KEYS)) continue;
      const message = nearMiss(first, second, this.rules);
      if (!message) return undefined;
      this.isWatching = false;
      return { message, place: { text: first, line: this.lines[other]!, file: this.files[other] } };
    }
    this.groupOfHash.set(hash, group);
    return undefined;
  }

  private hashOf(text: string): number {
    const { scratch } = this;
    scratch.reserve(3 * text.length);
    return kernel.looseHash(scratch.at, writeText(text, scratch.at), 0);
  }
}
