// The partition filter of Li, Deng, Wang and Feng's Pass-Join. Cut a text into more segments than there are edits, and
// one segment is untouched: the first, say number i, that leaves only i edits before it. So the other text has that
// segment too, at most i places from where it was, and near enough to its end for the remaining edits.
//
// With one more segment, the same holds again for the rest of the text, so two are untouched. Looking up such pairs
// takes more memory and more lookups, but finds far fewer texts where names are made of the same few syllables.

export type Allocate = (length: number) => Int32Array;

export interface Texts {
  readonly texts: Int32Array;
  readonly count: number;
  readonly length: number;
}

/** Texts of one length, by their segments. */
export class Partition {
  /** The texts' numbers, bucket after bucket. */
  readonly members: Int32Array;
  /** Where each bucket starts among those. */
  private readonly starts: Int32Array;
  private readonly cuts: number[];
  private readonly shift: number;
  /** For pairs, the hash of each segment at each shift. */
  private readonly hashes: Int32Array;

  constructor(
    private readonly group: Texts,
    readonly mostEdits: number,
    private readonly byPairs: boolean,
    allocate: Allocate,
  ) {
    const { texts, count, length } = group;
    const segments = mostEdits + (byPairs ? 2 : 1);
    const cuts = (this.cuts = Array.from({ length: segments + 1 }, (_, at) => Math.floor((at * length) / segments)));
    const size = count * (byPairs ? (segments * (segments - 1)) / 2 : segments);
    this.shift = Math.clz32(size);
    const starts = (this.starts = allocate(2 ** (32 - this.shift) + 1));
    const members = (this.members = allocate(size));
    const hashes = (this.hashes = new Int32Array(segments * (byPairs ? 2 * mostEdits + 1 : 1)));
    const eachBucket = (visit: (bucket: number, member: number) => void): void => {
      for (let member = count - 1; member >= 0; member--) {
        for (let segment = 0; segment < segments; segment++) {
          const hash = (hashes[segment] = this.hash(segment, texts, member * length + cuts[segment]!));
          if (!byPairs) visit(hash >>> this.shift, member);
          else for (let first = 0; first < segment; first++) visit(this.pairBucket(hashes[first]!, hash), member);
        }
      }
    };
    eachBucket((bucket) => starts[bucket]!++);
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket]! += starts[bucket - 1]!;
    eachBucket((bucket, member) => (members[--starts[bucket]!] = member));
  }

  /**
   * Lists the starts and ends of the runs of `members` that hold every text within so many edits, and returns how many
   * numbers that took. It returns -1 if it is less work to go through all the texts.
   */
  listRuns(text: Int32Array, length: number, edits: number, runs: number[]): number {
    const { starts, group } = this;
    // The signature of a long text rules out little, so such a text costs more to go through.
    const mostWork = group.count * (1 + (length >> 5) ** 2);
    if (edits * edits > 2 * mostWork) return -1;
    const listed = this.byPairs
      ? this.listPairs(text, length, edits, runs)
      : this.listSingles(text, length, edits, runs);
    // In a loop of their own, these scattered reads do not wait for each other.
    let work = 0;
    for (let at = 0; at < listed; at += 2) {
      const bucket = runs[at]!;
      work += (runs[at + 1] = starts[bucket + 1]!) - (runs[at] = starts[bucket]!);
    }
    return work > mostWork ? -1 : listed;
  }

  /** Lists buckets, each with room after it. */
  private listSingles(text: Int32Array, length: number, edits: number, buckets: number[]): number {
    const { cuts } = this;
    const longer = length - this.group.length;
    let listed = 0;
    for (let segment = 0; segment <= edits; segment++) {
      const last = Math.min(segment, longer + (edits - segment), length - cuts[segment + 1]!);
      for (let shift = Math.max(-segment, longer - (edits - segment)); shift <= last; shift++) {
        buckets[listed++] = this.hash(segment, text, cuts[segment]! + shift) >>> this.shift;
        buckets[listed++] = 0;
      }
    }
    return listed;
  }

  private listPairs(text: Int32Array, length: number, edits: number, buckets: number[]): number {
    const { cuts, hashes } = this;
    const longer = length - this.group.length;
    const width = 2 * edits + 1;
    let listed = 0;
    for (let second = 0; second <= edits + 1; second++) {
      // As the first of a pair, a segment has `second` edits before it; as the second, one fewer.
      const after = edits - second + 1;
      const last = Math.min(second, edits, longer + after, length - cuts[second + 1]!);
      for (let shift = Math.max(-second, -edits, longer - after); shift <= last; shift++) {
        const hash = (hashes[second * width + edits + shift] = this.hash(second, text, cuts[second]! + shift));
        for (let first = 0; first < second; first++) {
          const between = second - first - 1;
          for (let other = Math.max(-first, shift - between); other <= Math.min(first, shift + between); other++) {
            buckets[listed++] = this.pairBucket(hashes[first * width + edits + other]!, hash);
            buckets[listed++] = 0;
          }
        }
      }
    }
    return listed;
  }

  private pairBucket(first: number, second: number): number {
    return Math.imul(first ^ (first >>> 15) ^ second, 0x85ebca6b) >>> this.shift;
  }

  private hash(segment: number, text: Int32Array, start: number): number {
    let hash = Math.imul(segment + 1, 0x85ebca6b);
    for (let at = start, end = start + this.cuts[segment + 1]! - this.cuts[segment]!; at < end; at++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ text[at]!, 0x9e3779b1);
    }
    return hash;
  }
}
