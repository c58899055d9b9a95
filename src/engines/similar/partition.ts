// The partition filter of Li, Deng, Wang and Feng's Pass-Join. Cut a text into more segments than there are edits, and
// one segment is untouched: the first, say number i, that leaves only i edits before it. So the other text has that
// segment too, at most i places from where it was, and near enough to its end for the remaining edits.

export type Allocate = (length: number) => Int32Array;

/** Texts of one length, by their segments. */
export class Partition {
  /** The texts' numbers, bucket after bucket. */
  readonly members: Int32Array;
  /** Where each bucket starts among those. */
  private readonly starts: Int32Array;
  private readonly cuts: number[];
  private readonly shift: number;

  constructor(
    texts: Int32Array,
    private readonly count: number,
    private readonly length: number,
    readonly segments: number,
    allocate: Allocate,
  ) {
    const cuts = (this.cuts = Array.from({ length: segments + 1 }, (_, at) => Math.floor((at * length) / segments)));
    this.shift = Math.clz32(count * segments);
    const starts = (this.starts = allocate(2 ** (32 - this.shift) + 1));
    const members = (this.members = allocate(count * segments));
    const eachSegment = (visit: (bucket: number, member: number) => void): void => {
      for (let member = count - 1; member >= 0; member--) {
        for (let segment = 0; segment < segments; segment++) {
          visit(this.bucket(segment, texts, member * length + cuts[segment]!), member);
        }
      }
    };
    eachSegment((bucket) => starts[bucket]!++);
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket]! += starts[bucket - 1]!;
    eachSegment((bucket, member) => (members[--starts[bucket]!] = member));
  }

  /**
   * Lists the starts and ends of the runs of `members` that hold every text within so many edits, and returns how many
   * numbers that took. It returns -1 if it is less work to go through all the texts.
   */
  listRuns(text: Int32Array, length: number, edits: number, runs: number[]): number {
    const { cuts, starts } = this;
    const longer = length - this.length;
    let listed = 0;
    let work = 0;
    for (let segment = 0; segment <= edits; segment++) {
      const cut = cuts[segment]!;
      const first = cut + Math.max(-segment, longer - (edits - segment));
      const last = cut + Math.min(segment, longer + (edits - segment), length - cuts[segment + 1]!);
      for (let at = first; at <= last; at++) {
        const bucket = this.bucket(segment, text, at);
        const start = starts[bucket]!;
        const end = starts[bucket + 1]!;
        // The signature of a long text rules out little, so such a text costs more to go through.
        if ((work += 1 + end - start) > this.count * (1 + (length >> 5) ** 2)) return -1;
        if (start === end) continue;
        runs[listed++] = start;
        runs[listed++] = end;
      }
    }
    return listed;
  }

  private bucket(segment: number, text: Int32Array, start: number): number {
    let hash = Math.imul(segment + 1, 0x85ebca6b);
    for (let at = start, end = start + this.cuts[segment + 1]! - this.cuts[segment]!; at < end; at++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ text[at]!, 0x9e3779b1);
    }
    return hash >>> this.shift;
  }
}
