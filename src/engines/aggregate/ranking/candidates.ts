// Holds the rows that may be among the best of their groups.
//
// An entry is its size (i32), its group (i32, inverted if the score is rounded), its score (f64) and a packed row. It
// is padded to a multiple of eight bytes, so its numbers can be read in place.
import { Region, bytes, doubles, ints, kernel } from "../../../core/kernel/index.js";
import { ByteLog, ON_DISK } from "../../../core/spill/byte-log.js";
import { PACKED_LINE, PackedRowView, packedSize } from "../../../core/spill/packed-rows.js";
import type { Row, Workspace } from "../../../core/table/index.js";
import type { GroupNumbers } from "../group-arrays.js";
import type { Thresholds } from "./thresholds.js";

const HEAD = 16;
/** The position of the row's line among an entry's doubles. */
const LINE = (HEAD + PACKED_LINE) / 8;

export interface CandidatesPart {
  /** Whole entries, in the order of their rows. */
  readonly pieces: readonly ArrayBuffer[];
  readonly file: string | undefined;
}

function sizeOf(entry: number): number {
  return ints[entry >> 2]!;
}

function groupOf(entry: number): number {
  const tag = ints[(entry >> 2) + 1]!;
  return tag ^ (tag >> 31);
}

function isRoundedAt(entry: number): boolean {
  return ints[(entry >> 2) + 1]! < 0;
}

function scoreOf(entry: number): number {
  return doubles[(entry >> 3) + 1]!;
}

/** Where the last entry ends that lies wholly between those addresses. */
function endOfWhole(entry: number, end: number): number {
  while (entry + HEAD <= end && entry + sizeOf(entry) <= end) entry += sizeOf(entry);
  return entry;
}

/** Gives a part's entries the groups and lines that they have in the whole file. */
function renumber(entry: number, end: number, numbers: GroupNumbers, linesBefore: number): void {
  for (; entry < end; entry += sizeOf(entry)) {
    const group = numbers[groupOf(entry)]!;
    ints[(entry >> 2) + 1] = isRoundedAt(entry) ? ~group : group;
    if (doubles[(entry >> 3) + LINE] !== 0) doubles[(entry >> 3) + LINE]! += linesBefore;
  }
}

/** Rows with their groups and scores, in the order added and within `--memory`. */
export class Candidates {
  length = 0;
  private log: ByteLog;
  private spare: ByteLog;
  private readonly view = new PackedRowView();
  private readonly received = new Region();

  constructor(
    workspace: Workspace,
    private readonly thresholds: Thresholds,
  ) {
    this.log = workspace.own(new ByteLog(workspace));
    this.spare = workspace.own(new ByteLog(workspace));
    workspace.own(this.view);
    workspace.own(this.received);
  }

  add(row: Row, group: number, score: number, isRounded: boolean): void {
    const { log } = this;
    let end = kernel.packRow(row.at, row.width, log.next + HEAD, Math.max(0, log.limit - 8));
    if (end === 0) {
      log.reserve(HEAD + packedSize(row) + 8);
      end = kernel.packRow(row.at, row.width, log.next + HEAD, log.limit);
    }
    const entry = log.next;
    log.next = (end + 7) & ~7;
    ints[entry >> 2] = log.next - entry;
    ints[(entry >> 2) + 1] = isRounded ? ~group : group;
    doubles[(entry >> 3) + 1] = score;
    if (this.length++ === 0) this.view.file = row.file;
  }

  /** Forgets the rows that have fallen below their thresholds. */
  prune(): void {
    const pieces = this.pieces(this.log);
    [this.log, this.spare] = [this.spare, this.log];
    this.length = 0;
    for (const [start, end] of pieces) {
      this.touch(start, end);
      this.keepSurvivors(start, end);
    }
  }

  /** Gives `use` the rows that may still win, and forgets them all. */
  drain(use: (row: Row, group: number, score: number, isRounded: boolean) => void): void {
    for (const [start, end] of this.pieces(this.log)) {
      this.touch(start, end);
      for (let entry = start; entry < end; entry += sizeOf(entry)) {
        if (this.mayWin(entry)) use(this.view.show(entry + HEAD), groupOf(entry), scoreOf(entry), isRoundedAt(entry));
      }
    }
    this.length = 0;
  }

  /** Gives the rows that may still win as plain data, and forgets them all. */
  take(): CandidatesPart {
    this.prune();
    this.length = 0;
    const copy = ([start, end]: [number, number]): ArrayBuffer => (bytes.buffer as ArrayBuffer).slice(start, end);
    return { pieces: Array.from(this.pieces(this.log), copy), file: this.view.file };
  }

  /** Lets a part's rows raise the thresholds, and keeps those that beat them. */
  merge({ pieces, file }: CandidatesPart, numbers: GroupNumbers, linesBefore: number): void {
    const { received } = this;
    this.view.file ??= file;
    for (const piece of pieces) {
      received.reserve(piece.byteLength);
      bytes.set(new Uint8Array(piece), received.at);
      const end = received.at + piece.byteLength;
      renumber(received.at, end, numbers, linesBefore);
      this.touch(received.at, end);
      this.keepWinners(received.at, end);
    }
  }

  private mayWin(entry: number): boolean {
    return this.thresholds.admits(groupOf(entry), scoreOf(entry), isRoundedAt(entry));
  }

  private keepSurvivors(entry: number, end: number): void {
    for (; entry < end; entry += sizeOf(entry)) if (this.mayWin(entry)) this.keep(entry);
  }

  private keepWinners(entry: number, end: number): void {
    for (; entry < end; entry += sizeOf(entry)) {
      if (this.thresholds.offer(groupOf(entry), scoreOf(entry), isRoundedAt(entry))) this.keep(entry);
    }
  }

  /** In a loop that does nothing else, the cache misses overlap. */
  private touch(entry: number, end: number): void {
    for (; entry < end; entry += sizeOf(entry)) this.thresholds.touch(groupOf(entry));
  }

  private keep(entry: number): void {
    const { log } = this;
    const size = sizeOf(entry);
    log.reserve(size);
    bytes.copyWithin(log.next, entry, entry + size);
    log.next += size;
    this.length++;
  }

  /** Empties a log, and gives the addresses at which runs of its entries start and end. */
  private *pieces(log: ByteLog): Generator<[number, number]> {
    for (const { start, end } of log.drain()) {
      if (start < ON_DISK) yield [start | 0, end | 0];
      for (let reference = start; reference >= ON_DISK && reference < end;) {
        const length = Math.max(sizeOf(log.load(reference, HEAD)), log.runLength(reference, end));
        const from = log.load(reference, length);
        const to = endOfWhole(from, from + length);
        yield [from, to];
        reference += to - from;
      }
    }
  }
}
