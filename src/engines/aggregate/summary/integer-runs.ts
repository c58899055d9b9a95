interface Run {
  readonly first: bigint;
  last: bigint;
}

const SHORTEST_RANGE = 4n;
const FIRST_MERGE = 4096;

function formatRun({ first, last }: Run): string {
  if (last - first + 1n >= SHORTEST_RANGE) return `${first}..${last}`;
  return Array.from({ length: Number(last - first) + 1 }, (_, step) => first + BigInt(step)).join(",");
}

/** A list of integers, held as runs of consecutive ones and written as `1..4,6,7`. */
export class IntegerRuns {
  /** How many runs there are; if sorted, at the last merge. */
  size = 0;
  private runs: Run[] = [];
  private mergeAt = FIRST_MERGE;

  constructor(private readonly sorted: boolean) {}

  add(value: bigint): void {
    const run = this.runs.at(-1);
    if (run && (value === run.last || value === run.last + 1n)) run.last = value;
    else this.runs.push({ first: value, last: value });
    // Merging along the way keeps repeats from filling the memory.
    if (!this.sorted) this.size = this.runs.length;
    else if (this.runs.length >= this.mergeAt) this.merge();
  }

  toString(): string {
    if (this.sorted) this.merge();
    return this.runs.map(formatRun).join(",");
  }

  private merge(): void {
    const merged: Run[] = [];
    for (const run of this.runs.sort((a, b) => Number(a.first - b.first))) {
      const before = merged.at(-1);
      if (!before || run.first > before.last + 1n) merged.push(run);
      else if (run.last > before.last) before.last = run.last;
    }
    this.runs = merged;
    this.size = merged.length;
    this.mergeAt = Math.max(FIRST_MERGE, 2 * merged.length);
  }
}
